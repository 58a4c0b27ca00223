import {
  blocksToGeometry,
  createProjection,
  Geometry,
  GeometryCollection,
  GridTransform,
  gridToGeometry,
  packGeometry,
  regionToGeometry,
  toGeoJSON,
  unpackGeometry,
} from "misr-bindgen/earth";
import { blsToLatLon, latLonToBls, setRegionByLatLonExtent, snapToGrid } from "misr-bindgen/misr";
import { describe, expect, test } from "vitest";
import { recordings } from "../support/recorded.js";

const toolkit = recordings("footprints");

const at = (lon, lat) => ({ lat, lon });
const box = (west, south, east, north) => Geometry.box({ west, south, east, north });
const polar = () => createProjection({ system: "lambertAzimuthal", centerLat: 90 });

describe("reprojection", () => {
  // These maps are equal-area on the sphere that areas are measured on.
  test.each([
    ["a cap round the pole", { system: "lambertAzimuthal", centerLat: 90 }, box(-180, 70, 180, 90)],
    [
      "a box across the antimeridian",
      { system: "lambertAzimuthal", centerLon: 180 },
      box(160, -10, -150, 30),
    ],
    ["a box on both edges of the map", { system: "sinusoidal" }, box(160, -10, -150, 30)],
    [
      "a box across the map's own edge",
      { system: "mollweide", centerLon: 100 },
      box(-100, 10, -60, 50),
    ],
    ["a box across an interruption", { system: "goodeHomolosine" }, box(-60, 10, -20, 35)],
    ["the world", { system: "sinusoidal", centerLon: 30 }, box(-180, -90, 180, 90)],
  ])("keeps the area of %s, there and back", (_, options, shape) => {
    const flat = shape.reproject(createProjection(options), { tolerance: 100 });
    expect(flat.area() / shape.area()).toBeCloseTo(1, 3);
    expect(flat.reproject(undefined, { tolerance: 100 }).area() / shape.area()).toBeCloseTo(1, 3);
  });

  test("follows a bend to within the tolerance", () => {
    const projection = polar();
    const radius = Math.hypot(...Object.values(projection.forward(at(0, 60))));
    const [[arc]] = Geometry.line([at(0, 60), at(90, 60)]).reproject(projection, {
      tolerance: 5,
    }).parts;
    for (let i = 2; i < arc.length; i += 2) {
      expect(
        radius - Math.hypot((arc[i] + arc[i - 2]) / 2, (arc[i + 1] + arc[i - 1]) / 2),
      ).toBeLessThan(5);
    }
  });

  test("and does so on the way back, near a pole and through it", () => {
    const projection = polar();
    for (const y of [0, 10, 5e3, 3e4, 5e5]) {
      const line = Geometry.line(
        [
          { x: -9e5, y },
          { x: 7e5, y },
        ],
        { projection },
      );
      const points = line.reproject(undefined).densify(2000).parts.flat();
      const strays = points.flatMap((path) =>
        Array.from({ length: path.length / 2 }, (_, i) =>
          Math.abs(projection.forward(at(path[2 * i], path[2 * i + 1])).y - y),
        ),
      );
      expect(Math.max(...strays)).toBeLessThan(10);
    }
  });

  test("breaks a line at the map's edge", () => {
    const flat = Geometry.line([at(-100, 0), at(-61, 0)]).reproject(
      createProjection({ system: "sinusoidal", centerLon: 100 }),
    );
    expect(flat.parts.map(([line]) => Math.sign(line[0]))).toEqual([1, -1]);
  });

  test("a flat square holds the pole that it holds on the map, even the far one's hemisphere", () => {
    const projection = polar();
    const square = (half) =>
      Geometry.box({ minX: -half, minY: -half, maxX: half, maxY: half }, { projection });
    expect(square(1e6).bounds()).toMatchObject({ north: 90, west: -180, east: 180 });
    const large = square(9e6).reproject(undefined, { tolerance: 1000 });
    expect([large.contains(at(0, 90)), large.contains(at(0, -90))]).toEqual([true, false]);
    expect(large.area() / 18e6 ** 2).toBeCloseTo(1, 3);
  });

  test("a projected collection converts what is added and asked, and packs with its projection", () => {
    const all = new GeometryCollection([box(0, 60, 10, 70)], { projection: polar() });
    expect([at(5, 65), at(15, 65), polar().forward(at(5, 65))].map((p) => all.contains(p))).toEqual(
      [true, false, true],
    );
    expect(all.contains({ west: 1, east: 9, south: 61, north: 69 })).toBe(true);
    expect(toGeoJSON(all).bbox).toEqual([0, 60, 10, 70].map((v) => expect.closeTo(v, 3)));
    expect(unpackGeometry(packGeometry(all)).equals(all)).toBe(true);
  });

  test("refuses what is off the map, and takes the geographic system as no projection", () => {
    const shape = box(170, 0, 175, 5);
    expect(() => shape.reproject(createProjection({ system: "orthographic" }))).toThrow(
      "off the map",
    );
    expect(shape.reproject(createProjection({ system: "geographic" }))).toBe(shape);
  });
});

