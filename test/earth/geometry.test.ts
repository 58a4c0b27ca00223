import {
  compareGeometries,
  Geometry,
  GeometryCollection,
  openShoreline,
  packGeometry,
  installedShorelineResolutions,
  unpackGeometry,
} from "misr-bindgen/earth";
import { describe, expect, test } from "vitest";

const R = 6370997;
const DEGREE = (R * Math.PI) / 180;
const at = (lon, lat) => ({ lat, lon });
const path = (...numbers) => numbers.flatMap((lon, i) => (i % 2 ? [] : [at(lon, numbers[i + 1])]));
const box = (west, south, east, north, label) => Geometry.box({ west, south, east, north }, label);
const coordinates = (geometry) => geometry.parts.map((part) => part.map((ring) => [...ring]));

describe("a geometry", () => {
  test("is cut at the antimeridian, and its bounds cross it", () => {
    const line = Geometry.line(path(170, 0, -170, 10, 175, 25));
    expect(coordinates(line)).toEqual([
      [[170, 0, 180, 5]],
      [[-180, 5, -170, 10, -180, 20]],
      [[180, 20, 175, 25]],
    ]);
    expect(line.bounds()).toEqual({ west: 170, east: -170, south: 0, north: 25 });
    expect(box(170, 0, 190, 10).equals(box(170, 0, -170, 10))).toBe(true);
    expect(box(0, 0, 360, 10).bounds()).toEqual({ west: -180, east: 180, south: 0, north: 10 });
  });

  test("has the area of its zone on the sphere", () => {
    expect(box(-180, -90, 180, 90).area() / (4 * Math.PI * R ** 2)).toBeCloseTo(1, 12);
    const cap = (options) => Geometry.polygon(path(0, 30, 120, 30, -120, 30), options).area();
    expect([cap(), cap({ pole: "south" })].map((area) => area / (Math.PI * R ** 2))).toEqual([
      expect.closeTo(1, 12),
      expect.closeTo(3, 12),
    ]);
  });

  test("does not contain its holes, nor what surrounds one", () => {
    const ring = Geometry.polygon(path(170, 0, -160, 0, -160, 30, 170, 30), {
      holes: [path(178, 10, -178, 10, -178, 20, 178, 20)],
    });
    expect([at(180, 15), at(-178, 15), at(172, 15)].map((p) => ring.contains(p))).toEqual([
      false,
      true,
      true,
    ]);
    expect(ring.contains(box(175, 5, -175, 25))).toBe(false);
    expect(ring.contains(box(175, 5, -175, 25).outline())).toBe(true);
    expect(ring.intersects(box(179, 12, -179, 18))).toBe(false);
    const inner = Geometry.polygon(path(0, 0, 9, 0, 9, 9, 0, 9), {
      holes: [path(4, 4, 5, 4, 5, 5)],
    });
    expect(inner.contains(box(1, 1, 8, 8))).toBe(false);
  });

  test("touches across the antimeridian and at a pole", () => {
    expect(box(170, 0, 180, 10).intersects(box(-180, 5, -170, 6))).toBe(true);
    expect(box(0, 80, 10, 90).intersects(box(100, 80, 110, 90))).toBe(true);
    expect(box(0, 80, 10, 89).intersects(box(100, 80, 110, 90))).toBe(false);
    expect(Geometry.line(path(-5, 5, 15, 5)).intersects(box(0, 0, 10, 10))).toBe(true);
  });

  test("has an outline without its cuts", () => {
    expect(box(170, 0, -170, 10).outline().resolution()).toMatchObject({ count: 6 });
    expect(box(-180, -90, 180, 90).outline().isEmpty).toBe(true);
  });

  test("clips lines and points, and is itself when nothing is cut", () => {
    const area = { west: 0, east: 10, south: 0, north: 10 };
    expect(coordinates(Geometry.line(path(-10, 5, 5, 5, 5, 15, 8, 15, 8, 5)).clip(area))).toEqual([
      [[0, 5, 5, 5, 5, 10]],
      [[8, 10, 8, 5]],
    ]);
    expect(coordinates(new Geometry("point", [[[1, 1]], [[11, 1]]]).clip(area))).toEqual([
      [[1, 1]],
    ]);
    const small = box(1, 1, 2, 2);
    expect(small.clip(area)).toBe(small);
    expect(box(20, 1, 22, 2).clip(area).isEmpty).toBe(true);
  });

  test("compares with its own clip, though their edges differ only by rounding", () => {
    const polygon = Geometry.polygon(
      path(12, 43, 26, 60, 8, 57, -2, 58, -14, 55, -17, 43, -16, 29, 1, 35, 10, 22, 22, 29),
    );
    for (const north of [52, 59]) {
      expect(polygon.contains(polygon.clip({ south: 44, north, west: 10, east: 19 }))).toBe(true);
    }
  });

  test("splits lines at NaN, and copies what it is given", () => {
    const numbers = Float64Array.of(0, 0, 1, 1, NaN, NaN, 5, 5, 6, 6);
    const lines = Geometry.lines(numbers);
    numbers.fill(0);
    expect(coordinates(lines)).toEqual([[[0, 0, 1, 1]], [[5, 5, 6, 6]]]);
  });

  test("measures, thins and fills in its resolution", () => {
    const line = Geometry.line(path(0, 0, 1, 0, 2, 0, 6, 0));
    const expected = { min: 1, max: 4, mean: 2, rms: Math.sqrt(6), standardDeviation: Math.SQRT2 };
    for (const [key, degrees] of Object.entries(expected))
      expect(line.resolution()[key]).toBeCloseTo(degrees * DEGREE, 5);
    expect(coordinates(line.thin(1.5 * DEGREE))).toEqual([[[0, 0, 2, 0, 6, 0]]]);
    expect(coordinates(line.densify(2.1 * DEGREE))).toEqual([[[0, 0, 1, 0, 2, 0, 4, 0, 6, 0]]]);
    expect(box(0, 0, 0.1, 0.1).thin(DEGREE).isEmpty).toBe(true);
    expect(Geometry.point(at(0, 0)).resolution()).toBeUndefined();
  });

  test.each([
    [() => Geometry.point(at(30, -112)), "point.lat must be from -90 to 90"],
    [() => Geometry.line([at(0, 0)]), "needs two points"],
    [
      () =>
        Geometry.line([
          [0, 0],
          [1, 1],
        ]),
      "points[0] must be { lat, lon }",
    ],
    [() => Geometry.polygon(path(-180, 0, 180, 0, 180, 9, -180, 9)), "Geometry.box"],
    [() => box(0, 10, 1, 0), "south (10) must not exceed north (0)"],
    [() => box(0, 0, 1, 1).contains({ x: 0, y: 0 }), "must be { lat, lon }"],
    [() => box(0, 0, 1, 1).contains(at(NaN, 0)), "point.lon"],
    [() => box(0, 0, 1, 1, { title: "x" }), 'unknown option "title"'],
    [() => box(0, 0, 90, 1).densify(0.01), "points"],
  ])("refuses bad input: %#", (make, message) => expect(make).toThrow(message));
});

