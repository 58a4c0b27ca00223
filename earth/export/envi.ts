import { endianness } from "node:os";
import { extname } from "node:path";
import type { GridTransform, Pair } from "../grid/index.js";
import type { Datatype, NumberArray, Raster } from "../readers/index.js";
import { checkOptions } from "../support/checks.js";
import { printable } from "../support/text.js";
import { writeTogether, type Chunks } from "../support/write.js";
import { crsOf } from "./crs.js";
import { checkRaster, nearGreenwich } from "./raster.js";
import type { EnviOptions } from "./types.js";

/** ENVI has no signed bytes, so those are widened. */
const DATA_TYPES: Readonly<Record<Datatype, number>> = {
  uint8: 1,
  int8: 2,
  int16: 2,
  int32: 3,
  float32: 4,
  float64: 5,
  uint16: 12,
  uint32: 13,
};

/** One write takes at most 2 GiB. */
const ELEMENTS_PER_WRITE = 2 ** 24;

/** A header has no escapes: braces end a value, and commas divide it. */
const braced = (...items: string[]): string =>
  `{${items.map((item) => printable(item).replaceAll("{", "(").replaceAll("}", ")").replaceAll(",", ";")).join(", ")}}`;

function header(
  shape: Pair,
  datatype: Datatype,
  bands: string[],
  more: Record<string, string | number | undefined>,
): string {
  const fields = {
    samples: shape[1],
    lines: shape[0],
    bands: bands.length,
    "header offset": 0,
    "file type": "ENVI Standard",
    "data type": DATA_TYPES[datatype],
    interleave: "bsq",
    "byte order": endianness() === "LE" ? 0 : 1,
    "band names": braced(...bands),
    ...more,
  };
  const lines = Object.entries(fields).flatMap(([key, value]) =>
    value === undefined ? [] : `${key} = ${value}\n`,
  );
  return `ENVI\n${lines.join("")}`;
}

/** The header's lines that place a grid, if it is in a projection that they can state and its rows run east. */
export function mapInfo(
  transform: GridTransform | undefined,
  datum?: string,
): Record<string, string> | undefined {
  const crs = transform && crsOf(transform.projection, datum);
  if (!crs) return undefined;
  const { affine, projection } = transform;
  if (!(affine.xPerColumn > 0 && affine.xPerRow === 0 && affine.yPerColumn === 0)) return undefined;
  const { x, y } = nearGreenwich(transform).toXY(-0.5, -0.5);
  const { zone } = projection;
  const isUtm = projection.system.id === "utm" && crs.isWgs84;
  const items = [
    isUtm ? "UTM" : (crs.method?.replaceAll("_", " ") ?? "Geographic Lat/Lon"),
    // Where the rows go north, a pixel's height is negative.
    ...[1, 1, x, y, affine.xPerColumn, -affine.yPerRow],
    ...(isUtm ? [Math.abs(zone), zone < 0 ? "South" : "North"] : []),
    ...(crs.isWgs84 ? ["WGS-84"] : []),
    crs.method ? "units=Meters" : "units=Degrees",
  ];
  return { "map info": braced(...items.map(String)), "coordinate system string": `{${crs.wkt}}` };
}

function* pieces(...bands: NumberArray[]): Chunks {
  for (const band of bands) {
    for (let at = 0; at < band.length; at += ELEMENTS_PER_WRITE)
      yield band.subarray(at, at + ELEMENTS_PER_WRITE);
  }
}

/** The values and their header; then longitudes and latitudes, as an input geometry file, and theirs. */
export function enviFiles(
  out: string,
  raster: Raster,
  { name = "Band 1", datum, description, coordinates: places }: EnviOptions,
): [file: string, chunks: Chunks][] {
  const extension = extname(out);
  if (/^\.hdr$/i.test(extension))
    throw new Error(`${out} is the header's name; give a name such as data.img`);
  const stem = out.slice(0, out.length - extension.length);
  const { data, shape, datatype, fill, units } = checkRaster(raster);
  if (
    places &&
    [places.lat, places.lon].some(
      (values) => !(values instanceof Float64Array) || values.length !== data.length,
    )
  )
    throw new RangeError(
      `coordinates must be two Float64Arrays of ${data.length}, as the raster has`,
    );
  const main = header(shape, datatype, [units ? `${name} (${units})` : name], {
    description: description && braced(description),
    "data ignore value": fill,
    ...mapInfo(raster.transform, datum),
  });
  const files: [string, Chunks][] = [
    [out, pieces(datatype === "int8" ? Int16Array.from(data) : data)],
    [`${stem}.hdr`, [main]],
  ];
  if (!places) return files;
  return [
    ...files,
    [`${stem}_igm${extension}`, pieces(places.lon, places.lat)],
    [`${stem}_igm.hdr`, [header(shape, "float64", ["Longitude", "Latitude"], {})]],
  ];
}

/** Writes a raster as ENVI, with a header beside it that has `map info` wherever that can place it. */
export function writeEnvi(file: string, raster: Raster, options: EnviOptions = {}): void {
  checkOptions(options, ["name", "datum", "description", "coordinates"]);
  writeTogether(enviFiles(file, raster, options));
}
