// Where places and cells are among a grid's pixels.
import { GridTransform, type GridLocator, type RowColumn } from "../grid/index.js";
import { interpolateMap, type ExactMap, type ValuePair } from "../grid/interpolate.js";
import { pixelAt } from "../grid/locator.js";
import type { LatLon } from "../projection/index.js";
import type { PixelWindow } from "../readers/index.js";
import type { Cells } from "./cells.js";

/** In degrees. A place on the line between two pixels goes to the south or east one, as in GDAL. */
const NUDGE = 1e-10;
/** In pixels. */
const TOLERANCE = 1e-3;

export const pixelHolding = (locator: GridLocator, { lat, lon }: LatLon): RowColumn | undefined =>
  pixelAt(locator, { lat: lat - NUDGE, lon: lon + NUDGE }) ?? pixelAt(locator, { lat, lon });

/** The pixel of the grid that is at a position beyond its edge, as across a global grid's seam. */
export function pixelBeyond(
  locator: GridLocator,
  row: number,
  column: number,
): RowColumn | undefined {
  const place = locator.toLatLon(row, column);
  const [found, pixel] = [locator.toRowColumn(place), pixelAt(locator, place)];
  return pixel && Math.hypot(found.row - pixel.row, found.column - pixel.column) < 0.25
    ? pixel
    : undefined;
}

/** Whether a pixel is a copy of one at the other side of the grid, as 180° is of -180°. */
export function isRepeat(locator: GridLocator, row: number, column: number): boolean {
  const [rows, columns] = locator.shape;
  if (row > 1 && column > 1 && row < rows - 2 && column < columns - 2) return false;
  const twin = pixelBeyond(locator, row, column);
  return (
    !!twin && (Math.abs(twin.row - row) > rows / 2 || Math.abs(twin.column - column) > columns / 2)
  );
}

const isNearEdge = (position: number): boolean =>
  Math.abs(position - Math.floor(position) - 0.5) <= TOLERANCE;

/** The fractional row and column of each cell's centre. Rounding them gives exactly its pixel. */
export function positionsOf(locator: GridLocator, cells: Cells, window: PixelWindow): ValuePair {
  const exact: ExactMap = (row, column) => {
    for (let i = 0; i < row.length; i++) {
      row[i] = cells.north - (window.row + row[i] + 0.5) * cells.resolution - NUDGE;
      column[i] = cells.west + (window.column + column[i] + 0.5) * cells.resolution + NUDGE;
      if (Math.abs(row[i] + 90) < 2 * NUDGE) row[i] = -90;
    }
    const found = locator.toRowColumnArray(row, column);
    return [found.row, found.column];
  };
  const { rows, columns } = window;
  const exactAt = (indices: Float64Array): ValuePair =>
    exact(
      indices.map((i) => Math.floor(i / columns)),
      indices.map((i) => i % columns),
    );
  if (!(locator instanceof GridTransform))
    return exactAt(new Float64Array(rows * columns).map((_, i) => i));

  const [row, column] = interpolateMap(exact, [rows, columns], TOLERANCE);
  const doubtful: number[] = [];
  for (let i = 0; i < row.length; i++)
    if (isNearEdge(row[i]) || isNearEdge(column[i])) doubtful.push(i);
  const settled = exactAt(Float64Array.from(doubtful));
  doubtful.forEach((i, at) => ([row[i], column[i]] = [settled[0][at], settled[1][at]]));
  return [row, column];
}
