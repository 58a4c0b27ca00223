import { rmSync, writeFileSync } from "node:fs";
import * as gctp from "misr-bindgen/gctp";
import { describe, expect, it } from "vitest";
import {
  DEGREE,
  gap,
  params,
  reference,
  references,
  thrownBy,
  writeTable,
} from "../support/gctp.js";

const R = 6370997;
const QUARTER = Math.PI / 2;
const forward = (code, given, spheroid = 19, zone = 0) =>
  gctp.forInit(code, zone, params(given), spheroid, null, null);
const inverse = (code, given, spheroid = 19, zone = 0) =>
  gctp.invInit(code, zone, params(given), spheroid, null, null);
const mapped = references.filter(({ code }) => code !== 0 && code !== 2);
const setUp = (init, entry) =>
  init(entry.code, entry.zone, entry.params, entry.spheroid, null, null);

describe("points", () => {
  it.for(mapped)("$name refuses what is not a place or a point", (entry) => {
    for (const lat of [NaN, Infinity, 1.571, -45, 1e20]) {
      expect(() => setUp(gctp.forInit, entry)(0.1, lat)).toThrow(/lat.*radians/);
    }
    for (const lon of [NaN, -Infinity, 1e15]) {
      expect(() => setUp(gctp.forInit, entry)(lon, 0.1)).toThrow(/lon.*radians/);
    }
    expect(() => setUp(gctp.forInit, entry)("1", 0.1)).toThrow(TypeError);
    expect(() => setUp(gctp.invInit, entry)(NaN, NaN)).toThrow(RangeError);
    expect(() => setUp(gctp.invInit, entry)(1e20, 1e20)).toThrow(/map|converge|interruption/);
  });

  it("guards the projections' own functions too", () => {
    gctp.wivforint(R, 0, 0, 0);
    gctp.imolwforint(R);
    gctp.robinvint(R, 0, 0, 0);
    gctp.haminvint(R, 0, 0, 0);
    expect(() => gctp.wivfor(0, NaN)).toThrow(RangeError);
    expect(() => gctp.imolwfor(0, Infinity)).toThrow(RangeError);
    expect(() => gctp.robinv(NaN, NaN)).toThrow(RangeError);
    expect(thrownBy(() => gctp.robinv(1e20, 1e20)).code).toBe("GCTP_OFF_MAP");
    expect(thrownBy(() => gctp.haminv(1.7e7, 8e6)).code).toBe("GCTP_OFF_MAP");
  });

  it.for([
    ["beside Sinusoidal", () => inverse(gctp.SNSOID)(1.9e7, 8e6)],
    ["above Mollweide", () => inverse(gctp.MOLL)(0, 1e7)],
    ["far above Robinson", () => inverse(gctp.ROBIN)(0, 1e13)],
    ["above Miller", () => inverse(gctp.MILLER)(0, 2e7)],
    ["outside Van der Grinten", () => inverse(gctp.VGRINT)(1.9e7, 1.9e7)],
    ["beyond UTM's pole", () => inverse(gctp.UTM, {}, 12, 12)(5e5, 1.001e7)],
    ["in the cone's gap", () => inverse(gctp.LAMCC, { 2: 30e6, 3: 45e6 }, 12)(0, 3e7)],
    ["at Polar Stereographic's other pole", () => forward(gctp.PS, { 5: 70e6 }, 12)(0, -QUARTER)],
    ["on Gnomonic's horizon", () => forward(gctp.GNOMON)(QUARTER, 0)],
    [
      "opposite Lambert's centre",
      () => forward(gctp.LAMAZ, { 5: 33e6 })(Math.PI, -33 * DEGREE + 1e-8),
    ],
    ["far from UTM's meridian", () => forward(gctp.UTM, {}, 12, 31)(1.5, 0.3)],
  ])("refuses a point %s, where C reports success", ([, call]) => {
    expect(thrownBy(call).code).toBe("GCTP_OFF_MAP");
  });

  it("takes the interrupted maps' longitudes in any range", () => {
    for (const name of ["GOOD", "IMOLL"]) {
      const { lon, lat, gctp: expected } = reference(name).points[1];
      const point = setUp(gctp.forInit, reference(name))((lon + 360) * DEGREE, lat * DEGREE);
      expect(gap(point, expected)).toBeLessThan(1e-6);
    }
  });

  it("is right near Mollweide's poles, where C's iteration can cycle for ever", () => {
    // In C the first two hang Interrupted Mollweide.
    for (const lat of [1.5707469377985404, 1.5707884550820996, QUARTER - 1e-7, QUARTER - 9e-4]) {
      // The cap's area fixes the auxiliary angle: d - sin d = π (1 - sin lat).
      const area = 2 * Math.PI * Math.sin((QUARTER - lat) / 2) ** 2;
      let d = 0;
      for (let step = 0; step < 20; step++)
        d = Math.cbrt((6 * area) / (1 - d ** 2 / 20 + d ** 4 / 840));
      const [east, y] = [
        ((2 * Math.SQRT2) / Math.PI) * R * Math.sin(d / 2),
        Math.SQRT2 * R * Math.cos(d / 2),
      ];
      expect(gap(forward(gctp.MOLL)(1, -lat), [east, -y])).toBeLessThan(0.001);
      const lobe = forward(gctp.IMOLL);
      expect(lobe(1.5, lat).x - lobe(0.5, lat).x).toBeCloseTo(east, 3);
    }
  });

  it("is right near Van der Grinten's centre, where C is off by 20,000 km", () => {
    // The scale is true at the centre.
    expect(gap(forward(gctp.VGRINT)(1e-8, 1e-7), [1e-8 * R, 1e-7 * R])).toBeLessThan(1e-6);
    expect(gap(forward(gctp.VGRINT)(1e-4, -1e-5), [1e-4 * R, -1e-5 * R])).toBeLessThan(1e-4);
  });

  it("finds the places that C's inverses lose", () => {
    expect(inverse(gctp.MOLL)(0, -Math.SQRT2 * R).lat).toBeCloseTo(-QUARTER, 6);
    expect(inverse(gctp.WAGVII)(0, 0)).toEqual({ lon: 0, lat: 0 });
    expect(inverse(gctp.SNSOID)(0, R * QUARTER + 1e-8).lat).toBe(QUARTER);
    expect(inverse(gctp.EQRECT)(R, -R * QUARTER - 1e-8)).toEqual({ lon: 1, lat: -QUARTER });
    const { x, y } = forward(gctp.POLYC, {}, 12)(2.8, 1.1);
    const { lon, lat } = inverse(gctp.POLYC, {}, 12)(x, y);
    expect(Math.hypot(lon - 2.8, lat - 1.1)).toBeLessThan(1e-10);
  });

  it("puts Oblated Equal Area's centre at the origin at every latitude", () => {
    for (let lat = -89; lat < 90; lat++) {
      const point = forward(gctp.OBEQA, { 2: 2, 3: 1.5, 5: lat * 1e6 })(0, lat * DEGREE);
      expect(gap(point, [0, 0])).toBeLessThan(0.2);
    }
  });

  it("has a UTM zone for every longitude", () => {
    expect([-180, 179.9, 180, 249, -471].map((lon) => gctp.calcUtmZone(lon))).toEqual([
      1, 60, 1, 12, 12,
    ]);
  });
});

