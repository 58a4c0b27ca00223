import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import fc from "fast-check";
import { createProjection, greatCircleDistance, normalizeLongitude } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { gap, needTables, realTables, references } from "../support/gctp.js";

const hasProj = spawnSync("proj", { input: "" }).error === undefined;
const MENDED = ["SOM MISR path 37 early blocks", "OBEQA"];
const create = ({ code, zone, spheroid, params }) =>
  createProjection({ system: code, zone, spheroid, params, tables: realTables });

it("agrees with the references within 1 cm, with all projections alive and their calls interleaved", () => {
  const entries = references.filter(({ code }) => code !== 2 || existsSync(realTables.nad83));
  const projections = entries.map(create);
  expect(new Set(references.map(({ code }) => code)).size).toBe(31);
  for (let index = 0; index < 4; index++) {
    const cases = entries.map(({ name, code, points }) => {
      const place = points[index];
      if (code === 0) return { name, place, point: [place.lon, place.lat], back: place };
      if (MENDED.includes(name)) return { name, place, point: place.proj, back: place };
      const [lon, lat] = place.gctpInverse;
      return { name, place, point: place.gctp, back: { lat, lon } };
    });
    cases.forEach(({ name, place, point }, i) => {
      expect(gap(projections[i].forward(place), point), name).toBeLessThan(0.01);
    });
    cases.forEach(({ name, point: [x, y], back }, i) => {
      expect(greatCircleDistance(projections[i].inverse({ x, y }), back), name).toBeLessThan(0.01);
    });
  }
});

const between = (min, max) =>
  fc.noBias(fc.integer({ min: min * 1e5, max: max * 1e5 })).map((n) => n / 1e5);

/** Degrees of latitude and longitude from the first reference point that the map must cover. */
const REACH = { 1: [45, 3], 2: [3, 2], 9: [35, 3], 13: [35, 35], 14: [35, 35], 15: [35, 35] };
Object.assign(REACH, { 20: [40, 40], 22: [20, 20], 23: [13, 25], 30: [45, 60] });

describe.for(references)("$name", (entry) => {
  it("brings places back", (context) => {
    needTables(context, entry);
    const projection = create(entry);
    const { lat, lon } = entry.points[0];
    const [down, across] = REACH[entry.code] ?? [180, 180];
    const middle = entry.code === 9 ? projection.parameters.centerLon : lon;
    const places = fc.record({
      lat: between(Math.max(-89, lat - down), Math.min(89, lat + down)),
      lon: between(middle - across, middle + across),
    });
    const comesBack = (place) => {
      const back = projection.inverse(projection.forward(place));
      expect(greatCircleDistance(place, back)).toBeLessThan(0.05);
      expect(back.lon).toBe(normalizeLongitude(back.lon));
    };
    fc.assert(fc.property(places, comesBack), { seed: 7, numRuns: 400 });
  });

  it("answers any point with NaN or with the place that is there", (context) => {
    needTables(context, entry);
    const projection = create(entry);
    // Transverse Mercator's two series part by kilometres, 30 degrees from the meridian.
    const tolerance = /UTM|^TM|Arizona/.test(entry.name) ? 25_000 : 2;
    const far = fc.constantFrom(NaN, Infinity, 1e20, -1e300, 0);
    const coordinate = fc.oneof(
      { arbitrary: between(-2500, 2500).map((n) => n * 1e4), weight: 9 },
      far,
    );
    const isTrue = (x, y) => {
      const place = projection.inverse({ x, y });
      if (Number.isNaN(place.lat)) return expect(place.lon).toBeNaN();
      expect(Math.abs(place.lat)).toBeLessThanOrEqual(90);
      // A geographic map repeats sideways, and SOM with each orbit.
      if (entry.code === 0 || (entry.code === 22 && !(x > 1.5e7 && x < 3.5e7))) return;
      expect(gap(projection.forward(place), [x, y])).toBeLessThan(tolerance);
    };
    fc.assert(
      fc.property(coordinate, coordinate, (x, y) => void isTrue(x, y)),
      { seed: 8, numRuns: 300 },
    );
  });

  it("is the same when made from its named parameters or its JSON", (context) => {
    needTables(context, entry);
    const projection = create(entry);
    const { system, zone, spheroid, parameters } = projection;
    const named = { system: system.id, zone, spheroid, tables: realTables, ...parameters };
    for (const options of [named, JSON.parse(JSON.stringify(projection))]) {
      const copy = createProjection(options);
      expect(copy.equals(projection)).toBe(true);
      const { x, y } = projection.forward(entry.points[1]);
      expect(gap(copy.forward(entry.points[1]), [x, y])).toBeLessThan(1e-5);
    }
  });

  it("has a PROJ string that draws the same map", (context) => {
    needTables(context, entry);
    const projection = create(entry);
    const text = projection.toProjString();
    if (entry.code === 0 || entry.code === 26)
      return expect(text).toBe(entry.projString ?? undefined);
    context.skip(!hasProj, "needs PROJ's proj command");
    const input = entry.points.map(({ lon, lat }) => `${lon} ${lat}\n`).join("");
    const output = execFileSync("proj", ["-f", "%.6f", ...text.split(" ")], {
      input,
      encoding: "utf8",
    });
    // GCTP's truncated series, rounded constants, and own interpolation of Robinson's table.
    const known = { "TM far from meridian": 110, WAGIV: 63, WAGVII: 31, ROBIN: 2000 };
    entry.points.forEach((place, i) => {
      const expected = output.split("\n")[i].split(/\s+/).map(Number);
      expect(gap(projection.forward(place), expected)).toBeLessThan(known[entry.name] ?? 0.01);
    });
  });
});
