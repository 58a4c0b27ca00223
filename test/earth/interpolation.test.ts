import { GridTransform, createProjection, greatCircleDistance } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { interpolateMap } from "../../earth/grid/interpolate.js";
import { caseCount, seedOr } from "../support/effort.js";
import { seededRandom } from "./support/reading.js";

/** The worst distance from the exact place, in metres, over every `step`th pixel. */
function worstError(grid, step = 1) {
  const { lat, lon } = grid.coordinates();
  const columns = grid.shape[1];
  let worst = 0;
  for (let i = 0; i < lat.length; i += step) {
    const exact = grid.toLatLon(Math.floor(i / columns), i % columns);
    if (Number.isNaN(exact.lat) && Number.isNaN(lat[i]) && Number.isNaN(lon[i])) continue;
    if (!(Math.abs(lat[i]) <= 90 && lon[i] >= -180 && lon[i] < 180)) return Infinity;
    worst = Math.max(worst, greatCircleDistance(exact, { lat: lat[i], lon: lon[i] }));
  }
  return worst;
}

describe("coordinates are within 1 cm of the exact ones", () => {
  const random = seededRandom(seedOr(20));
  const paths = Array.from({ length: caseCount(1) }, () => 1 + Math.floor(233 * random()));

  /** Some of the 180 blocks of a path. */
  const swath = (misrPath, size, first, blocks, width) =>
    new GridTransform({
      projection: createProjection({ system: "spaceObliqueMercator", misrPath }),
      shape: [(blocks * 140_800) / size, width / size],
      affine: {
        ...{ x0: 7_460_750 + first * 140_800, y0: -width / 2 },
        ...{ xPerRow: size, xPerColumn: 0, yPerRow: 0, yPerColumn: size },
      },
    });

  it.each(paths)("over the whole orbit of path %i, at 1.1 km", (path) => {
    for (let block = 0; block < 180; block += 20)
      expect(worstError(swath(path, 1100, block, 20, 2_200_000), 397)).toBeLessThan(0.01);
  });

  it.each(paths)("where path %i passes each pole, at 275 m", (path) => {
    for (const block of [17, 160])
      expect(worstError(swath(path, 275, block, 1, 2_200_000), 211)).toBeLessThan(0.01);
  });

  it.each([
    ["a pole", { system: "polarStereographic", trueScaleLat: 70 }, 90, 0, 500],
    ["the antimeridian", { system: "utm", zone: 60 }, 52, 180, 100],
    ["a cylinder's seam", { system: "equirectangular" }, 0, -180, 1000],
    ["the limb", { system: "orthographic" }, 0, 89, 2000],
    ["the tip of an interruption", { system: "goodeHomolosine" }, 0.3, -40.001, 1000],
    ["the join of two maps", { system: "goodeHomolosine" }, 40.7, 20, 1000],
    ["the knots of a table", { system: "robinson" }, 45, 100, 1000],
    ["a cone's gap", { system: "albers", standardParallel1: 40 }, 60, 179.9, 1000],
  ])("at every pixel round %s", (_, options, lat, lon, pixelSize) => {
    const projection = createProjection(options);
    const center = { lat, lon };
    const grid = GridTransform.centered({ projection, center, pixelSize, shape: [255, 261] });
    expect(worstError(grid)).toBeLessThan(0.01);
  });
});

describe("interpolateMap", () => {
  const run = (map, shape, tolerance) => {
    let asked = 0;
    const exact = (row, column) => {
      asked += row.length;
      return [0, 1].map((which) => row.map((r, i) => map(r, column[i])[which]));
    };
    const found = interpolateMap(exact, shape, tolerance);
    const wrong = found[0].filter((_, i) =>
      map(Math.floor(i / shape[1]), i % shape[1]).some(
        (value, which) =>
          !Object.is(value, found[which][i]) && !(Math.abs(value - found[which][i]) <= tolerance),
      ),
    );
    return { wrong: wrong.length, share: asked / (shape[0] * shape[1]) };
  };
  const smooth = (r, c) => [Math.sin(r / 900) * Math.cos(c / 700), Math.exp((r - c) / 2000)];

  it("asks for few exact points of a smooth map", () => {
    const { wrong, share } = run(smooth, [300, 411], 1e-7);
    expect(wrong).toBe(0);
    expect(share).toBeLessThan(0.01);
  });

  it.each([[[1, 1]], [[1, 3000]], [[2001, 2]]])("fills a grid of %j", (shape) => {
    expect(run(smooth, shape, 1e-7).wrong).toBe(0);
  });

  it.each([
    ["a jump", (r, c) => [r, r + 2 * c > 333 ? c - 360 : c]],
    ["a kink", (r, c) => [Math.abs(r - 0.3 * c - 40) * 1e-5, c]],
    ["a small island in NaN", (r, c) => (Math.hypot(r - 61, c - 77) < 2 ? [r, c] : [NaN, NaN])],
  ])("keeps %s", (_, map) => {
    expect(run(map, [200, 200], 1e-6).wrong).toBe(0);
  });
});
