import { openReader } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { ncgen } from "../netcdf/ncgen.js";
import { LAND, failure } from "./support/reading.js";

// Each value is 100 * time + 10 * level + band.
const values = [0, 1, 2].flatMap((t) =>
  [0, 1, 2].flatMap((l) => [0, 1].flatMap((b) => Array(4).fill(100 * t + 10 * l + b))),
);
const reader = openReader(
  ncgen(`dimensions: time = 3; level = 3; band = 2; lat = 2; lon = 2; n = 5;
  variables: double time(time); time:units = "hours since 2005-06-04";
    float level(level); level:units = "Pa"; char colour(band, n); float wavelength(band);
    float lat(lat); float lon(lon);
    short v(time, level, band, lat, lon); v:coordinates = "colour wavelength";
  data: time = 6, 18, 700; level = 85000, 2, 0.1; colour = "Green", "Red"; wavelength = 0.558, 2;
    lat = 0, 1; lon = 0, 1; v = ${values};`),
);

describe("slices by label", () => {
  it.each([
    ["v[2005-06-04 18:00 UTC][level=85000][red]", 101],
    ["v[GREEN][850 hPa][2005-07]", 200],
    ["v[time=2005-07-03][Level = 0.1][band=Red]", 221],
    ["v[2005-06-04T08:00+02:00][2][wavelength=0.558]", 20],
    ["v[time=18][level=2][1]", 111],
    ["v[red][2][1]", 211],
  ])("%s", (name, value) => {
    expect(reader.variable(name).read().data[0]).toBe(value);
  });

  it("takes numbers as indices and text as labels", () => {
    const variable = reader.variable("v").slice({ time: 0, band: "red" });
    expect([2, "2"].map((level) => variable.slice({ level }).read().data[0])).toEqual([21, 11]);
  });

  it.each([
    ["v[2005-06-04]", /2 slices that match '2005-06-04'/],
    ["v[2.0]", /2 slices that match/],
    ["v[2005-06-04 18:01]", /no label .*time=2005-06-04T06:00:00Z, 2005-06-04T18:00:00Z/],
    ["v[level=85001]", /no label '85001' along level.*level=85000, 2, 0.1/],
    ["v[0][85000]", /no index 85000 along level.*by label.*level=85000/],
    ["v[850 km]", /no label/],
    ["v[red][green]", /no label 'green'/],
    ["v[depth=2]", /no label '2' along depth/],
  ])("refuses %s, and lists the labels", (name, message) => {
    expect(() => reader.variable(name)).toThrow(failure("BAD_SLICE", message));
  });
});

describe("MISR's labels", () => {
  it("names bands and cameras", () => {
    const land = openReader(LAND);
    const at = (slice) =>
      land
        .variable(`Hemispherical_Directional_Reflectance_Factor${slice}`)
        .read({ row: 0, column: 200, rows: 1, columns: 1 }, { values: "stored" }).data[0];
    // The synthetic granule holds 10000 * band + 1000 * camera, above the first slice's value.
    const slices = ["[red][an]", "[DA][Blue]", "[camera=CF][band=NIR]"];
    expect(slices.map((slice) => at(slice) - at("[0][0]"))).toEqual([24000, 8000, 31000]);
  });
});
