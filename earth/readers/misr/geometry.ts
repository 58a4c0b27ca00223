import {
  setRegionByPathBlockRange,
  snapToGrid,
  somXYToLatLon,
  type MapInfo,
} from "misr-bindgen/misr";
import { GridTransform, type Pair } from "../../grid/index.js";
import type { LatLonArrays } from "../../projection/index.js";
import type { Geometry, Selection } from "../backend.js";
import { ReaderError } from "../errors.js";
import { checkBounds, checkWindow, selectionOf, windowByEdges } from "../regions.js";
import type { BlockRange, CenteredRegion, PixelWindow, ReadRegion } from "../types.js";
import { checkInteger, show } from "../../support/checks.js";

/** The toolkit widens every region to whole cells of this many metres. */
export const CELL = 17600;
export const BLOCKS = 180;

/** The outer edges of a rectangle, in SOM metres. */
export interface SomBox {
  readonly x: readonly [min: number, max: number];
  readonly y: readonly [min: number, max: number];
}

export function blockRegion(path: number, { blocks }: BlockRange): CenteredRegion {
  if (!Array.isArray(blocks) || blocks.length !== 2)
    throw new TypeError(`blocks must be [first, last], not ${show(blocks)}`);
  const first = checkInteger(blocks[0], "The first block", 1, BLOCKS);
  return setRegionByPathBlockRange(
    path,
    first,
    checkInteger(blocks[1], "The last block", first, BLOCKS),
  );
}

/** A region that snaps to a box of whole cells. It is drawn small, as a centre in degrees is inexact. */
export function somRegion(path: number, { x, y }: SomBox): CenteredRegion {
  const half = ([min, max]: SomBox["x"]): number => (max - min) / 2 - CELL / 4;
  const { lat, lon } = somXYToLatLon(path, (x[0] + x[1]) / 2, (y[0] + y[1]) / 2);
  return { geo: { ctr: { lat, lon } }, hextent: { xlat: half(x), ylon: half(y) } };
}

/** One path's SOM grid at one resolution. Pixel (0, 0) is the first of the file's own extent. */
export class MisrGeometry implements Geometry {
  readonly map: MapInfo;
  readonly shape: Pair;
  readonly transform: GridTransform;

  constructor(
    readonly path: number,
    readonly resolution: number,
    extent: CenteredRegion,
  ) {
    this.map = this.#snap(extent);
    this.transform = GridTransform.fromMapInfo(this.map);
    this.shape = this.transform.shape;
  }

  select(region: ReadRegion): Selection {
    if ("row" in region) return selectionOf(checkWindow(region, this.shape), this.transform);
    if ("south" in region)
      return selectionOf(windowByEdges(checkBounds(region), this.transform), this.transform);
    const map = this.#snap("blocks" in region ? blockRegion(this.path, region) : region);
    return { window: this.windowOf(map), transform: GridTransform.fromMapInfo(map) };
  }

  coordinates({ transform }: Selection): LatLonArrays {
    return transform!.coordinates();
  }

  /** Pixels larger than a cell can start at a fraction of one. */
  windowOf({ som, nline, nsample }: MapInfo): PixelWindow {
    const [row, column] = (["x", "y"] as const).map(
      (axis) => (som.ulc[axis] - this.map.som.ulc[axis]) / this.resolution,
    );
    return { row, column, rows: nline, columns: nsample };
  }

  /** The smallest toolkit region that holds a window. */
  regionOf({ row, column, rows, columns }: PixelWindow): CenteredRegion {
    const edges = (centre: number, start: number, length: number): SomBox["x"] => {
      const origin = centre - this.resolution / 2;
      const cells = (pixels: number): number => (pixels * this.resolution) / CELL;
      return [
        origin + Math.floor(cells(start)) * CELL,
        origin + Math.ceil(cells(start + length)) * CELL,
      ];
    };
    const { x, y } = this.map.som.ulc;
    return somRegion(this.path, { x: edges(x, row, rows), y: edges(y, column, columns) });
  }

  #snap(region: CenteredRegion): MapInfo {
    const map = snapToGrid(this.path, this.resolution, region);
    if (map.nline > 0 && map.nsample > 0) return map;
    throw new ReaderError(
      "BAD_REGION",
      `The region is smaller than this grid's pixels of ${this.resolution} m`,
    );
  }
}

/** Gives grids of one path and resolution the same geometry. */
export function sharedGeometries(): (
  path: number,
  resolution: number,
  extent: CenteredRegion,
) => MisrGeometry {
  const known = new Map<string, MisrGeometry>();
  return (...args) => {
    const key = JSON.stringify(args);
    if (!known.has(key)) known.set(key, new MisrGeometry(...args));
    return known.get(key)!;
  };
}
