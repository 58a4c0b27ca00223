import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseFlags } from "../../generator/config/pkg-config.js";
import { cli, compileLibrary } from "../support/generate.js";
import { projectWith, textOf } from "./support.js";

const dir = projectWith({
  "opt kit/include/kit-2/kit/kit.h":
    "#include <kit_config.h>\n#if KIT_WIDE\nint kit_wide(void);\n#endif",
  "opt kit/lib/kit/kit_config.h": "#define KIT_BITS 64",
  "opt kit/kit.c": "int kit_wide(void) { return 1; }",
  "opt kit/pc/kit-2.0.pc": `prefix=PREFIX
Name: kit
Description: A synthetic library
Version: 2
Cflags: -I"\${prefix}/include/kit-2" -I"\${prefix}/lib/kit" -DKIT_WIDE=1 -Wall
Libs: -L"\${prefix}/lib" -lm -lkit-2.0`,
  "uses.h": "#include <kit/kit.h>",
  "system/kit.h": "#include <kit/clock.h>",
  "system/kit/clock.h": "int kit_clock(void);",
  "nothing.h": "#define EMPTY\n",
  "rejected.h": "union tail { int count; int items[]; };",
  "body.h": "int fine(void);\nstatic inline int broken(void) { return missing; }",
});
const prefix = join(dir, "opt kit");
writeFileSync(
  join(prefix, "pc/kit-2.0.pc"),
  textOf(prefix, "pc/kit-2.0.pc").replace("PREFIX", prefix),
);
compileLibrary(join(prefix, "lib/libkit-2.0.so"), [join(prefix, "kit.c")]);
const run = (args, env = {}) =>
  cli(args, { cwd: dir, env: { PKG_CONFIG_PATH: join(prefix, "pc"), ...env } });

describe("--pkg-config", () => {
  test("gives the flags and the library for an include name", () => {
    const { status, stdout } = run(["verify", "kit/kit.h", "--pkg-config", "kit-2.0"]);
    expect(stdout).toMatch(/libkit-2\.0\.so exports 1 declared symbol/);
    expect(status).toBe(0);
  });

  test("names a package that is not there, or pkg-config itself", () => {
    const args = ["abi", "uses.h", "--pkg-config", "no-such-kit"];
    expect(run(args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no-such-kit.*PKG_CONFIG_PATH/),
    });
    expect(run(args, { PKG_CONFIG: join(dir, "absent") }).stderr).toMatch(/cannot run .*absent/);
  });

  test.each(["kit/kit.h", "uses.h", "opt kit/include/kit-2/kit/kit.h"])(
    "is suggested for what %s lacks",
    (target) => {
      expect(run(["abi", target])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("--pkg-config kit-2.0"),
      });
    },
  );

  test("is suggested for a library that is not found", () => {
    const flags = ["-I", "opt kit/include/kit-2", "-I", "opt kit/lib/kit", "-DKIT_WIDE"];
    const { stderr } = run(["generate", "kit/kit.h", ...flags, "--check"]);
    expect(stderr).toMatch(/the library was not checked[^]*Try --pkg-config kit-2\.0/);
  });

  test("reads flags as a shell would", () => {
    expect(
      parseFlags(
        String.raw`-I/a\ b -isystem /c -D 'X="y z"' -DQ=\"q\" -pthread -include pre.h -l:libx.so.1 /l/liby.so`,
      ),
    ).toEqual({
      includeDirs: ["/a b", "/c"],
      defines: ['X="y z"', 'Q="q"', "_REENTRANT"],
      includeFirst: ["pre.h"],
      libDirs: [],
      libraries: ["libx.so.1", "/l/liby.so"],
    });
  });
});

test("an include name is found in the compiler's own folders, and an umbrella binds its library", () => {
  const { status, stdout } = run(["abi", "kit.h"], { CC: `cc -isystem '${join(dir, "system")}'` });
  expect(JSON.parse(stdout).functions).toMatchObject([{ name: "kit_clock", header: "clock.h" }]);
  expect(status).toBe(0);
});

test.each([
  ["generate", "nothing.h", /nothing to bind: its files declare nothing/],
  ["verify", "nothing.h", /nothing to bind/],
  ["generate", "rejected.h", /rejected\.h:1: .*flexible array/],
  ["generate", "body.h", /body\.h:2: .*missing/],
])("%s refuses %s", (command, header, message) => {
  const { status, stderr } = run([command, header, "--lib", "c"]);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
  expect(existsSync(join(dir, "generated"))).toBe(false);
});
