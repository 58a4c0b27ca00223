import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { project } from "../support/generate.js";

/** A user's project with these files, which may be in folders. */
export function projectWith(files) {
  const dir = project();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), text);
  }
  return dir;
}

/** What a C program with these statements prints, built against the project's sample.h and its library. */
export function printedByC(dir, statements) {
  const source = `#include <stdio.h>\n#include "sample.h"\nint main(void) { ${statements} }`;
  const program = join(dir, "main");
  const flags = ["-w", `-I${dir}`, `-L${dir}`, "-lsample", "-lm", `-Wl,-rpath,${dir}`];
  execFileSync("cc", ["-x", "c", "-", "-o", program, ...flags], { input: source });
  return execFileSync(program, { encoding: "utf8" });
}

/** Runs a module's text in a new Node, and gives what it prints. */
export function printedByNode(dir, code, env = {}) {
  return execFileSync(process.execPath, ["--input-type=module", "-e", code], {
    cwd: dir,
    encoding: "utf8",
    stdio: "pipe",
    env: { ...process.env, ...env },
  }).trim();
}

export const textOf = (...path) => readFileSync(join(...path), "utf8");
