import { GridTransform } from "../../grid/index.js";
import { createProjection, type LatLonArrays } from "../../projection/index.js";
import { numberOf, textOf } from "../attributes.js";
import { ReaderError } from "../errors.js";
import type { NetcdfVariable } from "../netcdf/variable.js";
import type { PixelWindow } from "../types.js";
import { unitConverter } from "../units.js";
import type { Axes } from "./axes.js";
import { projectionOf, spheroidOf } from "./grid-mapping.js";

/** How far a transform may be from the file's own coordinates, in pixels. */
const TOLERANCE = 0.1;

function agrees(transform: GridTransform, stated: (window: PixelWindow) => LatLonArrays): boolean {
  const [rows, columns] = transform.shape.map((size) => [0, size >> 1, size - 1]);
  return rows.every((row) =>
    columns.every((column) => {
      const { lat, lon } = stated({ row, column, rows: 1, columns: 1 });
      if (Number.isNaN(lat[0] + lon[0])) return true;
      const found = transform.toRowColumn({ lat: lat[0], lon: lon[0] });
      return Math.hypot(found.row - row, found.column - column) <= TOLERANCE;
    }),
  );
}

function build(
  axes: Axes,
  rowId: number,
  stated: ((window: PixelWindow) => LatLonArrays) | undefined,
): GridTransform {
  const { geographic, projected, mapping } = axes;
  const along = (y: NetcdfVariable): "x" | "y" => (y.dimensions[0].id === rowId ? "y" : "x");
  if (geographic?.lat.dimensions.length === 1) {
    const { lat, lon } = geographic;
    const projection = createProjection({ system: "geographic" });
    return GridTransform.fromAxes(projection, {
      x: lon.readPhysical(),
      y: lat.readPhysical(),
      rows: along(lat),
    });
  }
  if (!projected || !mapping) {
    throw new RangeError(
      stated ? "each pixel has coordinates of its own" : "the file does not say where it is",
    );
  }
  // A sphere for an ellipsoid can be 20 km out, so a guess must be borne out by the coordinates.
  if (!stated && !spheroidOf(mapping.attributes))
    throw new RangeError("the grid mapping does not give the Earth's size");
  const { projection, stretch } = projectionOf(mapping.attributes);
  const metres = (axis: NetcdfVariable, offsetName: string): Float64Array => {
    const units = textOf(axis.attributes, "units");
    if (!units) throw new RangeError(`${axis.name} has no units`);
    const convert = unitConverter(units, "m");
    const offset = numberOf(mapping.attributes, offsetName) ?? 0;
    return axis.readPhysical().map((value) => convert(value - offset) * stretch);
  };
  const transform = GridTransform.fromAxes(projection, {
    x: metres(projected.x, "false_easting"),
    y: metres(projected.y, "false_northing"),
    rows: along(projected.y),
  });
  if (stated && !agrees(transform, stated))
    throw new RangeError("the grid mapping disagrees with the file's latitudes and longitudes");
  return transform;
}

/** A CF grid's transform, or why it has none. */
export function transformOf(...args: Parameters<typeof build>): {
  transform?: GridTransform;
  problem?: string;
} {
  try {
    return { transform: build(...args) };
  } catch (error) {
    if (!(
      error instanceof RangeError ||
      (error instanceof ReaderError && error.code === "BAD_UNITS")
    ))
      throw error;
    return { problem: `No transform: ${error.message}` };
  }
}
