// A binding for several targets. test/platforms calls C on the others; here they are only pretended.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { compileLibrary, generateBinding, typeErrors } from "../support/generate.js";
import { MACOS, surveyProject, WINDOWS, X64 } from "./survey.js";

const source = `#include "survey.h"
  double length(point p) { return p.x + p.y; }
  long total(tally t, long more) { return t.count + more; }
  int32_t size_of(job j) { return j.from.size + j.how; }
  int descriptor_of(source from) { return from.descriptor; }
  int attach_console(void *not_what_windows_declares) { return 0; }`;

let bound;
beforeAll(async () => {
  // Plain `npm test` does not install arm64's C library, and the compiler's own <stdint.h> will do.
  vi.stubEnv("CC_aarch64_linux_gnu", "clang -ffreestanding -nostdlibinc");
  const dir = surveyProject({ "survey.c": source });
  const names = [compileLibrary(join(dir, "libsurvey.so"), [join(dir, "survey.c")])];
  const config = { name: "survey", header: join(dir, "survey.h"), library: { names } };
  bound = await generateBinding(
    { ...config, target: [WINDOWS, "aarch64-linux-gnu", X64] },
    {},
    dir,
  );
});

/** What an expression gives in a process that says it is on another platform. */
function pretending(platform, arch, expression) {
  const program = `Object.defineProperties(process, { platform: { value: "${platform}" }, arch: { value: "${arch}" } });
    const api = await import(${JSON.stringify(bound.url)});
    const failure = (call) => { try { call(); } catch (error) { return error.message; } };
    console.log(JSON.stringify(${expression}));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "--eval", program]));
}

test("calls this machine's variants", () => {
  const { api, raw } = bound;
  const at = { x: 1, y: 2 };
  const from = { descriptor: 3, size: 40 };
  expect(api.total({ tag: 1, count: 2 ** 40, at }, 2)).toBe(2 ** 40 + 2);
  expect([
    api.length(at),
    api.descriptorOf(from),
    api.sizeOf({ from, how: api.Mode.fast }),
  ]).toEqual([3, 3, 41]);
  expect(raw.total({ tag: 1, count: 2 ** 40, at }, 2)).toBe(2 ** 40 + 2);
  expect([api.LONG_BYTES, api.ONLY_WINDOWS]).toEqual([8, undefined]);
});

test("refuses another target's function, though the library has its symbol", () => {
  for (const call of [bound.api.attachConsole, bound.raw.attach_console])
    expect(() => call(1)).toThrow(`bound only for ${WINDOWS}`);
});

test("picks another target's layouts, constants and checks", () => {
  const seen = `[api.Tally.layout.size, api.LONG_BYTES, api.ONLY_WINDOWS, api.Mode.overlapped,
    Object.keys(api.Job.from({ from: { handle: null, size: 1 }, how: 2 }).from),
    failure(() => api.total({ tag: 1, count: 1, at: { x: 0, y: 0 } }, 2 ** 40)),
    failure(() => api.descriptorOf({}))]`;
  expect(pretending("win32", "x64", seen)).toEqual([
    24,
    4,
    1,
    2,
    ["handle", "size"],
    expect.stringMatching(/^more .*2147483647/),
    expect.stringContaining("bound only for"),
  ]);
});

test("says how to get a target that it lacks, or that there is none", () => {
  const call = "failure(() => api.library.file)";
  expect(pretending("darwin", "arm64", call)).toContain(
    `--target ${X64},aarch64-linux-gnu,${WINDOWS},${MACOS}`,
  );
  expect(pretending("linux", "riscv64", call)).toContain("cannot bind C on this platform");
});

test("states once what its targets share, and type-checks", async () => {
  const text = bound.files.get("survey.ts");
  const times = (pattern) => text.match(new RegExp(pattern, "g")).length;
  const declarations = [
    "class Point",
    "class Tally",
    "function length",
    "class Source",
    "function total",
  ];
  expect(declarations.map(times)).toEqual([1, 1, 1, 2, 2]);
  expect(await typeErrors(bound.out)).toEqual([]);
});
