import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, tempDir } from "../support/paths.js";

const run = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: "utf8" }).trim();

/** Every file below a folder, by relative path. */
export const contents = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path, readFileSync(join(folder, path), "utf8")]),
  );

/** Packs a package, and installs the tarball in an empty project. */
export function install(folder) {
  const dir = tempDir();
  const tarball = run("npm", ["pack", "--silent", "--pack-destination", dir], folder);
  writeFileSync(join(dir, "package.json"), '{ "type": "module" }');
  // Saves a download. npm removes these unless the package depends on koffi.
  for (const name of ["koffi", "@koromix"]) {
    cpSync(join(root, "node_modules", name), join(dir, "node_modules", name), { recursive: true });
  }
  run("npm", ["install", "--offline", "--ignore-scripts", "--silent", `./${tarball}`], dir);

  return {
    dir,
    /** Runs a program there, and parses what it prints as JSON. */
    json: (code) => JSON.parse(run(process.execPath, ["--input-type=module", "--eval", code], dir)),
    typeErrors: (code) => typeErrorsIn(dir, code),
  };
}

/** What the compiler has against a program and its packages, with no Node or DOM types. */
export function typeErrorsIn(dir, code, target = "es2020") {
  writeFileSync(join(dir, "main.ts"), code);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    target,
    lib: [target],
    types: [],
  };
  writeFileSync(
    join(dir, "tsconfig.json"),
    JSON.stringify({ compilerOptions, files: ["main.ts"] }),
  );
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc], { cwd: dir, encoding: "utf8" });
  return status === 0 ? "" : `exit ${status}: ${stdout}`;
}
