import { endianness } from "node:os";
import { basename, extname } from "node:path";
import type { GridTransform, Pair } from "../grid/index.js";
import type { LatLonArrays } from "../projection/index.js";
import type { Datatype, NumberArray, Raster } from "../readers/index.js";
import type { Chunks } from "../support/write.js";
import { printable } from "./output.js";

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

/** Only a geographic grid with north up is sure to be placed rightly by every reader of ENVI files. */
function mapInfo(transform: GridTransform | undefined): string | undefined {
  if (transform?.projection.units !== "degrees") return undefined;
  const { xPerColumn, yPerRow } = transform.affine;
  if (!(xPerColumn > 0 && yPerRow < 0)) return undefined;
  const { x, y } = transform.toXY(-0.5, -0.5);
  return braced(
    ...["Geographic Lat/Lon", 1, 1, x, y, xPerColumn, -yPerRow, "WGS-84", "units=Degrees"].map(
      String,
    ),
  );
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
  source: string,
  name: string,
  raster: Raster,
  places: LatLonArrays | undefined,
): [file: string, chunks: Chunks][] {
  const extension = extname(out);
  if (/^\.hdr$/i.test(extension))
    throw new Error(`${out} is the header's name; give --out a name such as data.img`);
  const stem = out.slice(0, out.length - extension.length);
  const { data, shape, datatype, fill, units } = raster;
  const main = header(shape, datatype, [units ? `${name} (${units})` : name], {
    description: braced(basename(source)),
    "data ignore value": fill,
    "map info": mapInfo(raster.transform),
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
