import fc from "fast-check";
import { GridTransform, createProjection, normalizeLongitude } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { reference } from "../support/gctp.js";

const R = 6370997;
const PER_DEGREE = (R * Math.PI) / 180;
const steps = (first, step, length) => Array.from({ length }, (_, i) => first + i * step);
const near = (values, digits = 6) =>
  Object.fromEntries(
    Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, digits)]),
  );
const centered = (options, center, shape, pixelSize) =>
  GridTransform.centered({ projection: createProjection(options), center, shape, pixelSize });

const world = GridTransform.geographic(steps(90, -1, 181), steps(0, 1, 360));
const pacific = GridTransform.geographic(
  steps(-10, 0.5, 41),
  steps(170, 0.5, 41).map(normalizeLongitude),
);
const albers = reference("ALBERS");
const rotated = new GridTransform({
  projection: createProjection({ system: 3, spheroid: 12, params: albers.params }),
  shape: [200, 300],
  affine: { x0: -1e6, y0: 3e6, xPerRow: 3000, yPerRow: -4000, xPerColumn: 8000, yPerColumn: 6000 },
});

describe("positions", () => {
  it("follow the affine and the projection", () => {
    const { lat, lon, proj } = albers.points[0];
    const [east, north] = [proj[0] + 1e6, proj[1] - 3e6];
    const row = (east * 0.6 - north * 0.8) / 5000;
    const column = (east * 0.8 + north * 0.6) / 10000;
    expect(rotated.toRowColumn({ lat, lon })).toEqual(near({ row, column }));
    expect(rotated.toLatLon(row, column)).toEqual(near({ lat, lon }));
    expect(rotated.pixelSize).toEqual({ height: 5000, width: 10000 });
  });

  it("work in 0 to 360", () => {
    expect(world.toLatLon(100, 250)).toEqual({ lat: -10, lon: -110 });
    expect(world.toRowColumn({ lat: -10, lon: -110 })).toEqual({ row: 100, column: 250 });
    expect(world.closest({ lat: -90, lon: -0.4 })).toEqual({ row: 180, column: 0 });
    expect(world.closest({ lat: 0, lon: 359.4 })).toEqual({ row: 90, column: 359 });
  });

  it("work across the antimeridian", () => {
    expect(pacific.toLatLon(20, 30)).toEqual({ lat: 0, lon: -175 });
    for (const lon of [-175, 185])
      expect(pacific.closest({ lat: 0, lon })).toEqual({ row: 20, column: 30 });
    expect(pacific.closest({ lat: 0, lon: 0 })).toBeUndefined();
    expect(pacific.contains({ lat: 10.3, lon: 180 })).toBe(false);
  });

  it("run on past the edge of a cylindrical map", () => {
    const grid = centered(
      { system: "miller", falseEasting: 5e6 },
      { lat: 0, lon: 179 },
      [11, 11],
      PER_DEGREE,
    );
    expect(grid.toLatLon(5, 9)).toEqual(near({ lat: 0, lon: -177 }));
    expect(grid.toRowColumn({ lat: 0, lon: -177 })).toEqual(near({ row: 5, column: 9 }));
    expect(grid.bounds()).toMatchObject(near({ west: 173.5, east: -175.5 }));
  });

  it.for([rotated, pacific, world].map((grid) => [grid]))("come in arrays too: %#", ([grid]) => {
    const { lat, lon } = grid.coordinates();
    const { row, column } = grid.toRowColumnArray(lat, lon);
    for (let i = 0; i < lat.length; i += 97) {
      const position = { row: Math.floor(i / grid.shape[1]), column: i % grid.shape[1] };
      expect({ lat: lat[i], lon: lon[i] }).toEqual(grid.toLatLon(position.row, position.column));
      expect({ row: row[i], column: column[i] }).toEqual(near(position));
    }
  });

  it("give distance and resolution on the ground, in metres", () => {
    expect(world.distance({ row: 90, column: 350 }, { row: 90, column: 10 })).toBeCloseTo(
      20 * PER_DEGREE,
      5,
    );
    const { height, width } = world.resolution(30, 0);
    expect(height).toBeCloseTo(PER_DEGREE, 5);
    expect(width / height).toBeCloseTo(0.5, 4);
  });
});

