import { greatCircleDistance, openReader, sample } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { ncgen } from "../netcdf/ncgen.js";
import { curvedFile, latLonFile, steps } from "./support/exporting.js";
import { RADIANCE } from "./support/reading.js";

async function rowsOf(file, options) {
  const rows = [];
  for await (const row of sample([file], { field: "v", ...options })) rows.push(row);
  return rows;
}

/** From a look at every pixel. */
function statisticsOf({ lat, lon, data }, site, radius) {
  const values = Array.from(data).filter(
    (value, i) =>
      !Number.isNaN(value) && greatCircleDistance(site, { lat: lat[i], lon: lon[i] }) <= radius,
  );
  if (values.length === 0)
    return { count: 0, mean: NaN, standardDeviation: NaN, min: NaN, max: NaN };
  const meanOf = (list) => list.reduce((sum, value) => sum + value) / list.length;
  const mean = meanOf(values);
  return {
    count: values.length,
    mean: expect.closeTo(mean, 8),
    standardDeviation: expect.closeTo(
      Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2))),
      8,
    ),
    min: Math.min(...values),
    max: Math.max(...values),
  };
}

async function expectAllPixels(file, field, sites, radius) {
  const variable = openReader(file).variable(field);
  const pixels = { ...variable.coordinates(), ...variable.read(undefined, { values: "physical" }) };
  const rows = await rowsOf(file, { field, sites, radius });
  expect(rows.map((row) => row.statistics)).toEqual(
    sites.map((site) => statisticsOf(pixels, site, radius)),
  );
  return rows;
}

describe("sample", () => {
  it("gives a granule's value and time, in the order of the sites", async () => {
    const variable = openReader(RADIANCE).variable("Blue Radiance");
    // Line 10 and sample 200 of block 67; the edge of two blocks; fill; and the far side of the Earth.
    const sites = [
      [266, 216],
      [127.6, 300],
      [5, 100],
    ].map((at) => variable.transform.toLatLon(...at));
    const rows = await expectAllPixels(
      RADIANCE,
      "Blue Radiance",
      [...sites, { lat: -30, lon: 66 }],
      20e3,
    );
    expect(rows[0]).toMatchObject({
      site: "1",
      ...sites[0],
      value: expect.closeTo(0.047 * 2230, 4),
    });
    // The synthetic granule's clock counts 0.0408 s for each 275 m line.
    const seconds = (rows[0].time - Date.UTC(2005, 5, 4, 18)) / 1000;
    expect(seconds).toBeCloseTo(0.0408 * (512 * 66 + 41.5 + 0.01 * (801.5 - 1024)), 2);
    expect(rows.map(({ value }) => Number.isNaN(value))).toEqual([false, false, true, true]);
    expect(rows.map(({ statistics }) => statistics.count > 0)).toEqual([true, true, true, false]);
    expect(rows[3].time).toBeUndefined();
  });

  it("gathers a circle across the seam and over the pole", async () => {
    const file = latLonFile(steps(-87.5, 5, 36), steps(2.5, 5, 72), (lat, lon) => 1000 * lat + lon);
    const sites = [
      [0, 0],
      [89, 100],
      [-90, 0],
      [40, 180],
      [80, -1],
    ].map(([lat, lon]) => ({ lat, lon }));
    const rows = await expectAllPixels(file, "v", sites, 900e3);
    // As in GDAL, a place on the line between pixels is in the south or east one.
    expect(rows.map(({ value }) => value)).toEqual([-2497.5, 87602.5, -87497.5, 37682.5, 77857.5]);
  });

  it("takes two-dimensional coordinates", async () => {
    const placeOf = (row, column) => ({
      lat: 60 + 0.1 * row + 0.03 * column,
      lon: 179 + 0.2 * column - 0.002 * row ** 2,
    });
    const sites = [placeOf(12.3, 4.8), placeOf(0, 19), placeOf(-1.5, 5), { lat: 0, lon: 0 }];
    const rows = await expectAllPixels(curvedFile(30, 20, placeOf), "v", sites, 30e3);
    expect(rows.map(({ value }) => value)).toEqual([245, 19, NaN, NaN]);
  });

  it("gives a row for each step of a time dimension", async () => {
    const file = ncgen(`dimensions: time = 2; level = 2; lat = 2; lon = 2;
      variables: int time(time); time:units = "days since 2005-06-04"; int level(level);
        float lat(lat); float lon(lon); float v(time, level, lat, lon); v:units = "km";
      data: time = 0, 1; level = 1000, 850; lat = 0, 1; lon = 0, 1; v = ${steps(0, 1, 16)};`);
    const rows = await rowsOf(file, {
      field: "V[level=850]",
      units: "m",
      sites: [{ name: "A", lat: 1, lon: 0 }],
    });
    expect(
      rows.map(({ site, time, value, units }) => [site, time.toISOString(), value, units]),
    ).toEqual([
      ["A", "2005-06-04T00:00:00.000Z", 6000, "m"],
      ["A", "2005-06-05T00:00:00.000Z", 14000, "m"],
    ]);
  });

  it.each([
    [{ sites: [] }, /one or more places/],
    [{ sites: [{ lat: -113, lon: 30 }] }, /sites\[0\].lat must be from -90 to 90/],
    [{ sites: [{ lat: 0, lon: 0 }], radius: -1 }, /radius must be above 0/],
  ])("refuses %j", async (options, message) => {
    await expect(rowsOf("a.nc", options)).rejects.toThrow(message);
  });
});
