import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { generateBinding } from "../support/generate.js";
import * as on from "./support/platforms.js";

test("on arm64, a library's calls reach its own functions and not Node's, as in a C program", () => {
  const dir = on.portableProject();
  const source = on.programFile("captured.c");
  for (const name of ["fresh", "earlier"]) on.compileFor(on.ARM64, dir, name, [source]);

  const names = ["called", "through_data", "by_address", "sees_environment"];
  const calls = names.map((name) => `int ${name}(void); printf("%d ", ${name}());`);
  const [libraries, program] = [join(dir, on.ARM64), join(dir, "program")];
  execFileSync(
    "aarch64-linux-gnu-gcc",
    ["-x", "c", "-", "-o", program, `-L${libraries}`, "-lfresh"],
    {
      input: `#include <stdio.h>\nint main(void) { ${calls.join(" ")} }`,
    },
  );
  const { output } = on.run({ ...on.arm64, command: () => ["qemu-aarch64"] }, dir, [program]);
  const inC = output.trim().split(" ").map(Number);

  const { unmended, ...seen } = on.resultOf(on.arm64, dir, "captured.js", ...names);
  expect(seen).toEqual({ fresh: inC, rebound: inC });
  expect(unmended).not.toBe(inC[0]);
}, 660_000);

describe("a library's globals, a deep stack, and callbacks whose worker has ended", () => {
  const source = on.programFile("loading.c");
  let dir, inC;
  beforeAll(async () => {
    dir = on.portableProject();
    for (const target of [on.X64, on.ARM64]) on.compileFor(target, dir, "loading", [source]);
    const options = { lib: "loading", target: `${on.X64},${on.ARM64}` };
    await generateBinding(on.programFile("loading.h"), options, dir);
    execFileSync("cc", ["-w", "-DPROGRAM", source, "-o", join(dir, "program")]);
    inC = JSON.parse(execFileSync(join(dir, "program")));
  });

  test.each([on.arm64, on.bun, on.deno])(
    "on $name",
    (platform) => {
      const seen = on.resultOf(platform, dir, "loading.js");
      expect(seen).toEqual({ answers: inC, inWorker: [...inC, 8], afterWorker: 0 });
    },
    660_000,
  );
});
