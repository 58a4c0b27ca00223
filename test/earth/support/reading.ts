import { createHash } from "node:crypto";
import { GridTransform } from "misr-bindgen/earth";
import * as misr from "misr-bindgen/misr";
import { expect } from "vitest";
import { fixture } from "../../support/paths.js";

export const RADIANCE = fixture(
  "misr",
  "granules",
  "MISR_AM1_GRP_ELLIPSOID_GM_P037_O029058_AA_F03_9999.hdf",
);
export const LAND = fixture("misr", "granules", "MISR_AM1_AS_LAND_P037_O029058_F08_9999.nc");

export const digest = (data) =>
  `${data.constructor.name} ${createHash("md5").update(data).digest("hex")}`;

export const failure = (code, message) =>
  expect.objectContaining({ name: "ReaderError", code, message: expect.stringMatching(message) });

export function seededRandom(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Regions of `least` to `most` metres each way from their centres: in, across and beside these blocks. */
export function seededRegions(count, seed, [first, last], [least, most]) {
  const random = seededRandom(seed);
  const [start, end] = [
    misr.blsToSomXY(37, 1100, first, 0, 0),
    misr.blsToSomXY(37, 1100, last, 127, 511),
  ];
  const between = (low, high) => low + random() * (high - low);
  return Array.from({ length: count }, () => {
    const ctr = misr.somXYToLatLon(
      37,
      between(start.somX - 90e3, end.somX + 90e3),
      between(start.somY - 170e3, end.somY + 170e3),
    );
    const half = () => least + random() ** 2 * (most - least);
    return { geo: { ctr }, hextent: { xlat: half(), ylon: half() } };
  });
}

/** Every gridded variable, and a function that gives its name with the next of its slices. */
export function fieldsOf(reader) {
  return reader.variables
    .filter(({ kind }) => kind === "grid")
    .map(({ grid, name, dimensions }) => [
      grid,
      (turn) =>
        name + dimensions.map(({ size }, at) => `[${Math.floor(turn / 4 ** at) % size}]`).join(""),
    ]);
}

export function expectSameAsToolkit(reader, grid, field, region) {
  const { databuf, mapinfo } = misr.readData(reader.info.file, grid, field, region);
  const { data, shape, transform } = reader.variable(grid, field).read(region);
  expect([field, shape, digest(data)], JSON.stringify(region)).toEqual([
    field,
    databuf.shape,
    digest(databuf.data),
  ]);
  expect(transform.equals(GridTransform.fromMapInfo(mapinfo))).toBe(true);
  return data;
}