function nested() {
  const lake = box(4, 4, 6, 6, { name: "Lake" });
  const west = new GeometryCollection([box(0, 0, 10, 10), lake], { name: "West", value: 2 });
  const east = box(10, 0, 20, 10, { name: "East", id: 7, properties: { tags: ["a"] } });
  return { lake, west, east, all: new GeometryCollection([west, east], { name: "All" }) };
}

describe("a collection", () => {
  test("looks up by point and by shape, at any depth", () => {
    const { all, lake, east } = nested();
    expect([at(5, 5), at(1, 1), at(15, 5), at(50, 5)].map((p) => all.nameAt(p))).toEqual([
      "Lake",
      "West",
      "East",
      undefined,
    ]);
    expect(all.containing(at(5, 5))).toHaveLength(2);
    expect(all.smallestAt(at(5, 5))).toBe(lake);
    const across = box(8, 1, 12, 2);
    expect([all.containing(across).length, all.intersecting(across).length]).toEqual([0, 2]);
    expect([all.contains(across), all.contains(box(8, 1, 22, 2))]).toEqual([true, false]);
    expect([box(-1, -1, 21, 11).contains(all), box(1, 1, 21, 11).contains(all)]).toEqual([
      true,
      false,
    ]);
    expect(() => across.clip(new GeometryCollection([across.outline()]))).toThrow("only polygons");
    expect(all.intersecting(box(19, 9, 30, 30))).toEqual([east]);
    expect([all.size, all.pointCount, all.bounds()]).toEqual([
      2,
      15,
      { west: 0, east: 20, south: 0, north: 10 },
    ]);
  });

  test("sees changes, even to an inner collection, that a clone does not", () => {
    const { all, west, lake } = nested();
    const copy = all.clone();
    expect(all.intersects(at(-180, 50))).toBe(false);
    west.add(box(170, 40, 180, 60));
    expect([all.intersects(at(-180, 50)), copy.intersects(at(-180, 50))]).toEqual([true, false]);
    expect([all.remove(lake), all.remove(lake), all.nameAt(at(5, 5))]).toEqual([
      true,
      false,
      "West",
    ]);
    expect([copy.equals(nested().all), copy.equals(all)]).toEqual([true, false]);
    expect(() => west.add(all)).toThrow("cannot hold itself");
    all.clear();
    expect([all.isEmpty, all.bounds(), all.contains(at(5, 5))]).toEqual([true, undefined, false]);
  });

  test("keeps its nesting and labels through a clip", () => {
    const [west, ...rest] = nested().all.clip({ west: -5, east: 3, south: 0, north: 3 });
    expect([west.name, west.value, west.size, rest]).toEqual(["West", 2, 1, []]);
  });

  test("sorts by value, then name", () => {
    const sorted = [{}, { name: "b" }, { value: 10 }, { name: "a" }, { value: 9 }].sort(
      compareGeometries,
    );
    expect(sorted).toEqual([{ value: 9 }, { value: 10 }, { name: "a" }, { name: "b" }, {}]);
  });
});

