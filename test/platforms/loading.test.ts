import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { printed, workshop } from "../loading/support.js";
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

describe("in a Node whose parts are shared libraries", () => {
  const shop = workshop();
  const inNode = (script) => shop.inNode(script, {}, on.node24.command()[0]);
  const CRC = `unsigned long crc32(); int f(void) { return crc32(0L, "abc", 3); }`;

  test.for([
    ["crc32", "libz"],
    ["uv_version", "libuv"],
    ["OpenSSL_version_num", "libcrypto"],
    ["llhttp_errno_name", "libnode"],
  ])("%s is not taken from its %s by a library that was linked without it", ([name, part]) => {
    shop.library(`bare_${name}`, `int ${name}(); int f(void) { return ${name}(0, 0, 0); }`);
    expect(inNode(`console.log(attempt(() => bind("bare_${name}").f()))`).out).toMatch(
      new RegExp(`^LIBRARY_MISMATCH[^]* uses ${name} but .* the copy in \\S+/${part}\\.so`),
    );
    shop.library(`own_${name}`, `int ${name}() { return 294; }`);
    expect(
      inNode(`console.log(bind("bare_${name}", { loadFirst: [{ names: ["own_${name}"] }] }).f())`),
    ).toEqual(printed(shop.inC(["f"], [`-lbare_${name}`, `-lown_${name}`])));

    shop.library(
      `weak_${name}`,
      `int ${name}() __attribute__((weak)); int f(void) { return !!${name}; }`,
    );
    expect(inNode(`console.log(bind("weak_${name}").f())`)).toEqual(
      printed(shop.inC(["f"], [`-lweak_${name}`])),
    );
  });

  test.for([
    ["is linked with one of them", "linked", CRC, ["-lz"], []],
    [
      "leaves out libm",
      "root",
      "double cbrt(double); int f(void) { return cbrt(343.5); }",
      [],
      ["-lm"],
    ],
  ])("a library that %s gives C's answer", ([, name, source, own, programs]) => {
    shop.library(name, source, own);
    expect(inNode(`console.log(bind("${name}").f())`)).toEqual(
      printed(shop.inC(["f"], [`-l${name}`, ...programs])),
    );
  });
});
