// What GDAL's programs find in our output, at seeded places.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { earth } from "../earth/support/exporting.js";
import { seededRandom } from "../earth/support/reading.js";
import { seedOr } from "../support/effort.js";
import { tempDir } from "../support/paths.js";

const PLACES = 1000;
export const folder = tempDir();
export const [TIF, IMG] = ["out.tif", "out.img"].map((name) => join(folder, name));
export const random = seededRandom(seedOr(19));
export const many = (make) => Array.from({ length: PLACES }, make);
export const below = (limit) => Math.floor(random() * limit);

export const gdal = (program, args, pairs = []) =>
  execFileSync(program, args, {
    input: pairs.map((pair) => `${pair.join(" ")}\n`).join(""),
    encoding: "utf8",
    stdio: "pipe",
  });
const linesOf = (text) => text.split("\n").slice(0, -1);
export const infoOf = (file) => JSON.parse(gdal("gdalinfo", ["-json", file]));
export const lonLats = (places) => places.map(({ lat, lon }) => [lon, lat]);
export const transformed = (args, pairs) =>
  linesOf(gdal("gdaltransform", [...args, "-output_xy"], pairs)).map((line) =>
    line.split(" ").map(Number),
  );

/** As 32-bit floats, with NaN off the image. */
export const valuesAt = (file, pairs, how = ["-wgs84"]) =>
  linesOf(gdal("gdallocationinfo", ["-valonly", ...how, file], pairs)).map((line) =>
    Math.fround(parseFloat(line)),
  );

export function run(...args) {
  const { status, stderr } = earth(...args);
  expect(status, stderr).toBe(0);
}
