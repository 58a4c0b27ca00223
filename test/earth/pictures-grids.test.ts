import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import {
  GridTransform,
  createProjection,
  drawGlobe,
  drawGrid,
  drawRgb,
  openReader,
} from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { ncgen } from "../netcdf/ncgen.js";
import { root, tempDir } from "../support/paths.js";
import { DEGREES, meshFile, openAxes, steps } from "./support/cdl.js";
import { RADIANCE } from "./support/reading.js";

const BARE = { size: 100, coasts: false, graticule: false, inset: false };

async function colorsOf(picture) {
  const context = createCanvas(picture.width, picture.height).getContext("2d");
  context.drawImage(await loadImage(Buffer.from(await picture.toPNG())), 0, 0);
  return (place) => {
    const { x, y } = picture.toPixel(place);
    return [...context.getImageData(Math.floor(x), Math.floor(y), 1, 1).data.subarray(0, 3)];
  };
}

describe("a grid with no transform", () => {
  const mesh = (options, lat, lon) => {
    const projection = createProjection(options);
    const grid = GridTransform.centered({
      projection,
      center: { lat, lon },
      shape: [4, 5],
      pixelSize: 2e5,
    });
    return openReader(meshFile(grid.shape, (r, c) => grid.toLatLon(r, c))).variable("v");
  };

  it.each([
    ["on uneven axes", () => openAxes({ ...DEGREES, x: [0, 10, 30, 40], y: [10, 20, 45] })],
    [
      "across the antimeridian",
      () => mesh({ system: "polarStereographic", trueScaleLat: 70, centerLon: 140 }, 50, 180),
    ],
    ["over a pole", () => mesh({ system: "polarStereographic", trueScaleLat: -70 }, -89, 20)],
  ])("%s has each value drawn at its own coordinates", async (_, open) => {
    const variable = open();
    const colorMap = (fraction) => `rgb(${Math.round(255 * fraction)}, 0, 0)`;
    const grid = { ...variable.read(), locator: variable.locator() };
    const inset = { size: 64 };
    const colorAt = await colorsOf(
      await drawGrid(grid, { ...BARE, inset, colorMap, range: [0, 255] }),
    );
    const { lat, lon } = variable.coordinates();
    expect(Array.from(lat, (_, i) => colorAt({ lat: lat[i], lon: lon[i] })[0])).toEqual([
      ...grid.data,
    ]);
  });
});

it("the globe faces an area that is most of the Earth, not the hole in it", async () => {
  const area = { south: -80, north: 90, west: -180, east: 180 };
  const globe = await drawGlobe({ boxes: [{ area }], coasts: false, size: 100 });
  expect(globe.toLatLon({ x: globe.width / 2, y: globe.height / 2 }).lat).toBeCloseTo(5, 3);
});

describe("drawRgb", () => {
  const grid = (data, units) => ({
    data,
    shape: [2, 2],
    transform: GridTransform.geographic([1, 0], [0, 1]),
    units,
  });
  const corners = (colorAt) => [1, 0].flatMap((lat) => [0, 1].map((lon) => colorAt({ lat, lon })));

  it("gives bands of one quantity one scale, at their own resolutions", async () => {
    const fine = { ...grid(steps(0, 0, 16).with(0, 100), "W"), shape: [4, 4] };
    fine.transform = GridTransform.geographic(steps(1.25, -0.5, 4), steps(-0.25, 0.5, 4));
    const picture = await drawRgb([grid([0, 100, 50, 0], "W"), grid([0, 0, 50, NaN], "W"), fine], {
      ...BARE,
      colors: { background: "#123456" },
    });
    const colorAt = await colorsOf(picture);
    // Half as bright is 186 on a screen.
    expect(corners(colorAt).slice(1)).toEqual([
      [255, 0, 0],
      [186, 186, 0],
      [0x12, 0x34, 0x56],
    ]);
    expect([1.25, 0.75].map((lat) => colorAt({ lat, lon: -0.25 }))).toEqual([
      [0, 0, 255],
      [0, 0, 0],
    ]);
  });

  it("stretches unlike quantities each on its own, and says how", async () => {
    const grids = [grid([0, 1, 0, 0.2], "m"), grid([300, 300, 200, 200], "K"), grid([5, 5, 5, 9])];
    const picture = await drawRgb(grids, { ...BARE, labels: ["<a>", "b", "c"] });
    expect(corners(await colorsOf(picture))).toEqual([
      [0, 255, 0],
      [255, 255, 0],
      [0, 0, 0],
      [51, 0, 255],
    ]);
    expect(await picture.toSVG()).toMatch(/&lt;a&gt;: 0 to 1 m.*b: 200 to 300 K/s);
    await expect(drawRgb(grids.slice(1), BARE)).rejects.toThrow(/three grids/);
  });
});

function quicklook(...args) {
  const out = join(tempDir(), "a.svg");
  const main = join(root, "dist", "earth", "cli", "main.js");
  const bare = ["--coasts", "none", "--graticule", "0", "--no-inset", "--size", "64", "-o", out];
  const { status, stderr } = spawnSync(process.execPath, [main, "quicklook", ...args, ...bare], {
    encoding: "utf8",
  });
  if (status !== 0) return stderr;
  return [...readFileSync(out, "utf8").matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);
}

describe("quicklook", () => {
  const model = (calendar) =>
    ncgen(`dimensions: time = 2; level = 3; lat = 3; lon = 2;
      variables: double time(time); time:units = "hours since 2001-02-28"; time:calendar = "${calendar}";
        float level(level); level:units = "hPa"; float height; height:units = "m"; double lat(lat), lon(lon);
        float t(time, level, lat, lon); t:long_name = "Air <temperature>"; t:coordinates = "height";
      data: time = 0, 66; level = 1000, 850, 500; height = 2; lat = 0, 1, 3; lon = 0, 1; t = ${steps(0, 1, 36)};`);

  // The dates are as `ncdump -t` prints them.
  it.each([
    ["standard", "2001-03-02 18:00 UTC"],
    ["360_day", "2001-02-30 18:00 (360_day calendar)"],
  ])(
    "heads a picture with the long name, the date in the %s calendar, and the level",
    (calendar, date) => {
      expect(quicklook(model(calendar), "T[1][850 hPa]").slice(0, 2)).toEqual([
        "Air &lt;temperature&gt;",
        `${date}, level 850 hPa, height 2 m`,
      ]);
    },
  );

  it("takes any three fields for --rgb, and no other number", () => {
    const file = model("standard");
    expect(quicklook(file, "--rgb", "t[0][0],t[0][1]", "t[0][2]")).toContain(
      "Air &lt;temperature&gt;, level 500 hPa: 0 to 17",
    );
    expect(quicklook(file, "--rgb", "t[0][0]")).toMatch(/takes three fields/);
    expect(quicklook(file, "--rgb")).toMatch(/Only a Level 1B2 granule/);
  });
});

describe("a synthetic Level 1B2 granule", () => {
  it("has a true colour", () => {
    const texts = quicklook("--rgb", RADIANCE, "--blocks", "66");
    expect(texts.slice(0, 2)).toEqual(["True colour", "2005-06-04 18:00 UTC, camera AA"]);
    expect(texts.slice(3).map((text) => text.split(" ")[0])).toEqual(["Red", "Green", "Blue"]);
  });
});
