import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { bindC } from "../support/generate.js";

const INCLUDES = ["errno", "stdarg", "stdbool", "stdint", "stdio", "stdlib", "string", "wchar"]
  .map((name) => `#include <${name}.h>\n`)
  .join("");

/** A binding of a small C library. `inC(statements)` gives the lines that a C program prints with it. */
export async function bind(header, source, config = {}) {
  const made = await bindC(INCLUDES + header, source, config);
  const inC = (statements) => {
    const [file, program] = [join(made.dir, "main.c"), join(made.dir, "main")];
    writeFileSync(file, `#include "sample.h"\nint main(void) { ${statements} }`);
    execFileSync("cc", ["-w", file, join(made.dir, "libsample.so"), "-o", program]);
    return execFileSync(program, { encoding: "utf8" }).trimEnd().split("\n");
  };
  return { ...made, inC };
}

/** The message with which a config for this header is refused. */
export async function refusal(header, config) {
  const error = await bindC(INCLUDES + header, "", config).then(
    () => new Error("it was accepted"),
    (thrown) => thrown,
  );
  return `${error.constructor.name}: ${error.message}`;
}

setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc");

/** Collects garbage, and lets finalizers run. */
export async function collect(rounds = 3) {
  for (let round = 0; round < rounds; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    gc();
  }
  await new Promise((resolve) => setTimeout(resolve));
}
