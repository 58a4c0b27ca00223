import { execFileSync } from "node:child_process";
import { inspect } from "node:util";
import { Callback } from "misr-bindgen/runtime";
import { afterEach, describe, expect, test } from "vitest";
import { bindOrchard } from "./orchard.js";

const { api: orc, url } = await bindOrchard();
const { Kind } = orc;
const UNKNOWN_KIND = 6;

afterEach(() => expect(orc.outstanding()).toBe(0));

describe("what C allocates is copied and freed", () => {
  test("on success", () => {
    expect([orc.repeat("ab", 3), orc.shout("hey"), orc.explain(0)]).toEqual([
      "ababab",
      "HEY",
      null,
    ]);
    expect(orc.split("a bc")).toEqual({ words: ["a", "bc"], lengths: [1, 2] });
    expect(orc.split("")).toEqual({ words: [], lengths: [] });
    expect(orc.noteGet(Kind.text)).toEqual({ kind: Kind.text, values: ["wet", "dry"] });
    expect(orc.noteGet(Kind.double)).toEqual({ kind: Kind.double, values: [0.5, 1.5] });
  });

  test("when C fails, once and only once", () => {
    expect(() => orc.repeat("ab", -1)).toThrow("ORC_RANGE");
    expect(() => orc.gridMake(-1, 1, Kind.float)).toThrow("ORC_RANGE");
    expect(() => orc.explain(1)).toThrow(expect.objectContaining({ partial: { reason: "frost" } }));
    expect(() => orc.shedBuild(-1)).toThrow("ORC_RANGE");
  });

  test("when decoding fails", () => {
    expect(() => orc.huge()).toThrow("cannot hold exactly");
    expect(() => orc.noteGet(Kind.int16)).toThrow("unknown kind 2");
    expect(() => orc.gridMake(1, 1, UNKNOWN_KIND, { zeroCopy: true })).toThrow(
      "unknown datatype 6",
    );
    expect(() => orc.pairMake(1, UNKNOWN_KIND, { zeroCopy: true })).toThrow("unknown datatype 6");
    expect(() => orc.gridMake(1, 1, Kind.float, { zeroCopy: "yes" })).toThrow("must be a boolean");
  });
});

describe("a buffer", () => {
  test("has a shape, elements, rows and text", () => {
    const grid = orc.gridMake(2, 3, Kind.int16);
    expect(grid).toBeInstanceOf(orc.Grid);
    expect(grid).toEqual({
      datatype: Kind.int16,
      shape: [2, 3],
      data: Int16Array.of(0, 1, 2, 10, 11, 12),
    });
    expect([grid.columns, grid.get(1, 2), grid.row(1)]).toEqual([3, 12, Int16Array.of(10, 11, 12)]);
    expect(grid.toArray()).toEqual([
      [0, 1, 2],
      [10, 11, 12],
    ]);
    expect(() => grid.get(0, 3)).toThrow(RangeError);
    expect(() => grid.text()).toThrow("holds int16, not text");
    expect(orc.gridMake(2, 3, Kind.text).lines()).toEqual(["a", "bb"]);
    expect(orc.gridMake(1, 2, Kind.int64).get(0, 1)).toBe(9007199254740994n);
    expect(inspect(orc.gridMake(100, 100, Kind.float))).toBe(
      "Grid<float>(100 × 100) [0, 0.25, 0.5, 0.75, 1, 1.25, …]",
    );
  });

  test("compares by datatype, shape and elements", () => {
    const grid = orc.gridMake(1, 2, Kind.float);
    expect(grid.equals(orc.Grid.from(Float32Array.of(0, 0.25), [1, 2]))).toBe(true);
    expect(grid.equals(orc.Grid.from(Float32Array.of(0, 0.25), [2, 1]))).toBe(false);
    expect(grid.equals(orc.Grid.from(Float64Array.of(0, 0.25), [1, 2]))).toBe(false);
    expect([
      grid.equals([[0, 0.25]]),
      grid.equals([[0, 0.3]]),
      grid.equals([[0, 0.3]], { tolerance: 0.1 }),
    ]).toEqual([true, false, true]);
  });

  test("made from a typed array is lent to C with no copy, rows and all", () => {
    const data = Float32Array.of(9, 1, 2, 3, 4).subarray(1);
    const grid = orc.Grid.from(data, [2, 2]);
    data[3] = 7;
    expect(orc.gridAt(grid, 1, 1)).toBe(7);
    const stack = orc.Stack.from(
      Int16Array.from({ length: 24 }, (_, i) => i),
      [2, 3, 4],
    );
    expect([orc.stackAt(stack, 1, 2, 3), stack.get(1, 1, 0), stack.toArray()[1][0][2]]).toEqual([
      23, 16, 14,
    ]);
    expect(
      orc.pairGap({ low: grid, high: orc.Grid.from(Float32Array.of(0, 5), [1, 2]), scale: 2 }),
    ).toBe(6);
  });

  test("is refused when it could not be what it claims", () => {
    expect(() => orc.Grid.from(new Float32Array(3), [2, 2])).toThrow("does not fit");
    expect(() => orc.Grid.from(new Float32Array(4), [2, 2], Kind.double)).toThrow(
      "datatype must be",
    );
    expect(() => orc.gridAt({ rows: 1, columns: 1 }, 0, 0)).toThrow("grid must be a Grid");
    const moved = orc.Grid.from(new Float32Array(4), [2, 2]);
    structuredClone(moved.data.buffer, { transfer: [moved.data.buffer] });
    expect(() => orc.gridAt(moved, 0, 0)).toThrow("transferred");
  });

  test("with zeroCopy holds C's memory until it is disposed, and is then detached", () => {
    const grid = orc.gridMake(2, 2, Kind.float, { zeroCopy: true });
    const row = grid.row(1);
    expect([orc.outstanding(), row[1], orc.gridAt(grid, 1, 1)]).toEqual([2, 1.25, 1.25]);
    grid.dispose();
    grid[Symbol.dispose]();
    expect([row.length, grid.disposed]).toEqual([0, true]);
    expect(() => grid.get(0, 0)).toThrow("disposed");
    expect(() => orc.gridAt(grid, 0, 0)).toThrow("grid has been disposed");
  });

  test("nested in a struct frees with the last of its fellows", () => {
    const pair = orc.pairMake(2, Kind.float, { zeroCopy: true });
    expect(pair.equals(orc.pairMake(2, Kind.float))).toBe(true);
    pair.low.dispose();
    expect([orc.outstanding(), pair.high.get(1, 1)]).toEqual([4, 1.25]);
    pair.dispose();
  });
});

