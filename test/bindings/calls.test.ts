import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { box, NativeError } from "misr-bindgen/runtime";
import { describe, expect, test } from "vitest";
import { typeErrors } from "../support/generate.js";
import { thrown } from "../support/thrown.js";
import { bindOrchard } from "./orchard.js";

const { api: orc, raw, dir, out, plan } = await bindOrchard();

test("the output type-checks under strict, and its types say what a user needs", async () => {
  writeFileSync(
    join(dir, "use.ts"),
    `import * as orc from "./binding/index.js";
    const tree = orc.plant(1, 2, 3);
    const [lat, lon]: [number, number] = tree.spot.toArray();
    const [first] = tree.spot;
    const nested: [number, [number, number], number, string, orc.Kind] = tree.toArray();
    orc.height({ id: first, spot: { lat, lon }, height: 1, name: "a", kind: orc.Kind.text });
    const grid = orc.gridMake(1, 1, orc.Kind.float);
    if (grid.datatype === orc.Kind.float) { const data: Float32Array = grid.data; const cell: number = grid.get(0, 0); }
    if (grid.datatype === orc.Kind.int64) { const rows: bigint[][] = grid.toArray(); }
    const mine: Float32Array = orc.Grid.from(new Float32Array(2), [1, 2]).data;
    const note = orc.noteGet(orc.Kind.text);
    if (note.kind === orc.Kind.text) { const texts: readonly string[] = note.values; }
    const wide: bigint = orc.wide(1);
    const later: Promise<orc.Tree> = orc.createPool().plant(1, 2, 3);
    // @ts-expect-error: a grid has two dimensions
    grid.get(0);
    // @ts-expect-error: structs are immutable
    tree.id = 2;
    // @ts-expect-error: a handle cannot cross to another process
    orc.createPool().shedOpen(1);
    // @ts-expect-error: the wrong typed array
    orc.scale(new Float32Array(1), [1]);`,
  );
  expect(await typeErrors(out, dir)).toEqual([]);
});

test("the config fits, and what it leaves undescribed or cannot bind is listed", () => {
  expect([...plan.faults, ...plan.stale]).toEqual([]);
  expect(plan.undescribed.map((pointer) => pointer.parameter)).toEqual(["cells", "anywhere"]);
  expect([...plan.uncallable.keys()]).toEqual(["orc_unpack", "orc_precise"]);
  expect(() => raw.orc_precise(1)).toThrow("koffi cannot pass long double");
});

describe("scalars", () => {
  test("one output is bare, and several are an object", () => {
    expect(orc.double(1.25)).toBe(2.5);
    expect(orc.divide(17, 5)).toEqual({ quotient: 3, remainder: 2 });
    expect(orc.single(0.1, 2, true)).toBe(-Math.fround(0.1) * 2);
    expect(orc.length("é", "ab")).toBe(4);
    expect([orc.length("é", null), orc.length("é")]).toEqual([102, 102]);
  });

  test("a type never depends on the value, and nothing is rounded", () => {
    expect([orc.wide(1), orc.wide(2n ** 62n)]).toEqual([2n, 2n ** 62n + 1n]);
    expect(orc.long(1, 52)).toBe(2 ** 52);
    expect(() => orc.long(1, 53)).toThrow(/9007199254740992, which a number cannot hold/);
    expect([orc.ORC_LIMIT, orc.ORC_BIG]).toEqual([4e9, 9007199254740993n]);
    expect(orc.ORC_RATES).toEqual([
      [1.5, 2],
      [-0, 4],
    ]);
  });

  test("enums have names, and survive unknown values", () => {
    expect(orc.enumName(orc.Kind, orc.nextKind(orc.Kind.float))).toBe("double");
    expect([orc.nextKind(41), orc.enumName(orc.Kind, 42)]).toEqual([42, undefined]);
  });

  test.each([
    [() => orc.double("1"), TypeError, 'x must be a number, not "1"'],
    [() => orc.double(), TypeError, "x must be a number, not undefined"],
    [() => orc.divide(1.5, 1), RangeError, "a must be an integer"],
    [() => orc.divide(NaN, 1), RangeError, "not NaN"],
    [() => orc.divide(2 ** 31, 1), RangeError, "to 2147483647"],
    [() => orc.wide(2 ** 53), RangeError, "safe integer"],
    [() => orc.wide(2n ** 63n), RangeError, "signed 64-bit"],
    [() => orc.single(1e39, 1, true), RangeError, "32-bit float"],
    [() => orc.single(1, 1, 1), TypeError, "negate must be a boolean"],
    [() => orc.length("a\0b"), RangeError, "text must be free of NUL"],
    [() => orc.length(null), TypeError, "text must be a string"],
  ])("a bad argument is refused by name: %s", (call, type, message) => {
    expect(call).toThrow(type);
    expect(call).toThrow(message);
  });
});

