import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { regrid } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { Spill } from "../../earth/export/spill.js";
import { tempDir } from "../support/paths.js";
import { cellsOf, latLonFile, steps } from "./support/exporting.js";

const near = (values) =>
  values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 6)));

describe("regrid", () => {
  it("is exact for a plane by bilinear, and leaves a missing pixel missing", async () => {
    const plane = (lat, lon) => (lat === 2 && lon === 3 ? NaN : 10 * lat + lon);
    const file = latLonFile(steps(0, 1, 4), steps(0, 1, 5), plane);
    const bounds = { south: 1, north: 2, west: 1, east: 3 };
    const { data } = await cellsOf(file, { resolution: 0.5, bounds, method: "bilinear" });
    // Beside the hole at (2, 3), the other three pixels share its weight.
    const beside = (lat, lon) => {
      const weight = (lat - 1) * (lon - 2);
      return (10 * lat + lon - weight * 23) / (1 - weight);
    };
    expect(data).toEqual(
      near([
        18.75,
        19.25,
        beside(1.75, 2.25),
        NaN,
        13.75,
        14.25,
        beside(1.25, 2.25),
        beside(1.25, 2.75),
      ]),
    );
  });

  it("interpolates across a global grid's seam, up to the pole", async () => {
    const file = latLonFile([-60, 0, 60], steps(0, 90, 4), (lat, lon) => lon);
    const bounds = { south: 60, north: 90, west: -60, east: 0 };
    const { data } = await cellsOf(file, { resolution: 30, bounds, method: "bilinear" });
    expect(data).toEqual(near([135, 45]));
  });

  it("averages by area where pixels lie on the cells' edges, and counts a repeated seam once", async () => {
    const file = latLonFile(steps(-90, 45, 5), steps(-180, 45, 9), (lat, lon) => Math.abs(lon));
    const { data, count, shape } = await cellsOf(file, { resolution: 90, method: "mean" });
    expect(shape).toEqual([2, 4]);
    expect(data).toEqual(near([135, 45, 45, 135, 135, 45, 45, 135]));
    expect(count).toEqual(Array(8).fill(4));
  });

  it("leaves no holes in a mean whose cells are smaller than the pixels", async () => {
    const file = latLonFile([0.5, 1.5], [0.5, 1.5], (lat, lon) => 10 * lat + lon);
    const { data, count } = await cellsOf(file, { resolution: 1 / 3, method: "mean" });
    const rows = [15.5, 5.5].flatMap((left) =>
      Array(3).fill([left, left, left, left + 1, left + 1, left + 1]),
    );
    expect([data, count]).toEqual([near(rows.flat()), Array(36).fill(1)]);
  });

  describe("of several files", () => {
    const west = latLonFile([0.5, 1.5], [178.5, 179.5, 180.5], () => 280);
    const east = latLonFile(
      [0.5, 1.5],
      [-179.5, -178.5],
      (lat) => (lat > 1 ? NaN : 16.85),
      'v:units = "degC";',
    );

    it.each([
      [undefined, 285, 2],
      ["first", 280, 1],
      ["last", 290, 1],
    ])(
      "crosses the antimeridian in the first file's units, with overlap %s",
      async (overlap, value, files) => {
        const { data, count, transform, units } = await cellsOf([west, east], {
          resolution: 1,
          overlap,
        });
        expect([units, transform.bounds()]).toEqual([
          "K",
          { south: 0, north: 2, west: 178, east: -178 },
        ]);
        expect(data).toEqual(near([280, 280, 280, NaN, 280, 280, value, 290]));
        expect(count).toEqual([1, 1, 1, 0, 1, 1, files, 1]);
      },
    );

    it("names bad files in order, and gives the bytes of the good ones alone", async () => {
      const folder = tempDir();
      const [page, metres] = [
        join(folder, "page.nc"),
        latLonFile([50, 51], [0, 1], () => 1, 'v:units = "m";'),
      ];
      writeFileSync(page, "<html>Please log in</html>");
      const [errors, progress] = [[], []];
      const saved = async (files, options) => {
        (await regrid(files, { field: "v", resolution: 0.25, ...options })).save(
          join(folder, "a.tif"),
        );
        return readFileSync(join(folder, "a.tif"));
      };
      const mixed = await saved([page, west, metres, east], {
        jobs: 2,
        onError: (error, file) => errors.push([file, error.code, error.message.includes(file)]),
        onProgress: ({ done, total }) => progress.push(done / total),
      });
      expect(errors).toEqual([
        [page, "UNKNOWN_FORMAT", true],
        [metres, "BAD_UNITS", true],
      ]);
      expect([progress, progress.at(-1)]).toEqual([progress.toSorted(), 1]);
      expect(mixed.equals(await saved([west, east], { jobs: 1 }))).toBe(true);
      await expect(saved([west, page], { jobs: 1 })).rejects.toThrow(page);
    });

    it("says where the files are when the bounds miss them", async () => {
      const bounds = { south: 10, north: 11, west: 0, east: 1 };
      await expect(cellsOf(west, { resolution: 1, bounds })).rejects.toThrow(
        /outside the bounds.* 178,0,181,2/,
      );
    });
  });

  it.each([
    [{ resolution: 275 }, /in degrees/],
    [{ resolution: 0 }, /above 0/],
    [{ resolution: 1e-5, bounds: { south: 0, north: 90, west: 0, east: 90 } }, /too many/],
    [{ resolution: 1, bounds: { south: 0, north: 0, west: 0, east: 1 } }, /an area/],
    [{ resolution: 1, method: "cubic" }, /nearest, bilinear, mean/],
    [{ resolution: 1, bound: {} }, /unknown option "bound"/],
    [{ resolution: 1, jobs: 0 }, /jobs must be/],
    [{ resolution: 1, field: undefined }, /field must be text/],
  ])("refuses %j", async (options, message) => {
    await expect(cellsOf("a.nc", options)).rejects.toThrow(message);
  });
});

it("keeps what it cannot hold in memory, with the changes made to it", () => {
  const spill = new Spill(20);
  for (let round = 1; round <= 3; round++) {
    for (const key of [5, 30, 1, 7, 2]) spill.ensure(key, key === 30 ? 30 : 8)[3] += key;
  }
  const values = Array.from(spill.values(), (bytes) => [
    bytes.length,
    bytes.reduce((a, b) => a + b),
  ]);
  expect(values).toEqual([
    [8, 3],
    [8, 6],
    [8, 15],
    [8, 21],
    [30, 90],
  ]);
  spill.clear();
  expect(spill.keys()).toEqual([]);
});
