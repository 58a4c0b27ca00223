// The latitude and longitude grid of a mosaic.
import { GridTransform, type Bounds } from "../grid/index.js";
import { Projection } from "../projection/index.js";
import type { PixelWindow } from "../readers/index.js";
import { eastward, widthOf } from "../readers/regions.js";
import { regularTiling } from "../readers/tiling.js";
import { TILE } from "./tiff.js";

/** Cell (0, 0) has its corner at `north` and `west`. */
export interface Cells {
  readonly north: number;
  readonly west: number;
  readonly resolution: number;
  readonly rows: number;
  readonly columns: number;
}

/** A thousandth of a cell is the rounding of a typed number or a 32-bit coordinate. */
const SLACK = 1e-3;
/** The whole Earth at 275 m has a sixth as many. */
const MOST_TILES = 1e6;
const PIECE = 2 * TILE;

/** The cells from a box's north-west corner that cover it. */
export function cellsFrom(bounds: Bounds, resolution: number): Cells {
  const { north, south, west } = bounds;
  const [rows, columns] = [north - south, widthOf(bounds)].map((degrees) =>
    Math.max(1, Math.ceil(degrees / resolution - SLACK)),
  );
  if (Math.ceil(rows / TILE) * Math.ceil(columns / TILE) <= MOST_TILES)
    return { north, west, resolution, rows, columns };
  throw new RangeError(
    `A resolution of ${resolution} degrees makes ${rows} x ${columns} cells, which is too many; give a coarser one, or smaller bounds`,
  );
}

/**
 * Cells round a box, counted from 90° N and 180° W so that separate runs line up. Few tools look
 * beyond ±180°, so as little as can be is put there: a wide box across that line goes all round.
 */
export function cellsRound({ south, north, west, east }: Bounds, resolution: number): Cells {
  const whole = (degrees: number): number => Math.floor(degrees / resolution + SLACK) * resolution;
  const tidy = (degrees: number): number => Number(degrees.toFixed(12));
  const turn = west + east > 360 ? 360 : 0;
  const left = tidy(whole(west - turn + 180) - 180);
  const goesRound = east - turn - left >= (east > 180 + SLACK * resolution ? 180 : 360);
  const sides = goesRound ? { west: -180, east: 180 } : { west: left, east: east - turn };
  return cellsFrom({ south, north: tidy(90 - whole(90 - north)), ...sides }, resolution);
}

export function transformOf({ north, west, resolution, rows, columns }: Cells): GridTransform {
  const steps = { xPerRow: 0, xPerColumn: resolution, yPerRow: -resolution, yPerColumn: 0 };
  return new GridTransform({
    projection: new Projection({ system: "geographic" }),
    shape: [rows, columns],
    affine: { x0: west + resolution / 2, y0: north - resolution / 2, ...steps },
  });
}

/** Windows of a bounded size that hold each cell that touches a box, once. */
export function windowsOver(cells: Cells, bounds: Bounds): PixelWindow[] {
  const run = (from: number, to: number, size: number): number[] => [
    Math.max(0, Math.floor(from / cells.resolution)),
    Math.min(size, Math.floor(to / cells.resolution) + 1),
  ];
  const [top, bottom] = run(cells.north - bounds.north, cells.north - bounds.south, cells.rows);
  const start = eastward(cells.west, bounds.west);
  let done = 0;
  return [start - 360, start, start + 360].flatMap((from) => {
    const [first, end] = run(from, from + widthOf(bounds), cells.columns);
    const left = Math.max(done, first);
    if (top >= bottom || left >= end) return [];
    done = end;
    const window = { row: 0, column: 0, rows: bottom - top, columns: end - left };
    const tiling = regularTiling([window.rows, window.columns], [PIECE, PIECE]);
    return tiling
      .overlapping(window)
      .map(tiling.tile)
      .map((piece) => ({ ...piece, row: top + piece.row, column: left + piece.column }));
  });
}