describe("statuses", () => {
  test("a bad one throws, with its code, its function and what to fix", () => {
    expect(orc.fail(0)).toBeUndefined();
    const error = thrown(() => orc.fail(1));
    expect(error).toBeInstanceOf(orc.OrchardError);
    expect(error).toBeInstanceOf(NativeError);
    expect(error).toMatchObject({ code: "ORC_RANGE", status: 1, function: "orc_fail" });
    expect(error.message).toMatch(
      /^orc_fail\(status_? = 1\) failed with ORC_RANGE: keep it in range$/,
    );
    expect(thrown(() => orc.fail(99))).toMatchObject({ code: "STATUS_99", status: 99 });
  });

  test("one that C stores through a pointer does too", () => {
    expect(thrown(() => orc.root(-1)).code).toBe("ORC_RANGE");
    expect(orc.root(9)).toBe(3);
  });

  test("partial results go on the error", () => {
    expect(thrown(() => orc.scale([1, 2], [3, 0])).partial.scaled).toEqual(Float64Array.of(3, -1));
  });
});

describe("guards", () => {
  test.each([
    [() => orc.divide(1, 0), "b must not be 0"],
    [() => orc.divide(-(2 ** 31), -1), "overflows"],
    [() => orc.plant(1, 91, 0), "lat must be from -90 to 90, not 91: there is no such latitude"],
    [() => orc.plant(1, NaN, 0), "not NaN"],
    [() => orc.scale([1, Infinity], [1, 1]), "x[1] must be finite"],
    [() => orc.single(1, 3, true), "one of 1, 2, 255"],
    [() => orc.shout("ééé"), "at most 4 bytes"],
    [() => orc.exists(join(dir, "nothing")), /nothing": no such file/],
    [() => orc.exists(dir), "it is a folder"],
    [() => orc.exists("[log]http://127.0.0.1/x"), "a URL is never opened"],
  ])("%s", (call, message) => expect(call).toThrow(message));

  test("a converter widens what is taken, and a wrap answers in the wrapper's place", () => {
    expect([orc.year(new Date("2005-06-04")), orc.year("1999")]).toEqual([2005, 1999]);
    expect(orc.bump(5)).toBe(7);
  });
});

describe("arrays", () => {
  test("counts disappear, and plain and typed arrays both go in", () => {
    const expected = { scaled: Float64Array.of(3, 8), halves: Float32Array.of(0.5, 1) };
    expect(orc.scale([1, 2], [3, 4])).toEqual(expected);
    expect(orc.scale(Float64Array.of(0, 1, 2).subarray(1), Int32Array.of(3, 4))).toEqual(expected);
    expect(orc.scale([], []).scaled).toHaveLength(0);
  });

  test("outputs can be reused, unless they overlap or do not fit", () => {
    const [x, scaled] = [Float64Array.of(1, 2), new Float64Array(2)];
    expect(orc.scale(x, [3, 4], { scaled }).scaled).toBe(scaled);
    expect([...scaled]).toEqual([3, 8]);
    expect(() => orc.scale(x, [3, 4], { scaled: x })).toThrow("must not share memory");
    expect(() => orc.scale([1], [3], { scaled })).toThrow("options.scaled must have 1 elements");
    expect(() => orc.scale(x, [3, 4], { scale: scaled })).toThrow('options has no "scale"');
  });

  test("a wrong type, element or length is refused", () => {
    expect(() => orc.scale(Float32Array.of(1), [1])).toThrow("x must be a Float64Array");
    expect(() => orc.scale([1, 2], [1, 0.5])).toThrow("by[1] must be an integer");
    expect(() => orc.scale([1, 2], [1])).toThrow("by must have 2 elements, not 1");
    expect(() => orc.rotate([1, 2])).toThrow("from must have 3 elements");
    expect(() => orc.countUp(-1)).toThrow("n must be a count of 0 or more");
  });

  test("every way of knowing a length works", () => {
    expect(orc.rotate([1, 2, 3])).toEqual([2, 3, 1]);
    expect(orc.countUp(3)).toEqual(Int16Array.of(0, 1, 2));
    expect(orc.odds(Uint8Array.of(1, 2, 3), 10)).toEqual(Uint8Array.of(1, 3));
    expect(orc.primes(12)).toEqual(Int32Array.of(2, 3, 5, 7, 11));
    expect(orc.squares(2)).toEqual(Int32Array.of(0, 1, 4, 9));
  });

  test("arrays of structs and strings go in, and an inout array is changed in place", () => {
    expect(orc.middle([{ lat: 1, lon: 2 }, new orc.Spot(3, 6)]).toArray()).toEqual([2, 4]);
    expect(orc.letters(["ab", "", "é"])).toBe(4);
    const values = Float64Array.of(1, -2);
    expect(orc.negate(values)).toBe(values);
    expect([...values]).toEqual([-1, 2]);
  });

  test("text comes out as UTF-8, and other bytes are kept", () => {
    expect([orc.label(7), orc.label(0)]).toEqual(["n°7", "\udce9t\udce9"]);
  });
});

describe("the rest of C", () => {
  test("a function that C hands over is callable", () => {
    expect(orc.pick(1)(4)).toBe(8);
    expect(() => orc.pick(1)("4")).toThrow(TypeError);
    expect(() => orc.pick(0)).toThrow("gave no function");
    expect(() => orc.pick(2)).toThrow("outside its table");
  });

  test("variadic arguments come with their types", () => {
    expect(orc.sum(1, ["int", 1], ["double", 20], ["string", "abc"])).toBe(24);
    expect(() => orc.sum(1, 1)).toThrow("args[0] must be [type, value]");
  });

  test("variables can be read and set", () => {
    orc.season.value += 1;
    expect([orc.season.value, orc.tilt.value]).toEqual([4, 23.5]);
    expect(() => (orc.tilt.value = 0)).toThrow("const");
  });

  test("an undescribed pointer takes memory of its own type, and nothing else", () => {
    const cells = Int32Array.of(5, 6);
    expect([orc.peek(cells, 1), cells[1]]).toEqual([6, 7]);
    expect(() => orc.peek(Float32Array.of(1), 0)).toThrow(TypeError);
    expect(() => orc.peek(42, 0)).toThrow(TypeError);
    expect(() => orc.move(new Uint8Array(15))).toThrow("at least 16 bytes");
    const spot = box(orc.Spot, { lat: 1, lon: 2 });
    orc.move(spot);
    expect(spot.value.toArray()).toEqual([2, 2]);
  });

  test("a function that the library lacks says so", () => {
    expect(thrown(orc.absent)).toMatchObject({
      code: "SYMBOL_NOT_FOUND",
      message: expect.stringContaining("orc_absent"),
    });
  });

  test("the raw layer has C's names and koffi's conversions", () => {
    const [tree, twice] = [{}, [0]];
    expect([raw.orc_plant(1, 2, 3, tree), raw.orc_double(2, twice), twice]).toEqual([0, 0, [4]]);
    expect(tree).toMatchObject({ spot: { lat_deg: 2, lon_deg: 3 }, name: "pear" });
    expect(raw.orc_swap({ lat_deg: 1, lon_deg: 2 })).toEqual({ lat_deg: 2, lon_deg: 1 });
    expect(raw.orc_map_spot((spot) => spot)).toBe(12);
    expect(raw.orc_tree.size).toBe(40);
  });
});
