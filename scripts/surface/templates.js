// The keys that templates use: today's, and those of the released copies that must go on working.
import { readFileSync, readdirSync } from "node:fs";
import { join, parse } from "node:path";
import Handlebars from "handlebars";

/** `scopes` are the lists that enclose a node, outermost first, as `fields[].`. */
function keysIn(node, scopes) {
  if (!node) return [];
  if (node.type === "Program") return node.body.flatMap((child) => keysIn(child, scopes));
  if (node.type === "PathExpression")
    return node.data || node.parts.length === 0
      ? []
      : [scopes.at(-1 - node.depth) + node.parts.join(".")];
  if (!node.path) return [];
  const keys = (node.params.length > 0 ? node.params : [node.path]).flatMap((part) =>
    keysIn(part, scopes),
  );
  const inner = node.path.original === "each" ? [...scopes, `${keys[0]}[].`] : scopes;
  return [...keys, ...keysIn(node.program, inner), ...keysIn(node.inverse, scopes)];
}

export function templateLines(root) {
  const lines = ["templates", "test/fixtures/released/templates"].flatMap((folder) =>
    readdirSync(join(root, folder)).flatMap((file) =>
      keysIn(Handlebars.parse(readFileSync(join(root, folder, file), "utf8")), [""]).map(
        (key) => `template ${parse(file).name} gets ${key}`,
      ),
    ),
  );
  return [...new Set(lines)].sort();
}
