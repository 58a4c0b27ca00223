import { readFileSync } from "node:fs";
import { createProjection, findPaths } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { caseCount, seedOr } from "../support/effort.js";
import { fixture } from "../support/paths.js";
import { steps } from "./support/exporting.js";
import { seededRandom } from "./support/reading.js";

/** From scripts/record-paths.js. */
const RECORDED = JSON.parse(readFileSync(fixture("misr", "paths.json"), "utf8"));

const pairs = (found) =>
  found.flatMap(({ path, blocks: [first, last] }) =>
    steps(first, 1, last - first + 1).map((block) => [path, block]),
  );

describe("findPaths", () => {
  it("gives the toolkit's paths and blocks for a place", () => {
    for (const { lat, lon, paths } of RECORDED)
      expect(pairs(findPaths({ lat, lon })), `${lat},${lon}`).toEqual(paths);
  });

  it("finds every block that holds a place in the box, and none far from it", () => {
    const random = seededRandom(seedOr(3));
    const recorded = RECORDED.filter(({ lat }) => Math.abs(lat) < 75).slice(0, caseCount(12));
    for (const { lat, lon, paths } of recorded) {
      const [south, west] = [lat - 3 * random(), lon - 3 * random()];
      const found = pairs(findPaths({ south, north: south + 3, west, east: west + 3 }));
      expect(found).toEqual(expect.arrayContaining(paths));
      // A block is 140.8 km long, so each one found must be at the box's own distance along its path.
      for (const [misrPath, block] of found) {
        const projection = createProjection({ system: "spaceObliqueMercator", misrPath });
        const along = [0, 3].flatMap((up) =>
          [0, 1.5, 3].map((right) => projection.forward({ lat: south + up, lon: west + right }).x),
        );
        const blocks = along.map((x) => (x - 7460750) / 140800 + 1);
        expect(block).toBeGreaterThan(Math.min(...blocks) - 1.01);
        expect(block).toBeLessThan(Math.max(...blocks) + 0.01);
      }
    }
  });

  it("gives a point's answer for a tiny box round it", () => {
    for (const { lat, lon, paths } of RECORDED.slice(18, 28)) {
      const box = { south: lat, north: lat + 1e-6, west: lon, east: lon + 1e-6 };
      expect(pairs(findPaths(box))).toEqual(paths);
    }
  });

  it("takes a box across the antimeridian as its two halves", () => {
    const [whole, ...halves] = [
      [178, -179],
      [178, 180],
      [-180, -179],
    ].map(([west, east]) => pairs(findPaths({ south: -20, north: -17, west, east })).map(String));
    expect(new Set(whole)).toEqual(new Set(halves.flat()));
    expect(whole.length).toBeLessThan(40);
  });

  it("lists a path twice if it passes twice, and all of each for the whole Earth", () => {
    const ring = findPaths({ south: 72, north: 73, west: -180, east: 180 });
    expect(ring.map(({ path }) => path)).toEqual(steps(1, 1, 233).flatMap((path) => [path, path]));
    expect(findPaths({ south: -90, north: 90, west: -180, east: 180 })).toEqual(
      steps(1, 1, 233).map((path) => ({ path, blocks: [1, 180] })),
    );
  });

  it.each([
    [{ lat: 91, lon: 0 }, /lat must be from -90 to 90/],
    [{ lat: 0, lon: NaN }, /lon must be finite/],
    [{ south: 2, north: 1, west: 0, east: 1 }, /must rise from south to north/],
    [[30, -113], /lat must be a number/],
  ])("refuses %j", (where, message) => {
    expect(() => findPaths(where)).toThrow(message);
  });
});
