// The places are from cs2cs, of PROJ 9.1.1.
import { createProjection, gridToGeometry } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { DEGREES, openAxes } from "./support/cdl.js";

const METRES = { units: "m" };
const GEOGCS = `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]`;
const projcs = (name, method, parameters, unit = 'UNIT["metre",1]') =>
  `PROJCS["${name}",${GEOGCS},PROJECTION["${method}"],${Object.entries(parameters).map(([key, value]) => `PARAMETER["${key}",${value}]`)},${unit}]`;
const ZONE_11 = { central_meridian: -117, scale_factor: 0.9996, false_easting: 500000 };
const UTM = projcs("UTM 11N", "Transverse_Mercator", ZONE_11);
const WGS84 = { semi_major_axis: 6378137, inverse_flattening: 298.257223563 };
const MERCATOR = {
  grid_mapping_name: "mercator",
  longitude_of_projection_origin: 0,
  standard_parallel: 0,
};

const at = (x, y, step = 30) => ({ x: [x, x + step], y: [y, y - step], xs: METRES });
const inUtm = at(500000, 3800030);
const inGermany = at(1113500, 6446500);

function expectFirst({ info, transform }, lat, lon) {
  expect(info.problem).toBeUndefined();
  expect(transform.toLatLon(0, 0)).toEqual({
    lat: expect.closeTo(lat, 6),
    lon: expect.closeTo(lon, 6),
  });
  expect(transform.closest({ lat, lon })).toEqual({ row: 0, column: 0 });
  expect(createProjection(transform.projection.toJSON()).equals(transform.projection)).toBe(true);
}
const expectRefused = ({ info, transform }, problem) =>
  expect([transform, info.problem]).toEqual([undefined, expect.stringMatching(problem)]);