describe("a handle", () => {
  test("closes once, by dispose or by its function, and is refused after", () => {
    const [a, b] = [orc.shedOpen(3), orc.shedBuild(4)];
    expect([orc.shedTools(a), orc.shedTools(b), orc.shedSame(a) === a]).toEqual([3, 4, true]);
    a.dispose();
    a.dispose();
    orc.shedClose(b);
    b.dispose();
    expect(() => orc.shedTools(a)).toThrow("shed has been disposed");
    expect(() => orc.shedClose(b)).toThrow("shed has been disposed");
  });

  test("cannot be forged, and a failed open throws", () => {
    expect(() => orc.shedTools(1n)).toThrow("shed must be a Shed");
    expect(() => new orc.Shed(1n)).toThrow("can only come from the library");
    expect(() => orc.shedOpen(-1)).toThrow(expect.objectContaining({ code: "NO_HANDLE" }));
  });
});

test("the garbage collector frees what was abandoned, but not under a view that lives", () => {
  const script = `
    import * as orc from ${JSON.stringify(url)};
    const settle = async () => {
      for (let i = 0; i < 5; i++) { gc(); await new Promise((done) => setTimeout(done, 10)); }
      return orc.outstanding();
    };
    const make = () => (orc.shedOpen(1), orc.gridMake(2, 2, orc.Kind.float, { zeroCopy: true }).row(1));
    const kept = { row: make() };
    const held = [await settle(), kept.row[1]];
    delete kept.row;
    console.log(JSON.stringify([...held, await settle()]));`;
  const printed = execFileSync(process.execPath, [
    "--expose-gc",
    "--input-type=module",
    "-e",
    script,
  ]);
  expect(JSON.parse(printed)).toEqual([2, 1.25, 0]);
});

describe("a callback", () => {
  test("gets converted arguments, structs too", () => {
    expect(orc.each(3, (i, word) => i * 10 + word.length)).toEqual({ sum: 1041, report: "done" });
    expect(orc.mapSpot((spot) => spot.with({ lat: 7 }))).toBe(72);
  });

  test("may call the binding, at any depth, without harm to the outer outputs", () => {
    const inner = () => orc.each(2, () => orc.divide(7, 2).quotient).sum;
    expect(orc.each(2, inner).sum).toBe(1000 + 2 * 1006);
  });

  test("that throws reaches the caller, is not called again, and leaks nothing", () => {
    const error = new Error("blight");
    let calls = 0;
    const fail = () => {
      calls++;
      throw error;
    };
    expect(() => orc.each(3, fail)).toThrow(error);
    expect(calls).toBe(1);
    expect(() => orc.mapSpot(fail)).toThrow(error);
    expect(() => orc.each(1, () => "1")).toThrow(
      "the result of visit of orc_each must be a number",
    );
  });

  test("for one call gives its slot back", () => {
    for (let i = 0; i < 10_000; i++) expect(orc.each(1, () => i).sum).toBe(1000 + i);
  });

  test("that C stores lasts, and its throw reaches whoever set it off", () => {
    orc.listen((x) => 100 / x);
    expect(orc.notify(4)).toBe(25);
    expect(() => orc.notify(0)).toThrow("must be an integer");
    const listener = new Callback((x) => x + 1);
    orc.listen(listener);
    expect(orc.notify(4)).toBe(5);
    orc.listen(null);
    listener.dispose();
    expect(() => orc.listen(listener)).toThrow("listener has been disposed");
  });
});
