// A sum and a count for each cell, in tiles that exist only where there is data.
import type { Tiling } from "../readers/backend.js";
import { intersect } from "../readers/arrays.js";
import type { PixelWindow } from "../readers/index.js";
import { regularTiling } from "../readers/tiling.js";
import type { Cells } from "./cells.js";
import { Spill } from "./spill.js";
import { TILE } from "./tiff.js";
import type { RegridOptions } from "./types.js";

/** What a file adds to some cells. With no counts, each sum is one value, or NaN for none. */
export interface Patch {
  readonly window: PixelWindow;
  readonly sums: Float32Array | Float64Array;
  readonly counts?: Float32Array;
}

/** Smaller than the file's tiles, since a swath leaves much of a large tile empty. */
const SIDE = TILE / 4;
/** Each cell has its sum, and then its count. */
const TILE_BYTES = 2 * 8 * SIDE * SIDE;
const HELD_BYTES = 2 ** 23;

const numbers = (bytes: Uint8Array): Float64Array => new Float64Array(bytes.buffer);

export class Sums {
  readonly #tiles = new Spill(HELD_BYTES);
  readonly #tiling: Tiling;

  constructor({ rows, columns }: Cells) {
    this.#tiling = regularTiling([rows, columns], [SIDE, SIDE]);
  }

  get isEmpty(): boolean {
    return this.#tiles.keys().length === 0;
  }

  add({ window, sums, counts }: Patch): void {
    for (const index of this.#tiling.overlapping(window)) {
      let tile: Float64Array | undefined;
      this.#eachRow(index, window, (from, to, length) => {
        for (const end = from + length; from < end; from++, to += 2) {
          if (counts ? counts[from] === 0 : Number.isNaN(sums[from])) continue;
          tile ??= numbers(this.#tiles.ensure(index, TILE_BYTES));
          tile[to] += sums[from];
          tile[to + 1] += counts ? counts[from] : 1;
        }
      });
    }
  }

  /** Takes in the sums of a later file, on the same cells. */
  merge(later: Sums, overlap: RegridOptions["overlap"]): void {
    for (const index of later.#tiles.keys()) {
      const theirs = numbers(later.#tiles.get(index)!);
      const ours = numbers(this.#tiles.ensure(index, TILE_BYTES));
      for (let at = 0; at < ours.length; at += 2) {
        if (theirs[at + 1] === 0 || (overlap === "first" && ours[at + 1] > 0)) continue;
        if (overlap === "last") ours[at] = ours[at + 1] = 0;
        ours[at] += theirs[at];
        ours[at + 1] += theirs[at + 1];
      }
    }
  }

  /** Writes the means or the counts of a window's cells that have any, and says whether there were some. */
  paint(
    into: Record<number, number>,
    window: PixelWindow,
    what: "mean" | "count",
    width = window.columns,
  ): boolean {
    let painted = false;
    for (const index of this.#tiling.overlapping(window)) {
      const bytes = this.#tiles.get(index);
      if (!bytes) continue;
      const tile = numbers(bytes);
      painted = true;
      this.#eachRow(
        index,
        window,
        (to, from, length) => {
          for (const end = to + length; to < end; to++, from += 2)
            if (tile[from + 1] > 0)
              into[to] = what === "mean" ? tile[from] / tile[from + 1] : tile[from + 1];
        },
        width,
      );
    }
    return painted;
  }

  clear(): void {
    this.#tiles.clear();
  }

  /** Gives each row that a tile shares with a window: where it starts in each, and its length in cells. */
  #eachRow(
    index: number,
    window: PixelWindow,
    use: (inWindow: number, inTile: number, length: number) => void,
    width = window.columns,
  ): void {
    const tile = this.#tiling.tile(index);
    const { row: top, column, rows, columns } = intersect(tile, window)!;
    for (let row = top; row < top + rows; row++) {
      const inTile = 2 * ((row - tile.row) * SIDE + column - tile.column);
      use((row - window.row) * width + column - window.column, inTile, columns);
    }
  }
}
