// The slower cases of regrid and sample: whole granules, damaged ones, and many processes.
import { readFileSync, writeFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { openReader, sample } from "misr-bindgen/earth";
import { expect, it, vi } from "vitest";
import { cellsOf, latLonFile } from "../earth/support/exporting.js";
import { faultyLibrary } from "../earth/support/faulty-library.js";
import { band, writeGranule } from "../earth/support/granules.js";
import { RADIANCE } from "../earth/support/reading.js";
import { ncgen } from "../netcdf/ncgen.js";
import { tempDir } from "../support/paths.js";

function inflates(bytes) {
  try {
    return inflateSync(bytes).length === 2 * 128 * 512;
  } catch {
    return false;
  }
}

it("places the 70.4 km grids, whose blocks step by a quarter of a pixel", async () => {
  const grids = {
    Coarse: { resolution: 70400, fields: { v: { type: "float32", range: [0, 1] } } },
  };
  const file = writeGranule(tempDir(), { product: "TC_ALBEDO", blocks: [65, 68], grids });
  const { data, transform } = await cellsOf(file, { resolution: 0.25 });
  const grid = openReader(file).variable("v").cachedGrid({ values: "physical" });
  const { lat, lon } = transform.coordinates();
  expect(data).toEqual(data.map((_, i) => grid.at({ lat: lat[i], lon: lon[i] }) ?? NaN));
  expect(new Set(data).size).toBe(4 * 16 + 1);
});

it("puts each pixel of a granule in exactly one cell of a mean", async () => {
  const { data, count } = await cellsOf(RADIANCE, {
    field: "Blue Radiance",
    resolution: 1,
    method: "mean",
  });
  // The synthetic granule has 0.047 * (1000 + 500 k + 3 l + s), in samples 64 to 447 of four blocks.
  const total = count.reduce((sum, each) => sum + each);
  const sum = count.reduce((sum, each, i) => sum + (each && each * data[i]), 0);
  expect(total).toBe(4 * 128 * 384);
  expect(sum / total).toBeCloseTo(0.047 * (1000 + 500 * 1.5 + 3 * 63.5 + 255.5), 4);
});

it("does not average codes", async () => {
  const files = [1, 3].map((code) =>
    latLonFile([0.5, 1.5], [0.5, 1.5], () => code, "v:flag_values = 1, 2, 3;", "int"),
  );
  expect((await cellsOf(files, { resolution: 1 })).data).toEqual([1, 1, 1, 1]);
});

it("takes nothing from a file that fails part way", async () => {
  const grids = { BlueBand: band("Blue", 1100) };
  const good = writeGranule(tempDir(), {
    product: "GRP_ELLIPSOID_GM",
    blocks: [60, 71],
    grids,
  });
  const [bad, bytes] = [`${good}.bad`, readFileSync(good)];
  // Each block is a deflated stream of its own, and this spoils the start of the last.
  const start = bytes.findLastIndex((byte, at) => byte === 0x78 && inflates(bytes.subarray(at)));
  writeFileSync(bad, bytes.fill(0xff, start, start + 64));
  const first = openReader(bad)
    .variable("Blue Radiance")
    .read({ blocks: [60, 67] });
  expect(first.data.some((value) => value > 0)).toBe(true);

  const codes = [];
  const onError = ({ code }) => codes.push(code);
  const { count } = await cellsOf([bad, good], {
    field: "Blue Radiance",
    resolution: 0.5,
    onError,
  });
  expect([codes, Math.max(...count)]).toEqual([["DAMAGED"], 1]);
});

it("keeps most of a mosaic within 180 degrees of Greenwich", async () => {
  const westOf = async (...lons) => {
    const files = lons.map((lon) => latLonFile([0.5, 1.5], [lon - 0.5, lon + 0.5], () => 1));
    const { transform, shape } = await cellsOf(files, { resolution: 1 });
    return [transform.toXY(0, -0.5).x, shape[1]];
  };
  expect(await westOf(175, 200)).toEqual([-186, 27]);
  expect(await westOf(80, 170, 240, 300)).toEqual([-180, 360]);
});

it("outlives a file that crashes the C library", async ({ onTestFinished }) => {
  const { library, file } = faultyLibrary();
  vi.stubEnv("HDFEOS_LIBRARY", library);
  onTestFinished(() => vi.unstubAllEnvs());
  const good = ncgen(String.raw`dimensions: lat = 2; lon = 2;
      variables: float lat(lat); float lon(lon); float Red\ DN(lat, lon);
      data: lat = 30, 31; lon = -114, -113; Red\ DN = 1, 2, 3, 4;`);
  const heard = [];
  const onError = ({ code, message }) => heard.push(code, message);
  const options = { field: "Red DN", sites: [{ lat: 30, lon: -113 }], jobs: 1, onError };
  for await (const { value } of sample([file, good], options)) heard.push(value);
  expect(heard).toEqual(["DAMAGED", expect.stringMatching(/bad\.hdf .*crashed/), 2]);
});
