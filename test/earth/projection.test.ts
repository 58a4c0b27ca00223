import { dirname } from "node:path";
import { inspect } from "node:util";
import fc from "fast-check";
import {
  PROJECTION_SYSTEMS,
  SPHEROIDS,
  createProjection,
  findSpheroid,
  getSpheroid,
  normalizeLongitude,
  packAngle,
  unpackAngle,
} from "misr-bindgen/earth";
import * as gctp from "misr-bindgen/gctp";
import { afterEach, describe, expect, it, vi } from "vitest";
import { gap, params, reference, thrownBy, writeTable } from "../support/gctp.js";

const R = 6370997;
const offsets = { falseEasting: 1000, falseNorthing: 2000 };
const NOWHERE = { lat: NaN, lon: NaN };

describe("named parameters", () => {
  const cone = { standardParallel1: 29.5, standardParallel2: 45.5, centerLon: -96, centerLat: 23 };
  const center = { centerLon: -100, centerLat: 40, ...offsets };
  const twoPoints = { lon1: -110, lat1: 30, lon2: -90, lat2: 50 };
  it.for([
    ["UTM south", { system: "utm", zone: -34 }],
    ["UTM south", { system: 1, spheroid: 12, params: params({ 0: 21e6, 1: -30e6 }) }],
    [
      "UTM",
      {
        system: "UTM",
        zone: 12,
        spheroid: { semiMajor: 6378137, inverseFlattening: 298.257223563 },
      },
    ],
    ["ALBERS", { system: "albers", ...cone, ...offsets }],
    ["EQUIDC", { system: "Equidistant Conic", spheroid: "wgs84", ...cone, ...offsets }],
    ["MERCAT", { system: "mercator", centerLon: 10, trueScaleLat: 20 }],
    ["PS south", { system: "polarStereographic", trueScaleLat: -71 }],
    ["TM", { system: "transverseMercator", scaleFactor: 0.9996, ...center }],
    ["GVNSP", { system: "verticalPerspective", height: 35786000, ...center }],
    [
      "HOM azimuth",
      { system: "hotineObliqueMercator", scaleFactor: 0.9996, azimuth: 30, ...center },
    ],
    ["HOM two points", { system: "HOM", scaleFactor: 0.9996, centerLat: 40, ...twoPoints }],
    ["SOM MISR path 37 early blocks", { system: "spaceObliqueMercator", misrPath: 37 }],
    ["SOM Landsat 5 path 37", { system: "spaceObliqueMercator", satellite: 5, path: 37 }],
    ["ALASKA", { system: "alaskaConformal" }],
    ["HAMMER", { system: "hammer", spheroid: { radius: R }, centerLon: 10, ...offsets }],
    ["OBEQA", { system: "oblatedEqualArea", shapeM: 2, shapeN: 1.5, angle: 20, ...center }],
  ])("give PROJ's answers for %s", ([name, options]) => {
    for (const place of reference(name).points) {
      expect(gap(createProjection(options).forward(place), place.proj)).toBeLessThan(0.01);
    }
  });

  it.for([
    [undefined, /options must be an object/],
    [{ system: 31 }, /no projection system 31.*27 hammer/],
    [{ system: "hamer" }, /no projection system 'hamer'/],
    [{ system: "hammer", centreLon: 10 }, /cannot take centreLon.*centerLon/],
    [{ system: "hammer", centerLon: "10" }, /centerLon must be a number/],
    [{ system: "hammer", params: params(), centerLon: 10 }, /not both/],
    [{ system: "hammer", params: [0, 0] }, /15 values/],
    [{ system: "hammer", params: params({ 4: 96.5 }) }, /params\[4\] \(centerLon\).*DDDMMMSSS/],
    [{ system: "hammer", params: params({ 6: NaN }) }, /params\[6\] must be finite/],
    [{ system: "lambertAzimuthal", spheroid: "WGS 84" }, /only for a sphere/],
    [{ system: "orthographic", centerLat: 91 }, /centerLat must be from -90 to 90/],
    [{ system: "albers" }, /needs standardParallel1/],
    [{ system: "albers", standardParallel1: 30, standardParallel2: -30 }, /no cone/],
    [{ system: "mercator", spheroid: 31 }, /no spheroid 31/],
    [{ system: "mercator", spheroid: "Mars" }, /no spheroid 'Mars'.*WGS 84/],
    [{ system: "mercator", spheroid: { semiMajor: 6378137, semiMinor: 298.257 } }, /semi-minor/],
    [{ system: "mercator", trueScaleLat: 90 }, /cannot be a pole/],
    [{ system: "utm" }, /UTM zone/],
    [{ system: 1, zone: 0, params: params() }, /UTM zone/],
    [{ system: 11, spheroid: 12, centerLat: 90 }, /only for a sphere/],
    [{ system: "utm", zone: 61 }, /UTM zone/],
    [{ system: "transverseMercator", params: params() }, /scaleFactor.*above 0/],
    [{ system: "spaceObliqueMercator", misrPath: 234 }, /1 to 233/],
    [{ system: "spaceObliqueMercator", misrPath: 1, period: 90 }, /misrPath sets period/],
  ])("that are bad throw: %j", ([options, message]) => {
    expect(() => createProjection(options)).toThrow(message);
  });
});

