// One package, for three targets, on every platform. What is expected is what machine.c computes.
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { cli } from "../support/generate.js";
import * as on from "./support/platforms.js";

const { ARM64, WINDOWS, X64 } = on;
const program = on.programFile;
const floats = (x) => ({ x, y: x + 1, z: x + 2 });
const upTo = (length) => Array.from({ length }, (_, i) => i + 1);

let dir;
beforeAll(() => {
  dir = on.portableProject();
  const targets = [X64, ARM64, WINDOWS];
  for (const target of targets)
    on.compileFor(target, dir, "machine", [program("machine.c")], ["-O1"]);
  const args = ["--target", targets.join(), "--out", join(dir, "machine")];
  expect(cli(["package", program("machine.json"), ...args])).toMatchObject({ status: 0 });
});

describe.each([on.arm64, on.windows, on.node24, on.bun, on.deno])("on $name", (platform) => {
  let seen;
  beforeAll(() => void (seen = on.resultOf(platform, dir, "mechanisms.js")), 660_000);

  test("the binding picks its target", () => {
    const system = { [X64]: "x64", [ARM64]: "arm64", [WINDOWS]: "windows" }[platform.target];
    const onlyOnWindows = system === "windows" ? 1 : expect.stringContaining(WINDOWS);
    expect(seen.target).toEqual({ constantAgrees: true, system, onlyOnWindows });
    expect(seen.limits).toEqual({ binding: seen.limits.c, c: expect.any(Object) });
  });

  test("structs pass by value", () => {
    const mixed = { tag: 66, count: -69999, weight: 1.5 };
    expect(seen.structs).toEqual([{ x: 2, y: 3, z: 1 }, mixed, 139]);
  });

  test("structs of floats pass on the stack, wrapped and raw", () => {
    const right = [floats(7), 12.5];
    expect(seen.structsOnStack).toEqual([right, right]);
  });

  test("bitfields keep their values", () => {
    expect(seen.bitfields).toEqual({ low: 3, mid: -60, on: true, wide: `${2n ** 52n + 1n}` });
  });

  test("variadic arguments arrive, past the registers too", () => {
    expect(seen.variadics).toBe(2 ** 40 + 4 + 45 + 22.5);
  });

  test("callbacks get their stack arguments, and their errors reach the caller", () => {
    const structs = [floats(7), floats(10)];
    expect(seen.callbacks).toEqual({ ten: upTo(10), nine: upTo(9), rawTen: upTo(10), structs });
    expect(seen.callbackErrors).toBe("from the callback");
  });

  test("arrays, boxes and views reach C", () => {
    expect(seen.arrays).toEqual({ longs: [2, -4, 6], letters: 3, weight: 4.5, bumped: [2, 6] });
  });

  test("buffers are copied or shared, and a disposed view is detached", () => {
    const cells = [0, 1, 2, 3, 4, 5];
    expect(seen.buffers).toEqual([cells, cells, 15, 15, 0]);
  });

  test("free returns memory to the library's heap", () => {
    expect(seen.free).toMatchObject({ same: true, raw: 1000 });
    expect(seen.free.wrapped).toBeLessThan(500);
  });

  test("the lock keeps threads apart", () => {
    expect(seen.lock).toEqual({ wrapped: [false, false], raw: [true, true] });
  });

  test("a pool answers, and outlives a crash and a hang", () => {
    expect(seen.pool).toEqual({
      first: { x: 2, y: 3, z: 1 },
      crash: "POOL_CRASH",
      buffer: [0, 1, 2],
      hang: "POOL_TIMEOUT",
    });
  });
});

test("koffi still has the two faults on arm64 that the runtime works round", () => {
  const { struct, tenth } = on.resultOf(on.arm64, dir, "koffi-faults.js");
  const advice =
    "koffi is mended: require that release, and take its cure out of runtime/platforms";
  expect.soft(struct, advice).toEqual({ x: 7, y: 8, z: 10 });
  expect.soft(tenth, advice).toBe(9);
});
