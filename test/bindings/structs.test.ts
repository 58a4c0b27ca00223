import { inspect } from "node:util";
import koffi from "koffi";
import { equals, toArray, withFields } from "misr-bindgen/runtime";
import { describe, expect, test } from "vitest";
import { StandIn, unionsKeepBytes } from "../../runtime/records/stand-in.js";
import { bindOrchard } from "./orchard.js";

const { api: orc, file } = await bindOrchard();
const plain = { id: 1, spot: { lat: 2, lon: 3 }, height: 0.1, name: "pear", kind: 4 };

describe("a struct", () => {
  const tree = orc.plant(1, 2, 3);

  test("is an immutable object with ordinary fields", () => {
    expect(tree).toEqual({ ...plain, height: Math.fround(0.1) });
    expect(inspect(tree.spot)).toBe("Spot { lat: 2, lon: 3 }");
    expect(JSON.stringify(tree.spot)).toBe('{"lat":2,"lon":3}');
    expect(JSON.parse(JSON.stringify(orc.fill(1))).serial).toBe("9007199254740993");
    expect(() => (tree.spot.lat = 0)).toThrow(TypeError);
    expect(() => (orc.fill(1).grid[0][0] = 1)).toThrow(TypeError);
  });

  test("equals a struct, a plain object or an array that holds the same", () => {
    for (const other of [
      orc.plant(1, 2, 3),
      plain,
      [1, [2, 3], 0.1, "pear", 4],
      { ...plain, spot: Float64Array.of(2, 3) },
    ]) {
      expect(tree.equals(other)).toBe(true);
    }
    for (const other of [
      orc.plant(1, 3, 2),
      { ...plain, more: 1 },
      { ...plain, id: "1" },
      [1, [2, 3]],
      null,
      1,
    ]) {
      expect(tree.equals(other)).toBe(false);
    }
  });

  test("has NaN equal to NaN and 0 equal to −0, and a tolerance for floats alone", () => {
    expect(new orc.Spot(NaN, 0).equals([NaN, -0])).toBe(true);
    expect(new orc.Spot(NaN, 0).equals([1, 0], { tolerance: Infinity })).toBe(false);
    expect(tree.spot.equals([2.05, 3], { tolerance: 0.1 })).toBe(true);
    expect(tree.spot.equals([2.2, 3], { tolerance: 0.1 })).toBe(false);
    expect(tree.equals({ ...plain, id: 2 }, { tolerance: 5 })).toBe(false);
    expect(() => tree.equals(plain, { tolerance: -1 })).toThrow(RangeError);
  });

  test("goes to an array and back, iterates, and copies with changes", () => {
    const plot = orc.fill(4);
    expect(plot.toArray().slice(0, 4)).toEqual([
      4,
      9007199254740993n,
      true,
      [
        [0, 0, 0],
        [0, 0, -4],
      ],
    ]);
    expect(orc.Plot.fromArray(plot.toArray())).toStrictEqual(plot);
    expect([...tree.spot]).toEqual([2, 3]);
    expect(tree.with({ spot: { lat: 5, lon: 6 } }).spot).toStrictEqual(new orc.Spot(5, 6));
    expect(() => tree.with({ heigth: 1 })).toThrow('no field "heigth"');
  });

  test("names the field that is wrong", () => {
    expect(() => orc.height({ ...plain, spot: { lat: 1 } })).toThrow(
      "tree.spot.lon must be a number",
    );
    expect(() => orc.height({ ...plain, name: "much too long" })).toThrow(
      "tree.name must be at most 8 bytes",
    );
    expect(() => orc.swap([1, 2])).toThrow("spot must be an object with { lat, lon }");
    expect(() => new orc.Spot(1, "2")).toThrow("Spot.lon must be a number");
  });

  test("with a field named like a method has the free functions", () => {
    const odd = orc.Odd.from({ equals: 1, with: 2 });
    expect([odd.equals, toArray(odd), equals(withFields(odd, { with: 3 }), [1, 3])]).toEqual([
      1,
      [1, 2],
      true,
    ]);
  });
});

describe("passing", () => {
  test("by pointer and by value, small and large", () => {
    expect(orc.height({ ...plain, height: 2 })).toBe(6);
    expect(orc.swap({ lat: 1, lon: 2 }).toArray()).toEqual([2, 1]);
    const plot = orc.fill(4);
    expect([orc.total(plot), orc.total(plot), orc.total(plot.with({ count: 5 }))]).toEqual([
      -7, -7, -6,
    ]);
  });

  test("a plain object is read afresh at each call", () => {
    const plot = { ...orc.fill(4) };
    expect(orc.total(plot)).toBe(-7);
    plot.count = 11;
    expect(orc.total(plot)).toBe(0);
  });

  test("koffi still keeps a decoded union's bytes, and the documented way gives the same", () => {
    expect(unionsKeepBytes()).toBe(true);
    const { layout } = orc.Plot;
    const bytes = new Uint8Array(layout.size);
    layout.write(new DataView(bytes.buffer), 0, orc.fill(4));
    for (const quick of [true, false]) {
      const standIn = new StandIn([["uint64", layout.size / 8]], quick);
      expect(
        koffi.load(file).func("orc_total", "double", [standIn.type])(standIn.fromBytes(bytes)),
      ).toBe(-7);
    }
  });

  test("bitfields keep their signs and widths", () => {
    const flags = { low: 5, mid: 63, on: false, wide: 2n ** 52n };
    expect(orc.flip(flags)).toEqual({ low: 2, mid: -63, on: true, wide: 2n ** 52n + 1n });
    expect(() => orc.flip({ ...flags, mid: 64 })).toThrow(
      "flags.mid must be an integer from -64 to 63",
    );
  });
});

describe("a union", () => {
  test("shows every reading of its bytes", () => {
    const cell = orc.cellOf(0x3ff8000000000000n);
    expect([cell.real, cell.bytes[7], orc.realOf(cell), orc.realOf({ real: 2.5 })]).toEqual([
      1.5, 0x3f, 1.5, 2.5,
    ]);
    expect(cell.with({ count: 3 }).bits).toBe(3n);
    expect([
      cell.equals({ real: 1.5 }),
      cell.equals(orc.Cell.from({ real: 1.5 })),
      cell.equals({ real: 2 }),
      cell.equals({}),
    ]).toEqual([true, true, false, false]);
  });

  test("fails only on the reading that a number cannot hold", () => {
    expect(() => orc.cellOf(2n ** 60n).count).toThrow("cannot hold exactly");
  });

  test("keeps a NaN's payload and the sign of zero", () => {
    const odd = orc.cellOf(0x7ff8000000000123n);
    expect(orc.Cell.from({ ...odd }).bits).toBe(0x7ff8000000000123n);
    expect(orc.Cell.from({ real: -0 }).bits).toBe(2n ** 63n);
  });

  test("refuses members that disagree or are misspelt, and needs the fields that do not overlap", () => {
    expect(() => orc.Cell.from({ real: 1, count: 1 })).toThrow("they disagree");
    expect(() => orc.Cell.from({ rael: 1 })).toThrow('no field "rael"');
    expect(orc.pips({ tag: 1, pips: 4 })).toBe(5);
    expect(() => orc.pips({ pips: 4 })).toThrow("fruit.tag must be a number");
  });
});
