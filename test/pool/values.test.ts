import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { NativeError, PoolError } from "misr-bindgen/runtime";
import { afterAll, describe, expect, test } from "vitest";
import { tempDir } from "../support/paths.js";
import { buildRisky } from "./risky.js";

const { api: risky } = await buildRisky();
const pool = risky.createPool({ size: 1 });
afterAll(() => pool[Symbol.asyncDispose]());

const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

describe("values", () => {
  // A signalling NaN, which does not survive as a JavaScript number.
  const word = { bits: 0x7ff0000000000001n };
  const ends = [
    { x: -0, y: NaN },
    { x: 1.5, y: Infinity },
  ];
  const line = { ends, label: "né", id: 2n ** 62n + 1n, word };

  test.each([
    ["a plain object", line],
    ["a struct", risky.Line.from(line)],
  ])("%s comes back as a struct, with every bit", async (_, given) => {
    const reversed = await pool.reverse(given);
    expect(reversed).toBeInstanceOf(risky.Line);
    expect(reversed.ends[0]).toBeInstanceOf(risky.Point);
    expect(reversed.ends.map((end) => end.toArray())).toEqual([
      [1.5, Infinity],
      [-0, NaN],
    ]);
    expect([reversed.label, reversed.id, reversed.word.bits]).toEqual(["né", -line.id, word.bits]);
  });

  test.each([undefined, { zeroCopy: true }])(
    "a large buffer goes both ways (%o)",
    async (options) => {
      const map = await pool.ramp(1500, 2000, options);
      expect(map).toBeInstanceOf(risky.Chart);
      expect(map.grid).toBeInstanceOf(risky.Grid);
      expect([map.grid.shape, map.origin.toArray()]).toEqual([
        [1500, 2000],
        [1500, 2000],
      ]);
      expect(map.grid.data.every((value, i) => value === i)).toBe(true);
      expect(await pool.sum(map.grid)).toBe((3e6 * (3e6 - 1)) / 2);
    },
  );

  test("arrays may be plain, empty, or a part of a larger one", async () => {
    expect(await pool.roots([4, 9])).toEqual(Float64Array.of(2, 3));
    expect(await pool.roots(new Float64Array(0))).toEqual(new Float64Array(0));
    const part = Float64Array.of(1, 16, 25, 1).subarray(1, 3);
    expect(await pool.roots(part)).toEqual(Float64Array.of(4, 5));
  });

  test("an output array to reuse is filled in, and is the result", async () => {
    const whole = new Float64Array(4);
    const roots = whole.subarray(1, 3);
    expect(await pool.roots([4, 9], { roots })).toBe(roots);
    expect([...whole]).toEqual([0, 2, 3, 0]);
  });

  test("arguments are read when the call is made, not when it runs", async () => {
    const values = new Float64Array(1);
    const calls = [1, 4, 9].map((value) => pool.roots(values.fill(value)));
    expect((await Promise.all(calls)).map(([root]) => root)).toEqual([1, 2, 3]);
  });
});

describe("errors", () => {
  test("a native error keeps its class and details, and points at the caller", async () => {
    async function theCaller() {
      await pool.roots([4, -1]);
    }
    const error = await failure(theCaller());
    expect(error).toBeInstanceOf(risky.RiskyError);
    expect(error).toBeInstanceOf(NativeError);
    expect({ ...error }).toEqual({
      name: "RiskyError",
      code: "RISKY_NEGATIVE",
      status: 1,
      function: "risky_roots",
      partial: Float64Array.of(2, -1),
    });
    expect(() => risky.roots([4, -1])).toThrow(error.message);
    expect(error.stack).toMatch(/^RiskyError[^]*theCaller/);
  });

  test("bad arguments are refused as they are without a pool", async () => {
    await expect(pool.ramp("1", 1)).rejects.toThrow(TypeError);
    await expect(pool.ramp(2 ** 40, 1)).rejects.toThrow(RangeError);
    const grid = risky.Grid.from(new Float32Array(1), [1, 1]);
    grid.dispose();
    await expect(pool.sum(grid)).rejects.toThrow("disposed");
  });

  test("handles, callbacks and cycles are refused, with the reason", async () => {
    const cycle = {};
    cycle.self = cycle;
    const file = risky.open();
    const calls = [
      pool.open(),
      pool.apply(() => 1, 1),
      pool.sum(file),
      pool.sum(() => {}),
      pool.sum(cycle),
    ];
    for (const error of await Promise.all(calls.map(failure))) {
      expect(error).toBeInstanceOf(PoolError);
      expect(error).toMatchObject({
        code: "POOL_UNSUPPORTED",
        message: expect.stringContaining("process"),
      });
    }
    file.dispose();
  });

  test("a process is replaced after C fails on a file, and only then", async () => {
    const empty = join(tempDir(), "empty");
    writeFileSync(empty, "");
    const pid = await pool.pid();
    await expect(pool.roots([-1])).rejects.toThrow(risky.RiskyError);
    expect(await pool.pid()).toBe(pid);
    await expect(pool.firstByte(empty)).rejects.toThrow(risky.RiskyError);
    expect(await pool.pid()).not.toBe(pid);
  });
});

test("C functions keep their names, but a pool never passes for a promise", async () => {
  expect(await pool.dispose()).toBe(7);
  expect(await Promise.resolve(pool)).toBe(pool);
});

test.each([
  [{ size: 0 }, RangeError],
  [{ size: 1.5 }, RangeError],
  [{ size: "2" }, TypeError],
  [{ timeout: NaN }, RangeError],
  [{ timeout: 2 ** 31 }, RangeError],
  [{ timeOut: 5 }, TypeError],
  [{ signal: new AbortController() }, TypeError],
  [new AbortController().signal, TypeError],
  [2, TypeError],
])("the options %o are refused", (options, type) => {
  expect(() => risky.createPool(options)).toThrow(type);
});
