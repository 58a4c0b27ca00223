// Puts a file's x and y on the map of a coordinate system.
import { isAngular, mapOf } from "../../crs/map.js";
import type { CrsTerms } from "../../crs/terms.js";
import { GridTransform, type GridLocator } from "../../grid/index.js";
import { UnevenLocator, type MapAxes } from "../../grid/uneven.js";
import type { Projection } from "../../projection/index.js";
import { textOf } from "../attributes.js";
import type { NetcdfVariable } from "../netcdf/variable.js";
import type { Axes } from "./axes.js";
import { conversion, degreesPerUnit } from "./stated.js";

/** A transform, or a look-up and the reason that there is no transform. */
export interface OnAxes {
  readonly locator: GridLocator;
  readonly problem?: string;
}

export function onAxes(projection: Projection, axes: MapAxes): OnAxes {
  try {
    return { locator: GridTransform.fromAxes(projection, axes) };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { locator: new UnevenLocator(projection, axes), problem: error.message };
  }
}

/** A coordinate system as one source gives it. */
export interface Reading {
  readonly terms: CrsTerms;
  /** To take off x and y, in their own units. */
  readonly offsets?: { readonly x: number; readonly y: number };
  /** The user's unit outranks the file's. */
  readonly from: "mapping" | "text" | "user";
}

function metresPerUnit(axis: NetcdfVariable, { terms, from }: Reading): number {
  const units = textOf(axis.attributes, "units");
  const { unit, proj, values } = terms;
  if (!units) {
    if (from === "mapping") throw new RangeError(`${axis.name} has no units`);
    // A text has a unit of its own, but no satellite sees less than a metre: those are radians.
    const angles = proj === "geos" && axis.readPhysical().every((value) => Math.abs(value) < 1);
    return angles ? values.h : (unit ?? 1);
  }
  const scanned = proj === "geos" ? conversion(units, "rad")?.(1) : undefined;
  if (scanned) return scanned * values.h;
  // GDAL writes the size of a unit that it has no name for.
  const metres =
    Number(units) !== 1 && Number(units) > 0 ? Number(units) : conversion(units, "m")?.(1);
  if (from === "user" && unit && (unit !== 1 || !metres)) return unit;
  if (!metres) throw new RangeError(`${axis.name} is in "${units}", which is no length`);
  // Some writers label every axis "m", and some give survey feet as plain feet.
  if (!unit || unit === 1) return metres;
  if (Math.abs(metres / unit - 1) < 1e-5) return unit;
  throw new RangeError(`${axis.name} is in "${units}", but the CRS is in units of ${unit} m`);
}

/** Some writers label every axis "m", so the values themselves must look like angles. */
function degreesOf(axis: NetcdfVariable, { terms, from }: Reading, limit: number): Float64Array {
  const units = textOf(axis.attributes, "units") ?? "";
  const mislabelled = from !== "mapping" && conversion(units, "m");
  const factor = (terms.unit ?? 1) * (mislabelled ? 1 : degreesPerUnit(axis));
  const degrees = axis.readPhysical().map((value) => value * factor);
  if (degrees.every((value) => Math.abs(value) <= limit)) return degrees;
  throw new RangeError(
    `the coordinate system is in degrees, but the values of ${axis.name} are not`,
  );
}

/** GCTP's series for Transverse Mercator drifts far from the meridian, which a round trip shows. */
function drifts(grid: GridLocator): boolean {
  const [rows, columns] = grid.shape.map((size) => [0, size - 1]);
  return rows.some((row) =>
    columns.some((column) => {
      const back = grid.toRowColumn(grid.toLatLon(row, column));
      return !(Math.hypot(back.row - row, back.column - column) < 0.005);
    }),
  );
}

export function onMap(
  { x, y }: NonNullable<Axes["projected"]>,
  rowId: number,
  reading: Reading,
): OnAxes {
  const map = mapOf(reading.terms);
  const along = (name: "x" | "y", axis: NetcdfVariable, limit: number): Float64Array => {
    if (isAngular(reading.terms)) return degreesOf(axis, reading, limit).map(map[name]);
    const [factor, offset] = [metresPerUnit(axis, reading), reading.offsets?.[name] ?? 0];
    return axis.readPhysical().map((value) => map[name]((value - offset) * factor));
  };
  const rows = y.dimensions[0].id === rowId ? "y" : "x";
  const axes = { x: along("x", x, 720), y: along("y", y, 90.001), rows } as const;
  const placed = onAxes(map.projection, axes);
  const isSeries = ["utm", "transverseMercator"].includes(map.projection.system.id);
  if (!isSeries || !drifts(placed.locator)) return placed;
  return onAxes(mapOf(reading.terms, true).projection, axes);
}