// The expected points are PROJ's.
it.for([
  [gctp.LAMCC, { 2: 2e6, 3: 37e6, 5: 90e6 }, [10, 20], [997663.087434, -16825955.136422]],
  [gctp.LAMCC, { 2: -9e6, 3: -20e6, 5: -90e6 }, [10, -20], [1046136.776129, 23886273.356358]],
  [gctp.HOM, { 2: 1, 3: 85e6, 5: -50e6, 12: 1 }, [-12, -50], [-856651.383488, -68991.192452]],
  [
    gctp.HOM,
    { 2: 1, 5: -50e6, 8: -20e6, 9: -49e6, 10: 30e6, 11: -46e6 },
    [-12, -50],
    [-1522652.312144, -221878.164169],
  ],
  [
    gctp.HOM,
    { 2: 1, 5: -50e6, 8: -20e6, 9: -49e6, 10: 30e6, 11: -46e6 },
    [12, -50],
    [176573.549425, -2904.43735],
  ],
])(
  "places cones from a pole and southern oblique maps rightly: %#",
  ([code, given, [lon, lat], expected]) => {
    expect(gap(forward(code, given, 12)(lon * DEGREE, lat * DEGREE), expected)).toBeLessThan(0.001);
    const found = inverse(code, given, 12)(...expected);
    expect(Math.hypot(found.lon / DEGREE - lon, found.lat / DEGREE - lat)).toBeLessThan(1e-8);
  },
);

describe("Transverse Mercator on a sphere", () => {
  it("keeps its false offsets", () => {
    // From PROJ: +proj=tmerc +R=6370997 +k=0.9996 +lon_0=-100 +lat_0=40 +x_0=1000 +y_0=2000
    const expected = [4455453.678692, -7268766.114481];
    const given = reference("TM").params;
    expect(gap(forward(gctp.TM, given)(-60 * DEGREE, -20 * DEGREE), expected)).toBeLessThan(1e-4);
    expect(inverse(gctp.TM, given)(...expected).lat / DEGREE).toBeCloseTo(-20, 8);
    expect(gap(forward(gctp.UTM, {}, 19, -31)(3 * DEGREE, 0), [5e5, 1e7])).toBeLessThan(1e-6);
  });

  it("does not turn later ellipsoids into spheres", () => {
    gctp.utmforint(R, R, 0.9996, 12);
    gctp.tminvint(R, R, 1, 0, 0, 0, 0);
    forward(gctp.UTM, {}, 19, 12);
    inverse(gctp.TM, { 2: 1 });
    const [utm, tm] = [reference("UTM"), reference("TM")];
    const { lon, lat, gctp: expected } = utm.points[1];
    expect(gap(setUp(gctp.forInit, utm)(lon * DEGREE, lat * DEGREE), expected)).toBeLessThan(1e-6);
    const found = setUp(gctp.invInit, tm)(...tm.points[1].gctp);
    expect(found.lat / DEGREE).toBeCloseTo(tm.points[1].gctpInverse[1], 10);
  });
});

