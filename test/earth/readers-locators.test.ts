import { GridTransform, createProjection, openReader } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { ncgen } from "../netcdf/ncgen.js";
import { caseCount, seedOr } from "../support/effort.js";
import { DEGREES, meshFile, openAxes, steps } from "./support/cdl.js";
import { failure, seededRandom } from "./support/reading.js";

const near = (values, digits = 6) =>
  Object.fromEntries(Object.entries(values).map(([key, v]) => [key, expect.closeTo(v, digits)]));
const openMesh = (...args) => openReader(meshFile(...args)).variable("v");
const box = (west, east) => ({ west, east, south: 0, north: 10 });

describe("a seam that is repeated", () => {
  const columns = (variable, west, east) => {
    const { data, shape, transform } = variable.read(box(west, east));
    const { lon } = variable.coordinates(box(west, east));
    expect([...transform.coordinates().lon]).toEqual([...lon]);
    return [...data.subarray(0, shape[1])];
  };
  it.each([
    [steps(-180, 60, 7), 120, 179, [5]],
    [steps(-180, 60, 7), 120, 180, [5, 6]],
    [steps(-180, 60, 7), -180, -120, [0, 1]],
    [steps(-180, 60, 7), 120, -120, [5, 6, 1]],
    [steps(-180, 60, 7), 170, 180, [6]],
    [steps(-180, 60, 7), -180, 180, [0, 1, 2, 3, 4, 5, 6]],
    [steps(0, 60, 7), -60, 60, [5, 6, 1]],
    [steps(0, 60, 7), 0, 60, [0, 1]],
    [steps(360, -60, 7), -60, 60, [5, 6, 1]],
    [steps(0, 60, 8), -60, 120, [5, 6, 7, 2]],
    [steps(0, 60, 6), -60, 60, [5, 0, 1]],
  ])("of %j gives %d to %d the columns %j", (x, west, east, expected) => {
    expect(columns(openAxes({ ...DEGREES, x, y: [10, 0] }), west, east)).toEqual(expected);
  });
});

describe("coordinates' units", () => {
  const first = (units) =>
    openAxes({
      ...{ x: [1, 1.25], y: [0.75, 0.5] },
      xs: { standard_name: "longitude", units },
      ys: { standard_name: "latitude", units },
    });
  it.each([
    ["radians", 180 / Math.PI],
    ["rad", 180 / Math.PI],
    ["1e-3 rad", 0.18 / Math.PI],
    ["0.01 degree", 0.01],
    ["degrees", 1],
    ["Decimal Degrees", 1],
  ])("may be %s", (units, factor) => {
    const place = near({ lat: 0.75 * factor, lon: factor }, 10);
    const { lat, lon } = first(units).coordinates();
    expect([first(units).transform.toLatLon(0, 0), { lat: lat[0], lon: lon[0] }]).toEqual([
      place,
      place,
    ]);
  });

  it("may count westward, but cannot be lengths", () => {
    const west = openAxes({ ...DEGREES, xs: { units: "degrees_west" }, x: [70, 71], y: [1, 0] });
    expect(west.transform.toLatLon(0, 1).lon).toBe(-71);
    expect(() => first("km").coordinates()).toThrow(failure("NO_COORDINATES", /no angle/));
  });
});

it.each([
  ["v:valid_range = 0s, 255s;", [1, 127, 128, 200]],
  ["v:valid_min = 0; v:valid_max = 150;", [1, 127, 128, NaN]],
  ["v:valid_range = 0b, -1b; v:_FillValue = -56b;", [1, 127, 128, NaN]],
  ["v:valid_range = 0s, 255s; v:scale_factor = 0.5;", [0.5, 63.5, 64, 100]],
  ["v:valid_range = -128s, 127s;", [1, 127, -128, -56]],
  ['v:valid_range = 0s, 255s; v:_Unsigned = "false";', [1, 127, NaN, NaN]],
  ["v:valid_range = 0., 200.; v:scale_factor = 0.5; v:add_offset = 100.;", [100.5, 163.5, 36, 72]],
])("bytes with %s are %j", (attributes, expected) => {
  const file = ncgen(`dimensions: y = 2; x = 2; variables: byte v(y, x); ${attributes}
    data: v = 1, 127, -128, -56;`);
  const { data } = openReader(file).variable("v").read(undefined, { values: "physical" });
  expect([...data]).toEqual(expected);
});

