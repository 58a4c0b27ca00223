// The place of every pixel of a grid.
import type { LatLonArrays, Projection } from "../projection/index.js";
import { interpolateMap, type ExactMap } from "./interpolate.js";
import type { GridLocator } from "./types.js";

/** In degrees: 4.4 mm of latitude, and no more of longitude. */
const TOLERANCE = 4e-8;

/** Up to this many pixels take a few hundredths of a second anyway. */
const FEW = 2 ** 16;

/** Row by row, and within a centimetre of the exact places. */
export function coordinatesOf(grid: GridLocator, projection: Projection): LatLonArrays {
  const cheap = projection.units === "degrees" || grid.shape[0] * grid.shape[1] <= FEW;
  return cheap ? exactCoordinates(grid) : interpolatedCoordinates(grid);
}

export function exactCoordinates(grid: GridLocator): LatLonArrays {
  const [rows, columns] = grid.shape;
  const [row, column] = [new Float64Array(rows * columns), new Float64Array(rows * columns)];
  for (let i = 0; i < row.length; i++) {
    row[i] = Math.floor(i / columns);
    column[i] = i % columns;
  }
  return grid.toLatLonArray(row, column, { lat: row, lon: column });
}

function interpolatedCoordinates(grid: GridLocator): LatLonArrays {
  let [highest, farthest] = [0, 0];
  const exact: ExactMap = (row, column) => {
    const { lat, lon } = grid.toLatLonArray(row, column, { lat: row, lon: column });
    for (let i = 0; i < lat.length; i++) {
      if (Math.abs(lat[i]) > highest) highest = Math.abs(lat[i]);
      if (Math.abs(lon[i]) > farthest) farthest = Math.abs(lon[i]);
    }
    return [lat, lon];
  };
  const [lat, lon] = interpolateMap(exact, grid.shape, TOLERANCE);
  // A value that is all but at the end of its range may have been carried a hair past it.
  if (highest > 85) clamp(lat, -90, 90);
  if (farthest > 175) clamp(lon, -180, 180 - 1e-13);
  return { lat, lon };
}

function clamp(values: Float64Array, least: number, most: number): void {
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) values[i] = least;
    else if (values[i] > most) values[i] = most;
  }
}
