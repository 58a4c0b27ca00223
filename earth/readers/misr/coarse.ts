// Blocks step sideways by 17.6 km, which is a part of a 35.2 or 70.4 km pixel. No one lattice holds
// such a grid, so its blocks stay stacked as they are stored, and each has a transform of its own.
import type { GridLocator, GridTransform, Pair, RowColumn } from "../../grid/index.js";
import { NO_POSITION, PartLocator, PointLocator } from "../../grid/locator.js";
import {
  BLOCKS,
  BLOCK_SIZE,
  blockAt,
  blockBox,
  pathGrid,
  snapRegion,
  type Range,
} from "../../paths/index.js";
import type { LatLon, LatLonArrays, Projection } from "../../projection/index.js";
import type { Geometry, Selection } from "../backend.js";
import { ReaderError } from "../errors.js";
import { checkBounds, checkWindow, outside, windowByEdges } from "../regions.js";
import { span } from "../tiling.js";
import type { PixelWindow, ReadRegion } from "../types.js";
import { checkBlocks } from "./geometry.js";

function around(windows: readonly PixelWindow[]): PixelWindow {
  const row = Math.min(...windows.map((each) => each.row));
  const column = Math.min(...windows.map((each) => each.column));
  const rows = Math.max(...windows.map((each) => each.row + each.rows)) - row;
  const columns = Math.max(...windows.map((each) => each.column + each.columns)) - column;
  return { row, column, rows, columns };
}

export class CoarseGeometry extends PointLocator implements Geometry {
  readonly transform = undefined;
  readonly problem =
    "Its blocks step sideways by a part of a pixel, so they are left stacked, with no one transform";
  readonly #lines: number;

  constructor(
    readonly projection: Projection,
    readonly resolution: number,
    readonly blocks: readonly [first: number, last: number],
  ) {
    const lines = BLOCK_SIZE.x / resolution;
    super([(blocks[1] - blocks[0] + 1) * lines, BLOCK_SIZE.y / resolution] satisfies Pair);
    this.#lines = lines;
  }

  tile(block: number): PixelWindow {
    const rows = this.#lines;
    return { row: (block - this.blocks[0]) * rows, column: 0, rows, columns: this.shape[1] };
  }

  toLatLon(row: number, column: number): LatLon {
    const block = this.#blockOf(row);
    if (Number.isNaN(block)) return { lat: NaN, lon: NaN };
    return this.#gridOf(block).toLatLon(row - this.tile(block).row, column);
  }

  toRowColumn(place: LatLon): RowColumn {
    const point = this.projection.forward(place);
    const block = blockAt(point);
    if (block === undefined) return NO_POSITION;
    const { row, column } = this.#gridOf(block).fromXY(point);
    return { row: row + this.tile(block).row, column };
  }

  select(region: ReadRegion): Selection {
    const window = this.#windowOf(region);
    const { row, column, rows, columns } = window;
    const [first, last] = [this.#blockOf(row), this.#blockOf(row + rows - 1)];
    const { y } = blockBox(first, last);
    const start = [row - this.tile(first).row, column] as const;
    // Blocks that are in line share a transform.
    const transform =
      y[1] - y[0] === BLOCK_SIZE.y
        ? this.#gridOf(first).subset({ start, shape: [rows, columns] })
        : undefined;
    return { window, transform };
  }

  locator({ row, column, rows, columns }: PixelWindow): GridLocator {
    return new PartLocator([rows, columns], this, [row, column]);
  }

  coordinates({ window: { row, column, rows, columns } }: Selection): LatLonArrays {
    const pixels = span(0, rows * columns - 1);
    return this.toLatLonArray(
      pixels.map((at) => row + Math.floor(at / columns)),
      pixels.map((at) => column + (at % columns)),
    );
  }

  #blockOf(row: number): number {
    const block = this.blocks[0] + Math.floor((row + 0.5) / this.#lines);
    return Math.max(1, Math.min(BLOCKS, block));
  }

  #gridOf(block: number): GridTransform {
    return pathGrid(this.projection, this.resolution, blockBox(block));
  }

  #windowOf(region: ReadRegion): PixelWindow {
    if ("row" in region) return checkWindow(region, this.shape);
    if ("blocks" in region) {
      const blocks = checkBlocks(region);
      blockBox(...blocks);
      return around(blocks.map((block) => this.tile(block)));
    }
    if ("south" in region) {
      const bounds = checkBounds(region);
      const found = span(...this.blocks).flatMap((block) => {
        try {
          const window = windowByEdges(bounds, this.#gridOf(block));
          return { ...window, row: window.row + this.tile(block).row };
        } catch (error) {
          if (error instanceof ReaderError && error.code === "BAD_REGION") return [];
          throw error;
        }
      });
      if (found.length === 0) throw outside(bounds);
      return around(found);
    }
    const { x, y } = snapRegion(this.projection, region);
    const touched = span(1, BLOCKS).flatMap((block) => {
      const box = blockBox(block);
      const [[row, rows], [column, columns]] = [this.#run(x, box.x), this.#run(y, box.y)];
      return rows > 0 && columns > 0
        ? { row: row + this.tile(block).row, column, rows, columns }
        : [];
    });
    if (touched.length > 0) return around(touched);
    throw new ReaderError("BAD_REGION", "The region touches none of this path's blocks");
  }

  /** The first pixel of a block that a range touches, and how many it does. */
  #run(wanted: Range, held: Range): [start: number, count: number] {
    const start = Math.floor((Math.max(wanted[0], held[0]) - held[0]) / this.resolution);
    const end = Math.ceil((Math.min(wanted[1], held[1]) - held[0]) / this.resolution);
    return [start, wanted[0] < held[1] && wanted[1] > held[0] ? end - start : 0];
  }
}
