// Where each block lies in the stitched grid: one under another, each shifted sideways.
import { intersect } from "../arrays.js";
import type { Source, Tiling } from "../backend.js";
import { span } from "../tiling.js";
import type { PixelWindow } from "../types.js";
import { BLOCKS, CELL, type MisrGeometry } from "./geometry.js";

/** Tiles are indexed by block number. */
export function blockTiling({ map: { pp, som }, resolution }: MisrGeometry): Tiling {
  const { nline: rows, nsample: columns } = pp;
  const top = (pp.ulc[0] + resolution / 2 - som.ulc.x) / resolution;
  // The toolkit keeps the smaller y with the lower right corner.
  const lefts = [(pp.lrc[1] + resolution / 2 - som.ulc.y) / resolution];
  for (let block = 1; block < BLOCKS; block++)
    lefts.push(lefts[block - 1] + pp.reloffset[block - 1]);

  const indexAt = (row: number): number => Math.floor((row - top) / rows) + 1;
  const tile = (block: number): PixelWindow => ({
    row: top + (block - 1) * rows,
    column: lefts[block - 1],
    rows,
    columns,
  });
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

/** Only then is every pixel of a region exactly a pixel of a block, as it is from 275 m to 17.6 km. */
export const canStitch = ({ resolution }: MisrGeometry): boolean =>
  resolution % 275 === 0 && CELL % resolution === 0;

type Use = Parameters<Source["read"]>[1];

export function blockSource(
  geometry: MisrGeometry,
  stored: Pick<Source, "datatype" | "fill">,
  read: (block: number, tile: PixelWindow, part: PixelWindow, use: Use) => void,
): Source {
  const tiling = blockTiling(geometry);
  return {
    ...stored,
    parts: (window) =>
      tiling.overlapping(window).map((block) => intersect(tiling.tile(block), window)!),
    read(part, use) {
      const block = tiling.indexAt(part.row, part.column);
      read(block, tiling.tile(block), part, use);
    },
    tiling: () => tiling,
  };
}
