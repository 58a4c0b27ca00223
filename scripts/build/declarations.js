// Writes the declarations that the package's exports need, and no others.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, rmSync, rmdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import ts from "typescript";

function reachedFrom(entries) {
  // A set's iterator also visits what is added on the way.
  const reached = new Set(entries);
  for (const file of reached) {
    for (const { fileName } of ts.preProcessFile(readFileSync(file, "utf8")).importedFiles) {
      if (fileName.startsWith("."))
        reached.add(join(dirname(file), fileName.replace(/\.js$/, ".d.ts")));
    }
  }
  return reached;
}

function prune(folder, keep) {
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    if (statSync(path).isDirectory()) prune(path, keep);
    else if (path.endsWith(".d.ts") && !keep.has(path)) rmSync(path);
  }
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

/** `exports` is that of package.json. */
export function writeDeclarations(exports) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly", "--noCheck"], { stdio: "inherit" });
  const entries = Object.values(exports).flatMap(({ types }) => (types ? [join(types)] : []));
  prune("dist", reachedFrom(entries));
}
