import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { hostTarget } from "../../generator/model/targets.js";
import { project } from "../support/generate.js";

/** `bind("x").f()` calls `int f(void)` of libx.so, loaded as a generated binding loads it. */
const PRELUDE = `
import { Library } from "misr-bindgen/codegenv1";
import { createRequire } from "node:module";
const require = createRequire(import.meta.url);
const open = (name, more) =>
  new Library({ name, title: name, target: ${JSON.stringify(hostTarget())}, names: [name], ...more });
const bind = (name, more) => {
  const library = open(name, more);
  return new Proxy({}, { get: (_, symbol) => library.raw(symbol, () => ["int", []]) });
};
const attempt = (run) => { try { return run(); } catch (e) { return e.code + " " + e.message; } };
`;

/** A folder in which to build small libraries, and to call them from C and from Node. */
export function workshop(files = {}) {
  const dir = project(files);
  const env = { ...process.env, LD_LIBRARY_PATH: dir };
  const compile = (source, flags, language = "c") =>
    execFileSync(
      language === "c" ? "cc" : "c++",
      ["-w", "-fno-builtin", `-x${language}`, "-", "-xnone", "-L.", "-Wl,--no-as-needed", ...flags],
      { cwd: dir, input: source, env },
    );
  let programs = 0;
  const run = (command, args, more = {}) => {
    const options = { cwd: dir, encoding: "utf8", env: { ...env, ...more }, timeout: 60_000 };
    const { status, signal, stdout, stderr } = spawnSync(command, args, options);
    return { status: signal ?? status, out: stdout.trim(), err: stderr };
  };
  return {
    dir,
    env,
    run,
    /** Builds `lib<name>.so`, or the file `name`. */
    library(name, source, flags = [], language = "c") {
      const file = name.includes(".") ? name : `lib${name}.so`;
      compile(source, ["-shared", "-fPIC", `-Wl,-soname,${file}`, "-o", file, ...flags], language);
    },
    /** Builds a C program, and gives a function that runs it and gives what it prints. */
    program(source, flags) {
      const file = join(dir, `program${programs++}`);
      compile(`#include <stdio.h>\n${source}`, ["-o", file, ...flags]);
      return (more) => run(file, [], more).out;
    },
    /** What a C program that is linked with `flags` prints for these `int f(void)`. */
    inC(functions, flags, more) {
      const calls = functions.map((name) => `int ${name}(void); printf("%d ", ${name}());`);
      return this.program(`int main(void) { ${calls.join(" ")} }`, flags)(more);
    },
    /** Runs a script, which has `open`, `bind`, `attempt` and `require`. */
    inNode(script, more = {}, node = process.execPath) {
      const file = join(dir, `script${programs++}.mjs`);
      writeFileSync(file, PRELUDE + script);
      return run(node, [file], more);
    },
  };
}

/** The outcome of a script that prints this and nothing else. */
export const printed = (out) => ({ status: 0, out, err: "" });