it("knows the same systems and spheroids as GCTP", () => {
  for (const { constant, code } of PROJECTION_SYSTEMS) expect(gctp[constant]).toBe(code);
  expect(SPHEROIDS).toHaveLength(gctp.SPHDCT);
  for (const spheroid of SPHEROIDS) {
    const { rMajor, rMinor } = gctp.sphdz(spheroid.code, params());
    expect([spheroid.semiMajor, spheroid.semiMinor]).toEqual([rMajor, rMinor]);
    expect(getSpheroid(spheroid.name.toUpperCase())).toBe(spheroid);
  }
  expect(findSpheroid(6378137, 6356752.3142).name).toBe("WGS 84");
  expect(findSpheroid(6371000, 6371000)).toBeUndefined();
});

it("reads the axes from the parameters as GCTP does", () => {
  for (const given of [
    { 0: 6378137, 1: -0.006694348 },
    { 0: 6.4e6, 1: 6.3e6 },
    { 0: 6.4e6 },
    { 1: 1 },
    {},
  ]) {
    const { spheroid } = createProjection({ system: 5, spheroid: -1, params: params(given) });
    const { rMajor, rMinor } = gctp.sphdz(-1, params(given));
    expect([spheroid.semiMajor, spheroid.semiMinor]).toEqual([rMajor, rMinor]);
  }
});

it("packs angles as GCTP reads them", () => {
  expect([29.5, -0.1, 360].map(packAngle)).toEqual([29030000, -6000, 360e6]);
  const agrees = (degrees) => {
    expect(gctp.paksz(packAngle(degrees))).toBeCloseTo(degrees, 10);
    expect(unpackAngle(packAngle(degrees))).toBeCloseTo(degrees, 10);
  };
  fc.assert(fc.property(fc.double({ min: -360, max: 360, noNaN: true }), agrees), { seed: 1 });
  expect([180, -180, 540, 359, -190].map(normalizeLongitude)).toEqual([-180, -180, -180, -1, 170]);
});

describe("points", () => {
  const hammer = createProjection({ system: "hammer" });

  it("are NaN off the map and in an interruption", () => {
    expect(hammer.inverse({ x: 1.7e7, y: 8e6 })).toEqual(NOWHERE);
    expect(hammer.forward({ lat: 91, lon: 0 })).toEqual({ x: NaN, y: NaN });
    expect(createProjection({ system: "goodeHomolosine" }).inverse({ x: -4.4e6, y: 8e6 })).toEqual(
      NOWHERE,
    );
    expect(createProjection({ system: "orthographic" }).forward({ lat: 0, lon: 120 }).x).toBeNaN();
    expect(
      createProjection({ system: "alaskaConformal" }).forward({ lat: -30, lon: 20 }).x,
    ).toBeNaN();
    expect(createProjection({ system: "wagnerIV" }).forward(NOWHERE).x).toBeNaN();
  });

  it.for([16, 17, 18, 19, 21, 24, 25, 26, 27, 28, 29])(
    "reach the poles and edges of world map %i",
    (system) => {
      const map = createProjection({ system });
      for (const lat of [-90, -40, 0, 60, 90]) {
        for (const lon of [-180, 0, 180]) {
          expect(map.inverse(map.forward({ lat, lon })).lat, `${lat}, ${lon}`).toBeCloseTo(lat, 5);
        }
      }
    },
  );

  it("keep both edges of a world map", () => {
    expect(hammer.forward({ lat: 0, lon: 180 }).x).toBeCloseTo(2 * Math.SQRT2 * R, 1);
    expect(hammer.forward({ lat: 0, lon: -180 }).x).toBeCloseTo(-2 * Math.SQRT2 * R, 1);
  });

  it("must be numbers", () => {
    expect(() => hammer.forward({ latitude: 1, lon: 2 })).toThrow(
      "lat must be a number, not undefined",
    );
    expect(() => hammer.inverse(null)).toThrow(TypeError);
  });

  it("go in arrays as they go alone, in place if asked", () => {
    const [lat, lon] = [Float64Array.of(10, 95, -40), Float64Array.of(20, 0, 200)];
    const alone = [0, 1, 2].map((i) => hammer.forward({ lat: lat[i], lon: lon[i] }));
    const { x, y } = hammer.forwardArray(lat, lon, { x: lat, y: lon });
    expect(x).toBe(lat);
    expect([0, 1, 2].map((i) => ({ x: x[i], y: y[i] }))).toEqual(alone);
    const back = hammer.inverseArray([...x], y);
    expect([...back.lon]).toEqual([expect.closeTo(20, 6), NaN, expect.closeTo(-160, 6)]);
    expect(Error.stackTraceLimit).toBeGreaterThan(0);
  });

  it("in arrays are checked before any is written", () => {
    const x = Float64Array.of(7, 7);
    expect(() => hammer.forwardArray([1, 2], [1], { x })).toThrow(
      "lat has 2 values, but lon has 1",
    );
    expect(() => hammer.forwardArray([1, "2"], [1, 2], { x })).toThrow("lat[1] must be a number");
    expect(() => hammer.forwardArray([1], [1], { x })).toThrow("Float64Array of 1");
    expect(() => hammer.forwardArray([1, 2], [1, 2], { x, y: x })).toThrow("an output array each");
    expect([...x]).toEqual([7, 7]);
  });
});

