import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { caseCount, seedOr } from "../support/effort.js";
import { bindOrchard } from "./orchard.js";

const { api: orc } = await bindOrchard();
const plainOf = (value) =>
  Array.isArray(value)
    ? value.map(plainOf)
    : typeof value === "object"
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plainOf(item)]))
      : value;

const int32 = fc.integer({ min: -(2 ** 31), max: 2 ** 31 - 1 });
const tree = fc.record({
  id: int32,
  spot: fc.record({ lat: fc.double(), lon: fc.double() }),
  height: fc.double({ min: -1e30, max: 1e30 }),
  name: fc.oneof(fc.string({ maxLength: 8 }), fc.constantFrom("é", "12345678", "日本")),
  kind: fc.nat(9),
});
const wrong = fc.constantFrom(
  undefined,
  null,
  "7",
  "1234567é",
  1.5,
  1e300,
  2n ** 70n,
  [],
  {},
  true,
);
const outcome = (work) => {
  try {
    return work();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
};

describe("a plain object as an argument", () => {
  test("gives C the bytes that the struct's own fields say", () => {
    const laidOut = ({ id, spot, height, name, kind }) => {
      const bytes = Buffer.alloc(40);
      bytes.writeInt32LE(id, 0);
      bytes.writeDoubleLE(spot.lat, 8);
      bytes.writeDoubleLE(spot.lon, 16);
      bytes.writeFloatLE(height, 24);
      bytes.write(name, 28);
      bytes.writeInt32LE(kind, 36);
      return bytes;
    };
    const { layout } = orc.Tree;
    const property = fc.property(tree, (plain) => {
      const bytes = Buffer.alloc(40);
      layout.write(new DataView(bytes.buffer, bytes.byteOffset), 0, layout.argument(plain, "tree"));
      expect(bytes).toEqual(laidOut(plain));
    });
    fc.assert(property, { numRuns: caseCount(200), seed: seedOr(1) });
  });

  test("is taken or refused as a constructor would, in the same words", () => {
    const { layout } = orc.Plot;
    const paths = ["count", "serial", "ripe", "grid", "grid.1", "grid.1.2", "trees.29"].concat(
      ["id", "spot", "spot.lon", "height", "name", "kind"].map((field) => `trees.3.${field}`),
    );
    const property = fc.property(fc.constantFrom(...paths), wrong, (path, value) => {
      const plot = plainOf(orc.fill(4));
      const keys = path.split(".");
      keys.slice(0, -1).reduce((part, key) => part[key], plot)[keys.at(-1)] = value;
      expect(outcome(() => layout.argument(plot, "plot"))).toStrictEqual(
        outcome(() => layout.check(plot, "plot")),
      );
    });
    fc.assert(property, { numRuns: caseCount(200), seed: seedOr(1) });
  });

  test("is read anew on every call, and is left as it was", () => {
    const plot = plainOf(orc.fill(4));
    for (let id = 0; id < 200; id++) {
      plot.trees[0].id = id;
      plot.grid[1][2] = -id;
      expect(orc.total(plot)).toBe(orc.total(orc.Plot.from(plot)));
    }
    expect(Object.isFrozen(plot.grid)).toBe(false);
  });

  test("keeps its bytes while others of its type are checked, even from its own getters", () => {
    const { layout } = orc.Spot;
    const inner = [];
    const first = layout.argument(
      {
        lat: 1,
        get lon() {
          inner.push(layout.argument({ lat: 5, lon: 6 }, "inner"));
          return 2;
        },
      },
      "first",
    );
    const second = layout.argument({ lat: 3, lon: 4 }, "second");
    const natives = [first, second, ...inner].map((spot) => layout.toNative(spot));
    expect(natives.map((native) => layout.fromNative(native).toArray())).toEqual([
      [1, 2],
      [3, 4],
      [5, 6],
    ]);
  });

  test("works where the process may not compile code", () => {
    const script = `import { Region } from "misr-bindgen/misr";
      const plain = { geo: { ctr: { lat: 1, lon: 2 } }, hextent: { xlat: 3, ylon: 4 } };
      const doubles = new Float64Array(4);
      Region.layout.write(new DataView(doubles.buffer), 0, Region.layout.argument(plain, "region"));
      console.log(doubles.join());`;
    const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "-e", script];
    expect(execFileSync(process.execPath, flags, { encoding: "utf8" })).toBe("1,2,3,4\n");
  });
});
