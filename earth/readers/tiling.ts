import type { Pair } from "../grid/index.js";
import type { Tiling } from "./backend.js";
import type { PixelWindow } from "./types.js";

/** The integers from `first` to `last`. */
export const span = (first: number, last: number): number[] =>
  Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);

export const wholeOf = ([rows, columns]: Pair): PixelWindow => ({
  row: 0,
  column: 0,
  rows,
  columns,
});

export function regularTiling([rows, columns]: Pair, tileShape: Pair): Tiling {
  const [height, width] = tileShape;
  const across = Math.ceil(columns / width);
  const covering = (start: number, length: number, size: number): number[] =>
    span(Math.floor(start / size), Math.floor((start + length - 1) / size));
  return {
    tileShape,
    indexAt: (row, column) => Math.floor(row / height) * across + Math.floor(column / width),
    tile(index) {
      const [row, column] = [Math.floor(index / across) * height, (index % across) * width];
      return {
        row,
        column,
        rows: Math.min(height, rows - row),
        columns: Math.min(width, columns - column),
      };
    },
    overlapping: (window) =>
      covering(window.row, window.rows, height).flatMap((down) =>
        covering(window.column, window.columns, width).map((along) => down * across + along),
      ),
  };
}

const STRIP_PIXELS = 2 ** 20;

/** Cuts a window into strips of about a million pixels, whose heights are multiples of `step`. */
export function strips(window: PixelWindow, step = 1): PixelWindow[] {
  const height = step * Math.max(1, Math.floor(STRIP_PIXELS / window.columns / step));
  const end = window.row + window.rows;
  const result: PixelWindow[] = [];
  // Cuts fall between the file's chunks, so that none is inflated twice.
  let next = window.row - (Math.floor(window.row) % step) + height;
  for (let row = window.row; row < end; row = next, next += height) {
    result.push({ ...window, row, rows: Math.min(next, end) - row });
  }
  return result;
}
