import { createHash } from "node:crypto";
import { basename } from "node:path";
import { GridTransform, createProjection } from "misr-bindgen/earth";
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

/** For the toolkit to run. Regions of `least` to `most` metres each way from their centres: in, across and beside these blocks. */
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

/** Eight digits of a hash of the type and the bytes. */
export const shortDigest = (data) =>
  createHash("md5").update(digest(data)).digest("hex").slice(0, 8);

/** For the toolkit to run. A map's lines, samples, first pixel and resolution. */
export const mapOf = ({ nline, nsample, som, resolution }) => [
  nline,
  nsample,
  som.ulc.x,
  som.ulc.y,
  resolution,
];

export const PATH_37 = createProjection({ system: "spaceObliqueMercator", misrPath: 37 });

export function expectOnMap({ shape, transform }, [rows, columns, x0, y0, metres]) {
  const affine = { x0, y0, xPerRow: metres, xPerColumn: 0, yPerRow: 0, yPerColumn: metres };
  expect([shape, transform.affine]).toEqual([[rows, columns], affine]);
  expect(transform.equals(new GridTransform({ projection: PATH_37, shape, affine }))).toBe(true);
}

export const blockRegion = (toolkit, first, last) =>
  toolkit(`blocks ${first} to ${last}`, () => misr.setRegionByPathBlockRange(37, first, last));

/** Compares `read` with `MtkReadData`, and gives the values. */
export function expectSameAsToolkit(toolkit, reader, grid, field, region) {
  const { file } = reader.info;
  const where = createHash("md5").update(JSON.stringify(region)).digest("hex").slice(0, 6);
  const name = basename(file).replace(/^MISR_AM1_|_P037.*/g, "");
  const [bytes, ...map] = toolkit(`${name} ${field} ${where}`, () => {
    const { databuf, mapinfo } = misr.readData(file, grid, field, region);
    return [shortDigest(databuf.data), ...mapOf(mapinfo)];
  });
  const raster = reader.variable(grid, field).read(region);
  expect([field, shortDigest(raster.data)], JSON.stringify(region)).toEqual([field, bytes]);
  expectOnMap(raster, map);
  return raster.data;
}