describe("new grids", () => {
  it("a subset's pixels are the parent's", () => {
    const pair = (min, max) => fc.tuple(fc.integer({ min, max }), fc.integer({ min, max }));
    const matches = (start, stride, [row, column]) => {
      const part = rotated.subset({ start, stride });
      expect(part.shape[0]).toBe(
        steps(0, 1, 220).filter((i) => start[0] + i * stride[0] < 200).length,
      );
      expect(part.toLatLon(row, column)).toEqual(
        near(rotated.toLatLon(start[0] + row * stride[0], start[1] + column * stride[1]), 9),
      );
    };
    fc.assert(fc.property(pair(-20, 150), pair(1, 7), pair(0, 9), matches), { seed: 3 });
  });

  it("re-centring keeps the shape and the orientation", () => {
    const moved = rotated.recenter({ lat: 45, lon: -80 }, { height: 500, width: 2000 });
    expect(moved.center).toEqual(near({ lat: 45, lon: -80 }));
    expect(moved.affine).toMatchObject(near({ xPerRow: 300, yPerRow: -400, xPerColumn: 1600 }));
    expect(moved.recenter(rotated.center, rotated.pixelSize).equals(rotated)).toBe(true);
  });

  it("come from axes in either order, and from 32-bit floats", () => {
    const grid = GridTransform.fromAxes(rotated.projection, {
      x: [0, 10, 20],
      y: [7, 5],
      rows: "x",
    });
    expect([grid.shape, grid.toXY(2, 1)]).toEqual([[3, 2], { x: 20, y: 5 }]);
    const fine = GridTransform.geographic([0, 1], Float32Array.from(steps(0.005, 0.01, 36000)));
    expect(fine.toLatLon(0, 20000).lon).toBeCloseTo(-159.995, 4);
  });

  it("compare by meaning, and survive JSON", () => {
    expect(GridTransform.fromJSON(JSON.parse(JSON.stringify(rotated))).equals(rotated)).toBe(true);
    expect(
      GridTransform.geographic(steps(-10, 0.5, 41), steps(-190, 0.5, 41)).equals(pacific),
    ).toBe(true);
    expect(rotated.subset({ start: [0.001, 0], shape: rotated.shape }).equals(rotated)).toBe(false);
    expect(rotated.subset({ shape: [200, 299] }).equals(rotated)).toBe(false);
    expect(pacific.describe()).toBe("41 x 41 pixels of 0.5 x 0.5 degrees, Geographic on WGS 84");
  });

  it.for([
    [() => GridTransform.geographic([0, 1, 3], [0, 1]), /lat is not evenly spaced: lat\[1\]/],
    [() => GridTransform.geographic([0], [0, 1]), /lat needs two values/],
    [() => new GridTransform({ ...rotated, shape: [0, 5] }), /shape\[0\]/],
    [() => new GridTransform({ ...rotated, projection: { system: 3 } }), /createProjection/],
    [
      () =>
        new GridTransform({ ...rotated, affine: { ...rotated.affine, xPerRow: 4, yPerRow: 3 } }),
      /one line/,
    ],
    [() => rotated.subset({ stride: [0, 1] }), /stride\[0\]/],
    [() => rotated.subset({ step: [2, 2] }), /unknown option "step"/],
    [() => rotated.subset({ start: [200, 0] }), /beyond the grid/],
    [() => rotated.toLatLon("1", 2), /row must be a number/],
    [() => rotated.recenter({ lat: 0, lon: 0 }, -1), /pixelSize must be above 0/],
    [() => centered({ system: "orthographic" }, { lat: 0, lon: 170 }, [2, 2], 1), /off the map/],
    [() => GridTransform.fromMapInfo({}), /mapinfo/],
  ])("are refused with a reason: %#", ([call, message]) => {
    expect(call).toThrow(message);
  });
});

describe("outline and bounds", () => {
  const allRound = { west: -180, east: 180 };

  it("of geographic grids", () => {
    expect(world.bounds()).toEqual({ south: -90, north: 90, ...allRound });
    expect(world.outline(1)[0]).toEqual({ lat: 90, lon: -0.5 });
    expect(pacific.bounds()).toEqual({ south: -10.25, north: 10.25, west: 169.75, east: -169.75 });
    expect(GridTransform.geographic([0, 1], [178.5, 179.5]).bounds().east).toBe(180);
    expect(pacific.outline(1).map(Object.values)).toEqual([
      [-10.25, 169.75],
      [-10.25, -169.75],
      [10.25, -169.75],
      [10.25, 169.75],
      [-10.25, 169.75],
    ]);
  });

  it("round a pole", () => {
    const grid = centered(
      { system: "azimuthalEquidistant", centerLat: -90 },
      { lat: -90, lon: 0 },
      [20, 20],
      PER_DEGREE,
    );
    expect(grid.bounds()).toEqual(near({ south: -90, north: -90 + 10 * Math.SQRT2, ...allRound }));
  });

  it("from pole to pole", () => {
    const middle = { lat: 0, lon: 0 };
    const over = centered({ system: "azimuthalEquidistant" }, middle, [200, 10], PER_DEGREE);
    expect(over.bounds()).toEqual({ south: -90, north: 90, ...allRound });
    const strip = centered({ system: "equirectangular" }, middle, [180, 10], PER_DEGREE);
    expect(strip.bounds()).toEqual(near({ south: -90, north: 90, west: -5, east: 5 }));
  });

  it("of a grid larger than its map", () => {
    const hammer = centered(
      { system: "hammer", centerLon: 30 },
      { lat: 0, lon: 30 },
      [100, 200],
      2e5,
    );
    expect(hammer.bounds()).toEqual({ south: -90, north: 90, ...allRound });

    const height = 35786000;
    const disc = centered(
      { system: "verticalPerspective", height, centerLon: 140 },
      { lat: 0, lon: 140 },
      [50, 50],
      3e5,
    );
    const reach = (Math.acos(R / (R + height)) * 180) / Math.PI;
    expect(disc.bounds()).toEqual(
      near({ south: -reach, north: reach, west: 140 - reach, east: reach - 220 }, 2),
    );
    for (const place of disc.outline(8)) {
      const { x, y } = disc.projection.forward(place);
      expect(Math.hypot(x, y)).toBeCloseTo(R * Math.sqrt(height / (2 * R + height)), 1);
    }
    const space = disc.subset({ shape: [2, 2] });
    expect([space.outline(), space.bounds().north]).toEqual([[], NaN]);
  });

  it("hold every pixel, with little to spare", () => {
    const { south, north, west, east } = rotated.bounds();
    const { lat, lon } = rotated.coordinates();
    const extremes = (values) => [values.toSorted()[0], values.toSorted().at(-1)];
    const [[minLat, maxLat], [minLon, maxLon]] = [lat, lon].map(extremes);
    for (const spare of [minLat - south, north - maxLat, minLon - west, east - maxLon]) {
      expect(spare).toBeGreaterThan(0);
      expect(spare).toBeLessThan(0.12);
    }
  });
});