test("a grid's geometry reaches the outer edges of its pixels", () => {
  const grid = GridTransform.geographic([10.5, 11.5], [179.5, 180.5, 181.5]);
  expect(gridToGeometry(grid).bounds()).toEqual({ west: 179, east: -178, south: 10, north: 12 });
  const centered = (projection, center, pixelSize) =>
    gridToGeometry(GridTransform.centered({ projection, center, pixelSize, shape: [100, 200] }));
  expect(centered(polar(), at(0, 90), 1e4).area() / 2e12).toBeCloseTo(1, 4);
  const hemisphere = centered(createProjection({ system: "orthographic" }), at(0, 0), 2e5);
  expect([at(80, 0), at(0, 80), at(100, 0)].map((p) => hemisphere.contains(p))).toEqual([
    true,
    true,
    false,
  ]);
});

describe("MISR", () => {
  test.each([
    [37, 65],
    [37, 1],
    [1, 20],
    [88, 90],
    [233, 160],
    [120, 180],
  ])("path %i, block %i holds what the toolkit puts in it", (path, block) => {
    const [shape] = blocksToGeometry(path, block);
    const { west, east, south, north } = shape.bounds();
    const width = (east - west + 360) % 360;
    const places = Array.from({ length: 200 }, (_, i) => ({
      lon: ((west + width * ((i * Math.SQRT2) % 1) + 180) % 360) - 180,
      lat: south + (north - south) * ((i * Math.PI + 0.1) % 1),
    }));
    const blocks = toolkit(`blocks round ${path}, ${block}`, () =>
      places.map(({ lat, lon }) => {
        try {
          return latLonToBls(path, 275, lat, lon).block;
        } catch (error) {
          expect(error.code).toMatch(/^MTK_/);
          return 0;
        }
      }),
    );
    const answers = places.map((place, i) => [shape.contains(place), blocks[i] === block]);
    expect(answers.filter(([ours, theirs]) => ours !== theirs)).toEqual([]);
    expect(answers.filter(([ours]) => ours).length).toBeGreaterThan(20);
    expect(shape.area() / (140800 * 563200)).toBeCloseTo(1, 1);
  });

  test.each([
    [37, 65, 68],
    [1, 14, 24],
    [200, 155, 165],
  ])("path %i, blocks %i to %i, leave no gaps", (path, first, last) => {
    const blocks = blocksToGeometry(path, first, last);
    const centres = toolkit(`centres on ${path}`, () =>
      [...blocks].map(({ value }) => blsToLatLon(path, 1100, value, 64, 256)),
    );
    const track = Geometry.line(centres);
    expect(blocks.contains(track)).toBe(true);
    expect(track.clip(blocks)).toBe(track);
  });

  test("blocks are named, and their range is checked", () => {
    expect(blocksToGeometry(37, 65, 68).nameAt(at(-113.5, 30.5))).toBe("Block 66");
    expect(() => blocksToGeometry(37, 40, 32)).toThrow("upward within 1 to 180");
  });

  test("a region covers the pixels that the toolkit reads for it", () => {
    const region = toolkit("a region", () => setRegionByLatLonExtent(30, -113, 220, 110, "km"));
    const { geo, nline, nsample } = toolkit("its map", () => snapToGrid(37, 1100, region));
    const shape = regionToGeometry(37, region);
    expect([geo.ulc, geo.urc, geo.lrc, geo.llc].every((corner) => shape.contains(corner))).toBe(
      true,
    );
    expect(shape.area() / (nline * nsample * 1100 ** 2)).toBeCloseTo(1, 2);
  });
});