describe("parameters", () => {
  it.for([
    [() => forward(gctp.GEO), /no function/],
    [() => inverse(31), /no function/],
    [() => forward(gctp.USDEF), /from 1 to 30, not 99/],
    [
      () => gctp.gctp([0, 0], 31, 0, params(), 2, 12, 3, "", 3, "", 0, 0, params(), 4, 12, "", ""),
      /no function/,
    ],
    [() => forward(gctp.MERCAT, {}, 31), /Clarke 1866/],
    [() => forward(gctp.UTM, { 0: 6378137, 1: 6356752 }, -1, 12), /Clarke 1866/],
    [() => forward(gctp.UTM, {}, 12, 2 ** 32 + 12), /32 bits/],
    [() => forward(gctp.HAMMER, { 4: NaN }), /outparm\[4\]/],
    [() => gctp.forInit(gctp.HAMMER, 0, [0, 0], 19, null, null), /15/],
    [() => forward(gctp.LAMAZ, { 5: 95e6 }), /95 degrees/],
    [() => forward(gctp.LAMAZ, { 0: 1e13 }, -1), /radius/],
    [() => gctp.hamforint(0, 0, 0, 0), /radius/],
    [() => gctp.lamazforint(R, 0, 40, 0, 0), /beyond the pole/],
    [() => gctp.merforint(6356752, 6378137, 0, 0, 0, 0), /semi-minor/],
    [() => gctp.tminvint(R, R - 10, 1, 0, 0, 0, 0), /sphere/],
    [() => forward(gctp.TM, {}, 12), /scale factor/],
    [() => forward(gctp.MERCAT, { 5: 90e6 }, 12), /true scale/],
    [() => forward(gctp.LAMCC, { 2: 90e6, 3: 90e6 }, 12), /standard parallel/],
    [() => forward(gctp.EQUIDC, {}, 12), /equator/],
    [() => forward(gctp.GVNSP), /height/],
    [() => forward(gctp.HOM, { 2: 1, 3: 150e6, 5: 40e6, 12: 1 }, 12), /azimuth/],
    [() => forward(gctp.HOM, { 2: 1, 5: 80e6, 9: 10e6, 10: 40e6, 11: 20e6 }, 12), /never reaches/],
    [() => forward(gctp.SOM, { 3: 98e6 }, 12), /period/],
    [() => forward(gctp.SOM, { 2: 5, 3: 240, 12: 1 }, 12), /1 to 233/],
    [() => forward(gctp.OBEQA), /shapes/],
    [() => gctp.paksz(1e300), /overflow/],
    [() => gctp.adjustLon(1e20), /wrap/],
  ])("that C accepts and then gets wrong are refused: %#", ([call, message]) => {
    const error = thrownBy(call);
    expect(error).toBeInstanceOf(RangeError);
    expect(error.message).toMatch(message);
  });
});

describe("State Plane tables", () => {
  const zone = (code, file, init = gctp.forInit) => init(gctp.SPCS, code, params(), 8, null, file);

  it.for(["SPCS NAD83 Arizona Central", "SPCS NAD83 California 6"])("give %s", (name) => {
    const { lon, lat, gctp: expected } = reference(name).points[2];
    const file = writeTable({ records: 15 });
    expect(
      gap(zone(reference(name).zone, file)(lon * DEGREE, lat * DEGREE), expected),
    ).toBeLessThan(1e-4);
    expect(zone(reference(name).zone, file, gctp.invInit)(...expected).lat / DEGREE).toBeCloseTo(
      lat,
      8,
    );
  });

  it("are refused when C would silently compute nothing", () => {
    expect(() => zone(202, null)).toThrow(/nad83sp/);
    expect(thrownBy(() => zone(202, `${writeTable()}.missing`)).code).toBe("ENOENT");
    expect(() => zone(202, writeTable({ swapped: true }))).toThrow(/byte order/);
    expect(() => zone(406, writeTable({ records: 10 }))).toThrow(/too short/);
    expect(() => zone(202, new URL(import.meta.url).pathname)).toThrow(/not a NAD83/);
    expect(() => gctp.stplnforint(202, 0, writeTable(), null)).toThrow(/another datum/);
  });

  it("leave unknown zones and datums to GCTP", () => {
    expect(thrownBy(() => zone(9999, writeTable())).status).toBe(21);
    expect(thrownBy(() => gctp.stplninvint(202, 12, null, null)).status).toBe(23);
  });

  it("are checked again whenever GCTP must reread them", () => {
    const file = writeTable();
    const arizona = zone(202, file);
    forward(gctp.TM, { 2: 1 }, 12);
    writeFileSync(file, "");
    expect(() => arizona(-1.95, 0.6)).toThrow(/too short/);
    rmSync(file);
    expect(thrownBy(() => arizona(-1.95, 0.6)).code).toBe("ENOENT");
  });
});