describe("a coordinate system in text", () => {
  it.each([
    { crs: { spatial_ref: UTM } },
    { crs: { crs_wkt: `COMPD_CS["With heights",${UTM},VERT_CS["Sea"]]` } },
    { crs: { proj4text: "+proj=utm +zone=11 +datum=WGS84 +units=m +no_defs" } },
    { crs: { epsg_code: 32611 }, xs: {} },
    { v: { crs: "+init=epsg:32611" } },
    { global: { proj4: "proj=utm zone=11 ellps=WGS84" } },
    { crs: { spatial_ref: UTM }, x: [500, 500.03], y: [3800.03, 3800], xs: { units: "km" } },
    { crs: { crs_wkt: UTM }, v: { grid_mapping: "other: lat lon crs: x y" } },
  ])("is found: %#", (file) => {
    const variable = openAxes({ ...inUtm, ...file });
    expectFirst(variable, 34.3415733, -117);
    expect([variable.transform.projection.zone, variable.info.datum]).toEqual([11, undefined]);
  });

  it.each([
    projcs("WGS 84 / Pseudo-Mercator", "Mercator_1SP", { scale_factor: 1 }),
    projcs("Tiles", "Mercator_Auxiliary_Sphere", { Auxiliary_Sphere_Type: 0 }),
    "+proj=merc +a=6378137 +b=6378137 +nadgrids=@null",
    "EPSG:3857",
  ])("tells Web Mercator from the true one: %#", (crs_wkt) => {
    expectFirst(
      openAxes({ ...inGermany, crs: { ...MERCATOR, ...WGS84, crs_wkt } }),
      50.00129433,
      10.00274069,
    );
  });

  it("names a datum that is not WGS 84", () => {
    const proj4 = "+proj=utm +zone=11 +datum=NAD27";
    expect(openAxes({ ...inUtm, crs: { proj4 } }).info).toMatchObject({
      crs: proj4,
      datum: "NAD27",
    });
  });

  it.each([
    [UTM.slice(0, -30), /cut short/],
    [projcs("Czech", "Krovak", { azimuth: 30 }), /"Krovak" is not supported/],
    [projcs("Odd", "Transverse_Mercator", { ...ZONE_11, twist: 3 }), /"twist" is not supported/],
    [projcs("Feet", "Transverse_Mercator", ZONE_11, 'UNIT["foot",0.3048]'), /x is in "m", but/],
    ["+proj=utm +zone=11 +datum=WGS84 +axis=wsu", /axis=wsu/],
    ["+proj=sinu +lat_0=5 +R=6371000", /lat_0=5/],
    ["+proj=utm +zone=11", /Earth's size; give it with --crs/],
    [GEOGCS, /in degrees, but the values of x are not/],
  ])("is refused if it cannot be followed: %#", (crs_wkt, problem) => {
    expectRefused(openAxes({ ...inUtm, crs: { crs_wkt } }), problem);
  });

  it("holds far from the meridian of a Transverse Mercator map", () => {
    expectFirst(
      openAxes({ ...at(2.7e6, 4.7e6), crs: { crs_wkt: UTM } }),
      39.54265896,
      -91.53562872,
    );
  });

  it("must agree with the grid mapping, unless the caller settles it", () => {
    const file = { ...inUtm, crs: { ...MERCATOR, ...WGS84, crs_wkt: UTM } };
    expectRefused(openAxes(file), /disagrees with the file's CRS text.*--crs/);
    expectFirst(openAxes(file, { crs: "EPSG:32611" }), 34.3415733, -117);
  });
});

describe("the caller's crs", () => {
  it.each(["WGS84", "wgs 84", "EPSG:4326", "+ellps=WGS84", "+a=6378137 +rf=298.257223563", GEOGCS])(
    "gives the Earth's size: %#",
    (crs) =>
      expectFirst(openAxes({ ...inGermany, crs: MERCATOR }, { crs }), 50.19055765, 10.00274069),
  );

  it("leaves a size that the file gives", () => {
    const file = { ...inGermany, crs: { ...MERCATOR, ...WGS84 } };
    expectFirst(openAxes(file, { crs: "+R=6371229" }), 50.19055765, 10.00274069);
  });

  it.each([
    ["EPSG:2056", /not built in.*projinfo/],
    ["mercator please", /not PROJ text, WKT/],
    ["+proj=krovak +ellps=bessel", /"krovak" is not supported/],
  ])("%j is refused at once", (crs, message) => {
    expect(() => openAxes(inUtm, { crs })).toThrow(message);
  });
});

describe("a prime meridian", () => {
  const longitude_of_prime_meridian = 2.33722917;

  it("moves latitude and longitude grids, their coordinates and their boxes", () => {
    const crs = { grid_mapping_name: "latitude_longitude", longitude_of_prime_meridian };
    const variable = openAxes({ ...DEGREES, x: [0, 1], y: [48, 47], crs });
    expectFirst(variable, 48, 2.33722917);
    expect(variable.coordinates().lon[1]).toBeCloseTo(3.33722917, 9);
    expect([...variable.read({ west: 3, east: 4, south: 46, north: 49 }).data]).toEqual([1, 3]);
  });

  it("moves a map", () => {
    const crs = { ...MERCATOR, ...WGS84, longitude_of_prime_meridian };
    expectFirst(openAxes({ ...inGermany, crs }), 50.19055765, 12.33996986);
  });

  it("with grads that are marked as degrees is refused", () => {
    const crs_wkt = GEOGCS.replace('"degree",0.0174532925199433', '"grad",0.015707963267949');
    const file = { ...DEGREES, x: [10, 11], y: [50, 49], crs: { crs_wkt } };
    expectRefused(openAxes(file), /marked as degrees/);
    expectFirst(openAxes(file, { crs: crs_wkt }), 45, 9);
  });
});

describe("mappings that GCTP lacks", () => {
  const view = {
    grid_mapping_name: "geostationary",
    ...WGS84,
    perspective_point_height: 35786023,
    longitude_of_projection_origin: -75,
  };
  const scan = { x: [-0.08, -0.079], y: [0.1, 0.099], xs: { units: "rad" } };
  const rotated = {
    grid_mapping_name: "rotated_latitude_longitude",
    grid_north_pole_latitude: 39.25,
    grid_north_pole_longitude: -162,
  };
  const turned = { x: [350, 370], y: [12, 2], xs: { units: "degrees" } };
  const europe = {
    grid_mapping_name: "lambert_azimuthal_equal_area",
    ...WGS84,
    latitude_of_projection_origin: 52,
    longitude_of_projection_origin: 10,
  };
  const ease = {
    grid_mapping_name: "lambert_cylindrical_equal_area",
    ...WGS84,
    standard_parallel: 30,
    longitude_of_central_meridian: 0,
  };

  it.each([
    [{ ...scan, crs: { ...view, sweep_angle_axis: "x" } }, 37.05596858, -112.03567586],
    [{ ...scan, crs: { ...view, fixed_angle_axis: "x" } }, 37.19467379, -111.89849089],
    [
      {
        x: [-8e4, -7.9e4],
        y: [1e5, 9.9e4],
        xs: { units: "microradian" },
        crs: { ...view, sweep_angle_axis: "x" },
      },
      37.05596858,
      -112.03567586,
    ],
    [{ ...turned, crs: rotated }, 61.34337577, -2.74360946],
    [{ ...turned, crs: { ...rotated, north_pole_grid_longitude: 10 } }, 57.49409779, -20.50207485],
    [
      {
        ...turned,
        xs: { units: "degrees_east", long_name: "rotated longitude" },
        ys: { units: "degrees_north", long_name: "rotated latitude" },
        crs: rotated,
      },
      61.34337577,
      -2.74360946,
    ],
    [{ ...at(-1.5e6, 2e6), crs: europe }, 66.47226314, -25.1634953],
    [{ ...at(-1.5e7, 7e6), crs: ease }, 72.51124515, -155.46251717],
  ])("are placed as PROJ places them: %#", (file, lat, lon) => {
    expectFirst(openAxes(file), lat, lon);
  });

  it("have no place in space, nor a pixel for the far side", () => {
    const crs = { ...view, sweep_angle_axis: "x" };
    const { transform } = openAxes({ ...scan, x: [-0.15, 0, 0.15], y: [0.15, 0, -0.15], crs });
    expect(transform.toLatLon(0, 0).lat).toBeNaN();
    expect(transform.contains({ lat: 0, lon: 105 })).toBe(false);
    expectRefused(openAxes({ ...scan, crs: view }), /sweep_angle_axis/);
  });

  it("cover a rotated footprint, not the box round it", () => {
    const { transform } = openAxes({ ...turned, crs: rotated });
    const { south, west } = transform.bounds();
    const footprint = gridToGeometry(transform);
    expect(footprint.contains(transform.center)).toBe(true);
    expect(footprint.contains({ lat: south + 0.1, lon: west + 0.1 })).toBe(false);
  });
});
