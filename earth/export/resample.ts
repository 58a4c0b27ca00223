// Turns one part of a field into cells. A cell belongs to the part whose pixel holds its centre.
import type { ValuePair } from "../grid/interpolate.js";
import type { CachedGrid, NumberArray, PixelWindow } from "../readers/index.js";
import { Binner } from "./binner.js";
import type { Cells } from "./cells.js";
import { pixelBeyond, positionsOf } from "./positions.js";
import { latticeOf, type FieldRequest, type Source } from "./source.js";
import type { Patch } from "./sums.js";
import type { RegridMethod } from "./types.js";

/** A part of the field, and windows of the cells that it may reach. */
export interface Piece {
  readonly part: PixelWindow;
  readonly windows: PixelWindow[];
}

/** For each cell, the index in the part of the pixel that holds its centre, or -1. */
function ownersOf(
  [row, column]: ValuePair,
  part: PixelWindow,
  [height, width]: readonly number[],
): Int32Array {
  const owners = new Int32Array(row.length);
  for (let i = 0; i < owners.length; i++) {
    // The grid's far edges belong to it, so that a global one has both poles.
    const down = (row[i] === height - 0.5 ? height - 1 : Math.floor(row[i] + 0.5)) - part.row;
    const across =
      (column[i] === width - 0.5 ? width - 1 : Math.floor(column[i] + 0.5)) - part.column;
    const inside = down >= 0 && down < part.rows && across >= 0 && across < part.columns;
    owners[i] = inside ? down * part.columns + across : -1;
  }
  return owners;
}

/** Gives any pixel's value: those round a part are read only if they are asked for. */
function lookUp(
  { variable, locator }: Source,
  part: PixelWindow,
  data: NumberArray,
): (row: number, column: number) => number {
  let grid: CachedGrid | undefined;
  return (row, column) => {
    const down = row - part.row;
    const across = column - part.column;
    if (down >= 0 && down < part.rows && across >= 0 && across < part.columns)
      return data[down * part.columns + across];
    const onGrid = row >= 0 && row < variable.shape[0] && column >= 0 && column < variable.shape[1];
    const pixel = onGrid ? { row, column } : pixelBeyond(locator, row, column);
    grid ??= variable.cachedGrid({ values: "physical" });
    return pixel ? grid.get(pixel.row, pixel.column) : NaN;
  };
}

/** Missing pixels give their weight to the rest. One with next to no weight is left out too. */
function bilinear(
  valueAt: (row: number, column: number) => number,
  row: number,
  column: number,
): number {
  const top = Math.floor(row);
  const left = Math.floor(column);
  let sum = 0;
  let weights = 0;
  for (let r = top; r <= top + 1; r++) {
    for (let c = left; c <= left + 1; c++) {
      const weight = (1 - Math.abs(row - r)) * (1 - Math.abs(column - c));
      const value = weight > 1e-7 ? valueAt(r, c) : NaN;
      if (Number.isNaN(value)) continue;
      sum += weight * value;
      weights += weight;
    }
  }
  return sum / weights;
}

function patchesOf(
  source: Source,
  { part, windows }: Piece,
  cells: Cells,
  method: RegridMethod,
): Patch[] {
  const { variable, locator } = source;
  const { data } = variable.read(part, { values: "physical" });
  const valueAt = lookUp(source, part, data);
  const binner = method === "mean" ? new Binner(source, part, data, cells) : undefined;
  return windows.flatMap((window): Patch | [] => {
    const positions = positionsOf(locator, cells, window);
    const owners = ownersOf(positions, part, variable.shape);
    if (binner) return binner.patch(window, owners);

    const sums = new (data instanceof Float32Array ? Float32Array : Float64Array)(owners.length);
    let valid = 0;
    for (let i = 0; i < sums.length; i++) {
      const value = owners[i] < 0 ? NaN : data[owners[i]];
      if (Number.isNaN(value)) sums[i] = NaN;
      else {
        sums[i] =
          method === "nearest" ? value : bilinear(valueAt, positions[0][i], positions[1][i]);
        valid++;
      }
    }
    return valid > 0 ? { window, sums } : [];
  });
}

/** A task: what some pieces of a file add to a mosaic. */
export function resample(
  request: FieldRequest,
  pieces: readonly Piece[],
  cells: Cells,
  method: RegridMethod,
): Patch[] {
  const source = latticeOf(request);
  return pieces.flatMap((piece) => patchesOf(source, piece, cells, method));
}
