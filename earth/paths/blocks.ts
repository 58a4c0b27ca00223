// Where MISR's 180 blocks lie on a path's map. It is the same on all 233 paths.
import type { XY } from "../projection/index.js";
import { checkInteger } from "../support/checks.js";

export const PATHS = 233;
export const BLOCKS = 180;
/** From this orbit, on 14 October 2022, Terra no longer flies the fixed paths. */
export const FIRST_DRIFTING_ORBIT = 121388;

/** Blocks step sideways, and regions are widened, by whole cells of this many metres. */
export const CELL = 17_600;
/** A block's size in metres, along the track and across it. */
export const BLOCK_SIZE: XY = { x: 8 * CELL, y: 32 * CELL };
/** The least x and y of block 1, and so a corner of the cells. */
export const ORIGIN: XY = { x: 7_460_750, y: 527_450 };

/** How many cells each block lies to the side of block 1. */
const SHIFTS: readonly number[] = [
  0, 0, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 3, 3, 3, 3, 2, 2,
  2, 1, 1, 1, 0, 0, -1, -1, -2, -2, -3, -4, -4, -5, -5, -6, -7, -7, -8, -9, -10, -10, -11, -12, -13,
  -14, -14, -15, -16, -17, -18, -19, -20, -21, -22, -23, -24, -25, -26, -27, -28, -29, -30, -31,
  -32, -33, -34, -35, -36, -37, -38, -39, -41, -42, -43, -44, -45, -46, -47, -48, -49, -50, -51,
  -53, -54, -55, -56, -57, -58, -59, -60, -61, -62, -63, -64, -65, -66, -67, -68, -69, -70, -71,
  -72, -73, -74, -75, -76, -76, -77, -78, -79, -80, -81, -81, -82, -83, -84, -84, -85, -86, -86,
  -87, -87, -88, -89, -89, -90, -90, -91, -91, -91, -92, -92, -93, -93, -93, -94, -94, -94, -94,
  -94, -95, -95, -95, -95, -95, -95, -95, -95, -95, -95, -95, -95, -95, -95, -95, -95, -95, -95,
  -94, -94, -94, -93, -93, -93, -92, -92,
];

export type Range = readonly [min: number, max: number];

/** The outer edges of a rectangle on a path's map, in metres. x runs along the track. */
export interface SomBox {
  readonly x: Range;
  readonly y: Range;
}

/** The rectangle round a run of blocks. */
export function blockBox(first: number, last = first): SomBox {
  checkInteger(first, "The first block", 1, BLOCKS);
  checkInteger(last, "The last block", first, BLOCKS);
  const sides = SHIFTS.slice(first - 1, last).map((cells) => ORIGIN.y + cells * CELL);
  return {
    x: [ORIGIN.x + (first - 1) * BLOCK_SIZE.x, ORIGIN.x + last * BLOCK_SIZE.x],
    y: [Math.min(...sides), Math.max(...sides) + BLOCK_SIZE.y],
  };
}

/** The block that holds a point of a path's map, if one does. */
export function blockAt({ x, y }: XY): number | undefined {
  const block = Math.floor((x - ORIGIN.x) / BLOCK_SIZE.x) + 1;
  const across = y - ORIGIN.y - SHIFTS[block - 1] * CELL;
  return across >= 0 && across < BLOCK_SIZE.y ? block : undefined;
}
