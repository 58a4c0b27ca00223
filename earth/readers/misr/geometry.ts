import type { GridTransform, Pair, RowColumn } from "../../grid/index.js";
import { blockBox, snapRegion, type Range, type SomBox } from "../../paths/index.js";
import type { LatLonArrays, XY } from "../../projection/index.js";
import { show } from "../../support/checks.js";
import type { Geometry, Selection } from "../backend.js";
import { checkBounds, checkWindow, selectionOf, windowByEdges } from "../regions.js";
import type { BlockRange, PixelWindow, ReadRegion } from "../types.js";

export function checkBlocks({ blocks }: BlockRange): BlockRange["blocks"] {
  if (Array.isArray(blocks) && blocks.length === 2) return blocks;
  throw new TypeError(`blocks must be [first, last], not ${show(blocks)}`);
}

/** The first pixel and the count of those whose centres are in a range; at least the nearest. */
function run(range: Range, first: number, step: number): [start: number, count: number] {
  const [low, high] = range.map((edge) => (edge - first) / step).sort((a, b) => a - b);
  const [start, end] = [Math.ceil(low), Math.ceil(high)];
  return start < end ? [start + 0, end - start] : [Math.round((low + high) / 2) + 0, 1];
}

/** A grid on a path's map, with rows along the track. Regions and blocks may overhang it. */
export class MisrGeometry implements Geometry {
  readonly shape: Pair;

  constructor(
    readonly transform: GridTransform,
    readonly resolution: number,
    readonly boxOfBlocks: (first: number, last: number) => SomBox = blockBox,
  ) {
    this.shape = transform.shape;
  }

  select(region: ReadRegion): Selection {
    return selectionOf(this.#windowOf(region), this.transform);
  }

  coordinates({ transform }: Selection): LatLonArrays {
    return transform!.coordinates();
  }

  /** The pixel that holds a point of the map, if one does. */
  pixelAt(point: XY): RowColumn | undefined {
    const position = this.transform.fromXY(point);
    const [row, column] = [position.row, position.column].map((at) => Math.round(at) + 0);
    const isOn = row >= 0 && row < this.shape[0] && column >= 0 && column < this.shape[1];
    return isOn ? { row, column } : undefined;
  }

  /** The pixels whose centres are in a box. */
  within({ x, y }: SomBox): PixelWindow {
    const { x0, y0, xPerRow, yPerColumn } = this.transform.affine;
    const [[row, rows], [column, columns]] = [run(x, x0, xPerRow), run(y, y0, yPerColumn)];
    return { row, column, rows, columns };
  }

  #windowOf(region: ReadRegion): PixelWindow {
    if ("row" in region) return checkWindow(region, this.shape);
    if ("south" in region) return windowByEdges(checkBounds(region), this.transform);
    if ("blocks" in region) return this.within(this.boxOfBlocks(...checkBlocks(region)));
    return this.within(snapRegion(this.transform.projection, region));
  }
}
