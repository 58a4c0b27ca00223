// What generator/cli/compiled.ts needs of the command's files.
import { readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { parseAst } from "rolldown/parseAst";

function importsIn(node, found = []) {
  if (typeof node !== "object" || node === null) return found;
  if (node.type === "ImportExpression") found.push(node.start);
  for (const inner of Object.values(node)) importsIn(inner, found);
  return found;
}

/** Makes each `import()` that is left a call of `importModule`. */
export const importThroughLoader = {
  name: "import-through-loader",
  renderChunk: (code) =>
    (code.includes("import(") ? importsIn(parseAst(code)) : [])
      .sort((a, b) => b - a)
      .reduce((text, at) => `${text.slice(0, at)}importModule${text.slice(at + 6)}`, code),
};

export async function writeBytecode(folder, loader) {
  const { bytecodeOf, scriptOf } = await import(pathToFileURL(resolve(loader)));
  const files = readdirSync(folder).map((name) => join(folder, name));
  // Every function is compiled now. V8 refuses bytecode that is saved under other flags than its own.
  setFlagsFromString("--no-lazy");
  const scripts = files.map((file) => scriptOf(file));
  setFlagsFromString("--lazy");
  scripts.forEach((script, i) => writeFileSync(bytecodeOf(files[i]), script.createCachedData()));
}
