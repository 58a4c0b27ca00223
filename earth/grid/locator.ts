// What every way of placing pixels shares.
import type { LatLon, LatLonArrays } from "../projection/index.js";
import { outputs, pairedLength } from "../support/checks.js";
import { projectedBounds } from "./bounds.js";
import type { Bounds, GridLocator, Pair, RowColumn, RowColumnArrays } from "./types.js";

export const NO_POSITION: RowColumn = Object.freeze({ row: NaN, column: NaN });

/** A locator that is written a point at a time. */
export abstract class PointLocator implements GridLocator {
  constructor(readonly shape: Pair) {}

  abstract toLatLon(row: number, column: number): LatLon;
  abstract toRowColumn(place: LatLon): RowColumn;

  toLatLonArray(
    row: ArrayLike<number>,
    column: ArrayLike<number>,
    into?: Partial<LatLonArrays>,
  ): LatLonArrays {
    const [lat, lon] = outputs(into, ["lat", "lon"], pairedLength({ row, column }));
    for (let i = 0; i < lat.length; i++)
      ({ lat: lat[i], lon: lon[i] } = this.toLatLon(row[i], column[i]));
    return { lat, lon };
  }

  toRowColumnArray(
    lat: ArrayLike<number>,
    lon: ArrayLike<number>,
    into?: Partial<RowColumnArrays>,
  ): RowColumnArrays {
    const [row, column] = outputs(into, ["row", "column"], pairedLength({ lat, lon }));
    for (let i = 0; i < row.length; i++)
      ({ row: row[i], column: column[i] } = this.toRowColumn({ lat: lat[i], lon: lon[i] }));
    return { row, column };
  }

  contains(place: LatLon): boolean {
    return pixelAt(this, place) !== undefined;
  }

  bounds(): Bounds {
    return projectedBounds(this);
  }
}

/** The pixel that holds a place, or undefined if none does. */
export function pixelAt(grid: GridLocator, place: LatLon): RowColumn | undefined {
  const position = grid.toRowColumn(place);
  const row = nearestPixel(position.row, grid.shape[0]);
  const column = nearestPixel(position.column, grid.shape[1]);
  return Number.isNaN(row + column) ? undefined : { row, column };
}

/** The outer edges belong to the grid, so that the poles are in a global one. */
function nearestPixel(position: number, size: number): number {
  const inside = position >= -0.5 - 1e-9 && position <= size - 0.5 + 1e-9;
  return inside ? Math.max(0, Math.min(size - 1, Math.round(position))) : NaN;
}

/**
 * Pixel (r, c) is at `start + stride * (r, c)` of the whole. Along an axis that goes round the
 * globe in `cycle` pixels, the part may run past the end and go on from the beginning.
 */
export class PartLocator extends PointLocator {
  constructor(
    shape: Pair,
    readonly whole: GridLocator,
    readonly start: Pair,
    readonly stride = 1,
    readonly cycle: Pair = [0, 0],
  ) {
    super(shape);
  }

  toLatLon(row: number, column: number): LatLon {
    return this.whole.toLatLon(this.#outward(row, 0), this.#outward(column, 1));
  }

  toRowColumn(place: LatLon): RowColumn {
    const { row, column } = this.whole.toRowColumn(place);
    return { row: this.#inward(row, 0), column: this.#inward(column, 1) };
  }

  #outward(position: number, axis: 0 | 1): number {
    const at = this.start[axis] + this.stride * position;
    return at > this.whole.shape[axis] - 0.5 ? at - this.cycle[axis] : at;
  }

  #inward(position: number, axis: 0 | 1): number {
    const [at, cycle] = [position - this.start[axis], this.cycle[axis]];
    const middle = (this.stride * (this.shape[axis] - 1)) / 2;
    return (cycle ? at - cycle * Math.round((at - middle) / cycle) : at) / this.stride;
  }
}
