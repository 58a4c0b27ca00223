// Turns our templates into plain functions. Handlebars' own compiled form takes a tenth of a run of
// `generate`, most of it on guarding against templates that cannot be trusted. Users' copies get that.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import Handlebars from "handlebars";

const PRELUDE = `const text = (value) => "" + (value ?? "");
const holds = (value) => (Array.isArray(value) ? value.length > 0 : value);`;

function refuse(node) {
  throw new Error(`line ${node.loc.start.line}: our own templates cannot have this ${node.type}`);
}

/** `depth` counts the loops around it. Each has variables of its own. */
function expression(node, depth) {
  if (node.params?.length > 0) {
    const args = node.params.map((param) => expression(param, depth));
    return node.hash ? refuse(node.hash) : `helpers.${node.path.original}(${args.join(", ")})`;
  }
  if (node.path) return expression(node.path, depth);
  if (node.type !== "PathExpression") return refuse(node);
  if (!node.data) return [`item${depth - node.depth}`, ...node.parts].join(".");
  return node.original === "@last" ? `(at${depth} === all${depth}.length - 1)` : refuse(node);
}

function statement(node, depth) {
  if (node.type === "CommentStatement") return '""';
  if (node.type === "ContentStatement") return JSON.stringify(node.value);
  if (node.type === "MustacheStatement") return `text(${expression(node, depth)})`;
  const isPlainBlock = node.type === "BlockStatement" && node.params.length === 1 && !node.hash;
  if (!isPlainBlock || node.program?.blockParams) return refuse(node);
  const subject = expression(node.params[0], depth);
  if (node.path.original === "if")
    return `(holds(${subject}) ? ${program(node.program, depth)} : ${program(node.inverse, depth)})`;
  if (node.path.original !== "each" || node.inverse) return refuse(node);
  const variables = ["item", "at", "all"].map((name) => name + (depth + 1)).join(", ");
  return `(${subject} || []).reduce((so, ${variables}) => so + ${program(node.program, depth + 1)}, "")`;
}

const program = (node, depth) =>
  (node?.body ?? []).map((each) => statement(each, depth)).join(" + ") || '""';

/** Writes a module with each template's function and its text. */
export function writeTemplates(folder, module) {
  const entries = readdirSync(folder).map((file) => {
    const source = readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n");
    const compiled = `(item0, { helpers }) => ${program(Handlebars.parse(source), 0)}`;
    return `${JSON.stringify(parse(file).name)}: [${compiled}, ${JSON.stringify(source)}]`;
  });
  writeFileSync(module, `${PRELUDE}\nmodule.exports = {\n${entries.join(",\n")}\n};\n`);
}