describe("uneven axes", () => {
  const open = () => openAxes({ ...DEGREES, x: [0, 60, 180, 280], y: [80, 30, 20, -70] });

  it("have pixels that meet halfway, go round the globe and reach the poles", () => {
    const [grid, locator] = [open().cachedGrid(), open().locator()];
    const at = (lat, lon) => grid.at({ lat, lon });
    expect([at(56, 29), at(54, 31), at(24, -41), at(24, -39), at(-90, 121)]).toEqual([
      0, 5, 11, 8, 14,
    ]);
    expect(locator.toRowColumn({ lat: 27.5, lon: 90 })).toEqual({ row: 1.25, column: 1.25 });
    expect(locator.toLatLon(1.25, 2.5)).toEqual({ lat: 27.5, lon: -130 });
    expect(locator.bounds()).toEqual({ south: -90, north: 90, west: -180, east: 180 });
  });

  it("place a window that crosses their seam", () => {
    const region = { south: 15, north: 35, west: -90, east: 70 };
    const locator = open().locator(region);
    expect([...open().read(region).data]).toEqual([7, 4, 5, 11, 8, 9]);
    expect(locator.toRowColumn({ lat: 20, lon: 60 })).toEqual({ row: 1, column: 2 });
    expect(locator.toLatLon(0, 1)).toEqual({ lat: 30, lon: 0 });
    expect(locator.bounds()).toEqual(near({ south: -25, north: 55, west: -130, east: 120 }));
  });

  it("may be in a projection", () => {
    const [x, y] = [
      [500_000, 500_030, 500_100],
      [3_800_030, 3_800_000],
    ];
    const variable = openAxes({ x, y, crs: { epsg_code: "EPSG:32611" } });
    const { lat, lon } = variable.coordinates();
    // From gdaltransform.
    expect({ lat: lat[0], lon: lon[0] }).toEqual(near({ lat: 34.3415733, lon: -117 }));
    expect(variable.cachedGrid().at({ lat: lat[5], lon: lon[5] })).toBe(5);
  });

  it("are refused if they turn back", () => {
    const variable = openAxes({ ...DEGREES, x: [0, 1], y: [1, 3, 2] });
    expect(() => variable.locator()).toThrow(failure("NO_COORDINATES", /neither rises nor falls/));
    expect([...variable.coordinates().lat]).toEqual([1, 1, 3, 3, 2, 2]);
  });
});

describe("two-dimensional coordinates", () => {
  const shape = [21, 30];
  const centered = (options, lat, lon) =>
    GridTransform.centered({
      projection: createProjection(options),
      center: { lat, lon },
      shape,
      pixelSize: 20e3,
    });
  const skewed = new GridTransform({
    projection: createProjection({ system: "lambertAzimuthal", centerLat: -40 }),
    shape,
    affine: { x0: 0, y0: 0, xPerRow: 9e3, yPerRow: 1e3, xPerColumn: 4e3, yPerColumn: 0 },
  });

  it.each([
    ["over a pole", centered({ system: "polarStereographic", trueScaleLat: 70 }, 89.5, 30)],
    ["across the antimeridian", centered({ system: "utm", zone: 60 }, 60, 179.5)],
    ["of skewed pixels", skewed],
  ])("%s are searched as their projection would be", (_, exact) => {
    const locator = openMesh(shape, (row, column) => exact.toLatLon(row, column)).locator();
    const random = seededRandom(seedOr(19));
    for (let n = 0; n < caseCount(300); n++) {
      const [row, column] = shape.map((size) => random() * (size + 4) - 2.5);
      const place = exact.toLatLon(row, column);
      const margin = Math.min(row, column, shape[0] - 1 - row, shape[1] - 1 - column) + 0.5;
      if (margin < -0.02) expect(locator.toRowColumn(place).row).toBeNaN();
      if (margin < 0.02) continue;
      expect(locator.toRowColumn(place)).toEqual(near({ row, column }, 2));
      expect(exact.toRowColumn(locator.toLatLon(row, column))).toEqual(near({ row, column }, 2));
    }
    expect(locator.bounds()).toEqual(near(exact.bounds(), 2));
  });

  it("leave out pixels with no coordinates, and the gap between two scans", () => {
    const grid = openMesh([6, 4], (row, column) =>
      row === 1 && column === 1
        ? { lat: NaN, lon: NaN }
        : { lat: row < 3 ? row : row + 20, lon: column },
    ).cachedGrid();
    const at = (lat, lon) => grid.at({ lat, lon });
    expect([at(1, 1), at(1, 1.6), at(2.4, 3), at(5, 3), at(20, 0), at(22.6, 0)]).toEqual([
      undefined,
      6,
      11,
      undefined,
      undefined,
      12,
    ]);
  });

  it("have no crack where they close round the globe", () => {
    const variable = openMesh([5, 12], (row, column) => ({ lat: 20 * row - 40, lon: 30 * column }));
    const grid = variable.cachedGrid();
    const found = steps(-19.95, 0.1, 100).map((lon) => grid.at({ lat: 20, lon }));
    expect(found).toEqual([...Array(50).fill(47), ...Array(50).fill(36)]);
    expect(variable.locator().bounds()).toMatchObject({ west: -180, east: 180 });
  });

  it("may follow a single time, as weather models write them", () => {
    const file = ncgen(`dimensions: t = 1; j = 2; i = 2;
      variables: float XLAT(t, j, i), XLONG(t, j, i), v(t, j, i); v:coordinates = "XLONG XLAT";
        XLAT:units = "degree_north"; XLONG:units = "degree_east";
      data: XLAT = 40, 40.1, 41, 41.1; XLONG = 5, 6, 5.1, 6.1; v = 0, 1, 2, 3;`);
    expect(openReader(file).variable("v").cachedGrid().at({ lat: 40.9, lon: 5.2 })).toBe(2);
  });
});
