// Where each block lies in a grid: one under another, each shifted sideways.
import { BLOCKS } from "../../paths/index.js";
import { intersect } from "../arrays.js";
import type { Source, Tiling } from "../backend.js";
import { span } from "../tiling.js";
import type { PixelWindow } from "../types.js";

/** Tiles are indexed by block number. */
export function blockTiling(tile: (block: number) => PixelWindow): Tiling {
  const { row: top, rows, columns } = tile(1);
  const indexAt = (row: number): number => Math.floor((row - top) / rows) + 1;
  return {
    tileShape: [rows, columns],
    indexAt,
    tile,
    overlapping: (window) =>
      span(
        Math.max(1, indexAt(window.row)),
        Math.min(BLOCKS, indexAt(window.row + window.rows - 1)),
      ).filter((block) => intersect(tile(block), window)),
  };
}

type Use = Parameters<Source["read"]>[1];

export function blockSource(
  tiling: Tiling,
  { datatype, fill }: Pick<Source, "datatype" | "fill">,
  read: (block: number, tile: PixelWindow, part: PixelWindow, use: Use) => void,
): Source {
  return {
    datatype,
    fill,
    parts: (window) =>
      tiling.overlapping(window).map((block) => intersect(tiling.tile(block), window)!),
    read(part, use) {
      const block = tiling.indexAt(part.row, part.column);
      read(block, tiling.tile(block), part, use);
    },
    tiling: () => tiling,
  };
}