it("compares by meaning, to a relative 1e-10", () => {
  const mercator = (more) => createProjection({ system: "mercator", centerLon: -100, ...more });
  expect(mercator().equals(mercator({ centerLon: 260 }))).toBe(true);
  expect(mercator().equals(mercator({ centerLon: -100.000000001 }))).toBe(true);
  expect(mercator().equals(mercator({ centerLon: -100.000001 }))).toBe(false);
  expect(mercator().equals(mercator({ spheroid: "Clarke 1866" }))).toBe(false);
  expect(mercator().equals(createProjection({ system: "miller", centerLon: -100 }))).toBe(false);
  expect(mercator().equals(null)).toBe(false);
});

it("describes itself", () => {
  const mercator = createProjection({ system: "mercator", centerLon: 10, trueScaleLat: 20 });
  expect(mercator.describe()).toBe("Mercator on WGS 84: trueScaleLat 20, centerLon 10");
  expect(mercator.toProjString()).toBe("+proj=merc +lat_ts=20 +lon_0=10 +ellps=WGS84");
  expect(mercator.params).toEqual(reference("MERCAT").params);
  expect(inspect(createProjection({ system: 24 }))).toContain("sphere of radius 6370997 m");
});

it("says where the map is torn", () => {
  const crosses = (options, lat, from, to) =>
    createProjection(options).crossesCut({ lat, lon: from }, { lat, lon: to });
  expect(crosses({ system: "hammer", centerLon: 10 }, 0, -171, -169)).toBe(true);
  expect(crosses({ system: "hammer", centerLon: 10 }, 0, 179, -179)).toBe(false);
  expect(crosses({ system: "hammer", centerLon: 10 }, 0, 9, 11)).toBe(false);
  for (const system of ["goodeHomolosine", "interruptedMollweide"]) {
    const map = createProjection({ system });
    for (const lat of [-50, 50]) {
      for (let lon = -179.5; lon < 180; lon++) {
        const [from, to] = [
          { lat, lon },
          { lat, lon: lon + 1 },
        ];
        expect(map.crossesCut(from, to)).toBe(
          Math.abs(map.forward(to).x - map.forward(from).x) > 3e5,
        );
      }
    }
  }
});

describe("State Plane", () => {
  afterEach(() => vi.unstubAllEnvs());
  const zone = (code, nad83) =>
    createProjection({ system: "statePlane", zone: code, tables: { nad83 } });

  it.for([false, true])("reads a table whose bytes are swapped: %s", (swapped) => {
    for (const name of ["SPCS NAD83 Arizona Central", "SPCS NAD83 California 6"]) {
      const projection = zone(reference(name).zone, writeTable({ swapped }));
      for (const place of reference(name).points) {
        expect(gap(projection.forward(place), place.proj)).toBeLessThan(0.001);
      }
    }
  });

  it("finds the tables through GCTP_STATE_PLANE_DIR", () => {
    vi.stubEnv("GCTP_STATE_PLANE_DIR", dirname(writeTable()));
    expect(zone(202).describe()).toBe(
      "State Plane Coordinates zone 202 (ARIZONA CENTRAL) on GRS 1980",
    );
  });

  it("says what is missing", () => {
    vi.stubEnv("GCTP_STATE_PLANE_DIR", "");
    expect(() => zone(202)).toThrow(/needs GCTP's table nad83sp.*tables\.nad83/);
    expect(thrownBy(() => zone(202, `${writeTable()}.missing`)).code).toBe("ENOENT");
    expect(() => zone(9999, writeTable())).toThrow("NAD83 has no State Plane zone 9999");
    expect(() => zone(101, writeTable())).toThrow(/record is empty/);
    expect(() => createProjection({ system: 2, zone: 202, spheroid: 12 })).toThrow(/NAD27.*NAD83/);
  });
});
