// A command runs most of its code once, so parsing it is much of the cost. The build keeps V8's
// bytecode beside each file. Another V8 has no such file, or refuses it, and parses as usual.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";

/** Where this engine's bytecode for a file is. */
export const bytecodeOf = (file: string): string =>
  `${file}.${process.versions.v8}-${process.platform}-${process.arch}.bin`;

/** A CommonJS file as a function. A script cannot `import()`, so the build has it call `importModule`. */
export function scriptOf(file: string, cachedData?: Buffer): Script {
  const text = readFileSync(file, "utf8");
  return new Script(`(function (exports, require, __filename, importModule) {${text}\n})`, {
    filename: file,
    cachedData,
  });
}

const loaded = new Map<string, object>();

/** `require`, for the command's own files. */
export function requireCompiled(file: string): object {
  const known = loaded.get(file);
  if (known) return known;
  const exports = {};
  loaded.set(file, exports);
  const bytecode = bytecodeOf(file);
  const script = scriptOf(file, existsSync(bytecode) ? readFileSync(bytecode) : undefined);
  const require = (name: string): unknown =>
    name.startsWith("./") ? requireCompiled(join(dirname(file), name)) : createRequire(file)(name);
  script.runInThisContext()(exports, require, file, (name: string) => import(name));
  return exports;
}