describe("assembly", () => {
  const border = { west: 0, east: 10, south: 0, north: 10 };
  const lines = (...paths) =>
    new GeometryCollection(paths.map((numbers) => Geometry.line(path(...numbers))));
  const sides = (made) => [at(1, 5), at(5, 5), at(9, 5)].map((point) => made.contains(point));

  test("bridges gaps up to the tolerance, and leaves open lines as lines", () => {
    const broken = lines([0, 0, 5, 0, 5, 5], [0, 0.01, 0, 5, 5, 5], [8, 8, 9, 9]);
    expect(
      broken
        .assemble()
        .geometries()
        .map((g) => [g.kind, g.pointCount]),
    ).toEqual([
      ["line", 5],
      ["line", 2],
    ]);
    expect(
      broken
        .assemble({ tolerance: 0.02 })
        .geometries()
        .map((g) => g.kind),
    ).toEqual(["polygon", "line"]);
  });

  test("closes along the border on the left, or round the point given", () => {
    const channel = lines([3, 0, 3, 10], [7, 10, 7, 0]);
    expect(sides(channel.assemble({ border }))).toEqual([true, false, true]);
    expect(sides(channel.assemble({ border, inside: at(5, 1) }))).toEqual([false, true, false]);
    expect(() => lines([3, 0, 3, 10], [7, 0, 7, 10]).assemble({ border })).toThrow("disagree");
    expect(() => channel.assemble({ border, inside: at(50, 1) })).toThrow("within the border");
  });

  test("takes a line that runs along the border", () => {
    const made = lines([8, 0, 3, 0, 3, 1, 0, 1]).assemble({ border });
    expect([at(1, 0.5), at(5, 5)].map((point) => made.contains(point))).toEqual([true, false]);
  });

  test("takes any ring as the border, and makes holes of inner rings", () => {
    const made = lines([5, -5, 5, 15], [2, 4, 4, 4, 4, 6, 2, 4]).assemble({
      border: path(0, 5, 5, -5, 10, 5, 5, 15),
    });
    expect([at(1, 5), at(3.5, 4.5), at(6, 5), at(1, 14)].map((p) => made.contains(p))).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test("completes only the chosen values, and reports progress", () => {
    const contours = new GeometryCollection(
      [0, -50].map((value) => new GeometryCollection(lines([3, 0, 3, 10]), { value })),
    );
    const progress = [];
    const made = contours.assemble({
      border,
      values: [0],
      onProgress: (done) => progress.push(done),
    });
    expect(made.geometries().map(({ kind }) => kind)).toEqual(["polygon", "line"]);
    expect(progress).toEqual([1 / 3, 2 / 3, 1]);
  });

  test.skipIf(!installedShorelineResolutions().includes("low"))(
    "makes the land from real coasts, if installed",
    () => {
      const shoreline = openShoreline({ maxLevel: 1 });
      const strait = { west: 171, east: -158, south: 59, north: 72 };
      const [land, ...open] = shoreline
        .lines(strait)
        .clip(strait)
        .assemble({ border: strait, inside: at(175, 67) });
      const expected = shoreline
        .polygons(strait)
        .clip(strait)
        .geometries()
        .reduce((sum, g) => sum + g.area(), 0);
      shoreline.dispose();
      expect(open).toEqual([]);
      expect(land.area() / expected).toBeCloseTo(1, 9);
    },
  );
});

test.skipIf(!installedShorelineResolutions().includes("intermediate"))(
  "real land and lakes, if installed, assemble on their left",
  () => {
    const shoreline = openShoreline({ resolution: "intermediate" });
    const gulf = { west: -117, east: -109, south: 26, north: 33 };
    const made = shoreline.lines(gulf).clip(gulf).assemble({ border: gulf }).geometries();
    const polygons = shoreline.polygons(gulf).clip(gulf).geometries();
    shoreline.dispose();
    const area = (shapes, level) =>
      shapes.reduce((sum, g) => sum + (g.value === level ? g.area() : 0), 0);
    for (const level of [1, 2]) expect(area(made, level) / area(polygons, level)).toBeCloseTo(1, 6);
  },
);

describe("packing", () => {
  const wiggle = Geometry.lines(
    Array.from({ length: 4000 }, (_, i) => (i % 2 ? Math.sin(i / 50) : i / 70)),
  );

  test("is exact by default, nesting and labels included", () => {
    for (const member of [nested().all, wiggle, new GeometryCollection()]) {
      expect(unpackGeometry(packGeometry(member)).equals(member)).toBe(true);
    }
  });

  test("with decimals is within half a step, and far smaller", () => {
    const bytes = packGeometry(wiggle, { decimals: 5 });
    expect(
      [5.001e-6, 1e-6].map((tolerance) => unpackGeometry(bytes).equals(wiggle, { tolerance })),
    ).toEqual([true, false]);
    expect(bytes.length).toBeLessThan((4000 * 8) / 6);
  });

  test("with decimals survives a ring that rounds to a point", () => {
    expect(unpackGeometry(packGeometry(box(0, 0, 0.1, 0.1), { decimals: 0 })).area()).toBe(0);
  });

  test("notices foreign, newer and damaged bytes", () => {
    const bytes = () => Buffer.from(packGeometry(wiggle));
    expect(() => unpackGeometry(Buffer.from("{}"))).toThrow("did not come from packGeometry");
    expect(() => unpackGeometry(bytes().fill(2, 8, 9))).toThrow("format 2");
    expect(() => unpackGeometry(bytes().subarray(0, -9))).toThrow("truncated or damaged");
    expect(() => unpackGeometry(bytes().fill(0, 900, 910))).toThrow("truncated or damaged");
  });
});
