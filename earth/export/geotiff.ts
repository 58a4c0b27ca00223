import type { Affine, GridTransform, Pair } from "../grid/index.js";
import { ReaderError, type Raster } from "../readers/index.js";
import { checkOptions } from "../support/checks.js";
import { printable } from "../support/text.js";
import { writeTogether, type Chunks } from "../support/write.js";
import { crsOf, type Crs } from "./crs.js";
import { checkRaster, nearGreenwich } from "./raster.js";
import { TILE, tiffOf, type Tag } from "./tiff.js";
import type { WriteOptions } from "./types.js";

export interface Band {
  readonly name?: string;
  readonly units?: string;
}

function keyTags({ keys }: Crs): Tag[] {
  const pixelIsArea = [1025, 1] as const;
  const sorted = [...keys, pixelIsArea].sort((a, b) => a[0] - b[0]);
  const [directory, measures]: number[][] = [[1, 1, 0, sorted.length], []];
  let text = "";
  for (const [key, value] of sorted) {
    if (typeof value === "number") directory.push(key, 0, 1, value);
    else if (typeof value !== "string") directory.push(key, 34736, 1, measures.push(value[0]) - 1);
    else {
      directory.push(key, 34737, value.length + 1, text.length);
      text += `${value}|`;
    }
  }
  const tags: Tag[] = [
    [34735, Uint16Array.from(directory)],
    [34736, Float64Array.from(measures)],
    [34737, text],
  ];
  return tags.filter(([, value]) => value.length > 0);
}

function placeTags({ x0, y0, xPerRow, xPerColumn, yPerRow, yPerColumn }: Affine): Tag[] {
  const [x, y] = [x0 - (xPerRow + xPerColumn) / 2, y0 - (yPerRow + yPerColumn) / 2];
  if (xPerRow === 0 && yPerColumn === 0) {
    return [
      [33550, Float64Array.of(xPerColumn, -yPerRow, 0)],
      [33922, Float64Array.of(0, 0, 0, x, y, 0)],
    ];
  }
  const matrix = [xPerColumn, xPerRow, 0, x, yPerColumn, yPerRow, 0, y, 0, 0, 0, 0, 0, 0, 0, 1];
  return [[34264, Float64Array.from(matrix)]];
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "amp", "<": "lt", ">": "gt" };
const escaped = (text: string): string => text.replace(/[&<>]/g, (char) => `&${ENTITIES[char]};`);

/** GDAL's tags for names, units and no-data. It unescapes their text twice. */
function bandTags(bands: readonly Band[], fill: number | undefined): Tag[] {
  const items = bands.flatMap(({ name, units }, band) =>
    Object.entries({ description: name, unittype: units }).flatMap(([role, text]) =>
      text
        ? `<Item name="${role.toUpperCase()}" sample="${band}" role="${role}">${escaped(escaped(printable(text)))}</Item>`
        : [],
    ),
  );
  const tags: Tag[] = [[42112, `<GDALMetadata>${items.join("")}</GDALMetadata>`]];
  if (fill === undefined) return tags;
  return [...tags, [42113, String(fill).replace("NaN", "nan").replace("Infinity", "inf")]];
}

/** The tags that make a TIFF a GeoTIFF. An affine along the axes must have north up. */
export const geoTags = (
  crs: Crs,
  affine: Affine,
  bands: readonly Band[],
  fill: number | undefined,
): Tag[] => [...keyTags(crs), ...placeTags(affine), ...bandTags(bands, fill)];

/** The same pixels with north up, which many tools need. Pixel (r, c) is `first + r * down + c * across`. */
function northUp(transform: GridTransform): {
  shape: Pair;
  affine: Affine;
  first: number;
  down: number;
  across: number;
} {
  const { shape, affine } = transform;
  const steps = [
    { size: shape[0], stride: shape[1], x: affine.xPerRow, y: affine.yPerRow },
    { size: shape[1], stride: 1, x: affine.xPerColumn, y: affine.yPerColumn },
  ];
  const [south, east] = [steps.find(({ x }) => x === 0), steps.find(({ y }) => y === 0)];
  if (!south || !east) return { shape, affine, first: 0, down: shape[1], across: 1 };
  const [top, left] = [south.y > 0 ? south.size - 1 : 0, east.x < 0 ? east.size - 1 : 0];
  const corner = { x0: affine.x0 + left * east.x, y0: affine.y0 + top * south.y };
  return {
    shape: [south.size, east.size],
    affine: {
      ...corner,
      xPerRow: 0,
      xPerColumn: Math.abs(east.x),
      yPerRow: -Math.abs(south.y),
      yPerColumn: 0,
    },
    first: top * south.stride + left * east.stride,
    down: top ? -south.stride : south.stride,
    across: left ? -east.stride : east.stride,
  };
}

/** Why a grid cannot be written with its place, or undefined if it can. */
export function whyUnstated(transform: GridTransform | undefined): string | undefined {
  if (!transform) return "its pixels are not evenly spaced on a known map";
  const { projection } = transform;
  return crsOf(projection) ? undefined : `it is in ${projection.system.name}`;
}

export function geoTiffOf(raster: Raster, { name, datum }: WriteOptions): Chunks {
  const { data, transform, datatype, fill, units } = checkRaster(raster);
  const why = whyUnstated(transform);
  if (why)
    throw new ReaderError("UNSUPPORTED", `GeoTIFF cannot place this grid: ${why}. Use regrid`);
  const { shape, affine, first, down, across } = northUp(nearGreenwich(transform!));
  return tiffOf({
    shape,
    // GDAL before 3.7 reads signed bytes as unsigned.
    datatype: datatype === "int8" ? "int16" : datatype,
    backgrounds: [0],
    tags: geoTags(crsOf(transform!.projection, datum)!, affine, [{ name, units }], fill),
    paint(tile, _, top, left) {
      const [rows, columns] = [Math.min(TILE, shape[0] - top), Math.min(TILE, shape[1] - left)];
      for (let row = 0; row < rows; row++) {
        const start = first + (top + row) * down + left * across;
        for (let at = 0; at < columns; at++) tile[row * TILE + at] = data[start + at * across];
      }
      return true;
    },
  });
}

/**
 * Writes a raster as GeoTIFF in its own projection, with north up and no resampling.
 * It throws for a grid that GeoTIFF cannot place, such as MISR's: {@link regrid} those.
 */
export function writeGeoTiff(file: string, raster: Raster, options: WriteOptions = {}): void {
  checkOptions(options, ["name", "datum"]);
  writeTogether([[file, geoTiffOf(raster, options)]]);
}
