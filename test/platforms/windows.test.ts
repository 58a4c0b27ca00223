import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readAbi, verify } from "misr-bindgen";
import { afterEach, describe, expect, test, vi } from "vitest";
import { cli, project } from "../support/generate.js";
import * as on from "./support/platforms.js";

const { WINDOWS, X64 } = on;
const MINGW = "x86_64-w64-mingw32-gcc";

afterEach(() => void vi.unstubAllEnvs());

function dll(dir, name, source, flags = []) {
  writeFileSync(join(dir, `${name}.c`), source);
  on.compileFor(WINDOWS, dir, name, [join(dir, `${name}.c`)], flags);
}

describe("MinGW", () => {
  const headerWith = (text) => join(project({ "sample.h": text }), "sample.h");

  test("reads its own headers, and confirms the model", async () => {
    vi.stubEnv("CC", MINGW);
    const file = headerWith(`#include <stdio.h>\n#include <time.h>\n#include <windows.h>
      typedef struct { char tag; long double x; } wide;
      int stamp(FILE *to, time_t when, const SYSTEMTIME *parts, DWORD flags, wide *w);`);
    const { records, functions } = await readAbi(file, { target: "win32-x64" });
    expect(functions[0].params[3].type).toMatchObject({ name: "unsigned long", size: 4 });
    expect(records.find(({ name }) => name === "wide").size).toBe(32);
    expect(await verify(file, { target: "win32-x64" })).toMatchObject({ failures: [] });
  });

  test("agrees on ordinary records, and is refused where it lays one out its own way", async () => {
    vi.stubEnv("CC_x86_64_windows_msvc", MINGW);
    const bits =
      "struct bits { char a : 3; int b : 7; short c; long long d : 40; };\nint f(struct bits);";
    const { records } = await readAbi(headerWith(bits), { target: "win32-x64" });
    expect(records[0].size).toBe(24);
    await expect(
      readAbi(headerWith("enum big { BIG = 0x100000000 };\nint f(enum big);"), {
        target: "win32-x64",
      }),
    ).rejects.toThrow("MinGW differs");
  });
});

test("free is that of each DLL's own C runtime, and a DLL that hides its own is refused", () => {
  const dir = on.portableProject();
  const fromMalloc = "#include <stdlib.h>\nvoid *give(void) { return malloc(20000); }";
  dll(dir, "old", fromMalloc);
  dll(dir, "universal", fromMalloc, ["-nostdlib", "-Wl,--entry=0", "-lucrtbase"]);
  const bare = ["-nostdlib", "-Wl,--entry=0", "-lkernel32"];
  const windows = "#include <windows.h>\nvoid *give(void)";
  dll(dir, "process", `${windows} { return HeapAlloc(GetProcessHeap(), 0, 20000); }`, bare);
  dll(dir, "private", `${windows} { return HeapAlloc(HeapCreate(0, 0, 0), 0, 20000); }`, bare);
  expect(
    on.resultOf(on.windows, dir, "heaps.js", "old", "universal", "process", "private"),
  ).toEqual([
    "freed",
    "freed",
    "freed",
    expect.stringContaining("neither imports nor exports free"),
  ]);
}, 660_000);

test("the commands in a built-in's refusal give a binding that works", () => {
  const dir = on.portableProject();
  // A synthetic stand-in for GCTP, which Debian does not build for Windows.
  dll(dir, "gctp", "int sign(double x) { return x < 0 ? -1 : 1; }");
  const { code, message } = on.resultOf(on.windows, dir, "remedy.js", "misr-bindgen/gctp");
  expect(code).toBe("LIBRARY_MISMATCH");

  const [make, install] = message.match(/(?<=^ +np[xm] ).*/gm).map((line) => line.split(" "));
  expect(cli(make.slice(1), { cwd: dir, env: { CC: MINGW } })).toMatchObject({ status: 0 });
  // Offline, npm keeps the koffi that is there, and would remove what the project does not list.
  const dependencies = { "@koromix/koffi-win32-x64": "*" };
  writeFileSync(
    join(dir, "package.json"),
    JSON.stringify({ type: "module", optionalDependencies: dependencies }),
  );
  const offline = ["--offline", "--ignore-scripts", "--silent", "--os=win32", "--cpu=x64"];
  execFileSync("npm", [...install, ...offline], { cwd: dir });
  const name = /import "(.*?)"/.exec(message)[1];
  expect(on.resultOf(on.windows, dir, "remedy.js", name)).toEqual({ result: -1 });
}, 660_000);

test("a package's inner bindings have its targets, or it is not made", () => {
  const config = {
    name: "outer",
    header: "outer.h",
    helpers: "./helpers.js",
    functions: [{ function: "f", checks: ["positive(x)"] }],
  };
  const dir = project({
    "outer.h": "int f(double x);",
    "outer.json": JSON.stringify(config),
    "helpers.js": `import { sign } from "misr-bindgen/gctp";
      export function positive(x) { if (sign(x) < 0) throw new RangeError("x is negative"); }`,
  });
  const args = ["package", "outer.json", "--target", "linux-x64,win32-x64", "--out", "out"];
  expect(cli(args, { cwd: dir })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("misr-bindgen/gctp"),
  });

  expect(cli(args, { cwd: dir, env: { CC_x86_64_windows_msvc: MINGW } })).toMatchObject({
    status: 0,
  });
  const libraries = readdirSync(join(dir, "out"), { recursive: true }).filter((file) =>
    file.endsWith("/library.js"),
  );
  const targets = libraries.map(
    (file) => /target: (\[.*\])/.exec(readFileSync(join(dir, "out", file), "utf8"))?.[1],
  );
  expect(targets.map((list) => JSON.parse(list))).toEqual([
    [X64, WINDOWS],
    [X64, WINDOWS],
  ]);
}, 660_000);
