// Where the pixels of a MISR grid in HDF-EOS are: in 180 stacked blocks, or in one plain array.
import * as hdf from "misr-bindgen/hdfeos";
import { BLOCKS, CELL, blockBox, pathGrid, type SomBox } from "../../paths/index.js";
import type { Projection } from "../../projection/index.js";
import { numberOf } from "../attributes.js";
import { ReaderError, optional } from "../errors.js";
import type { HdfFile } from "../hdfeos/file.js";
import { projectionOf } from "../hdfeos/placement.js";
import type { FileInfo } from "../types.js";
import { CoarseGeometry } from "./coarse.js";
import { MisrGeometry } from "./geometry.js";
import { checkResolution, isOnPath, projectionOfPath } from "./granule.js";

/** About 10 m. Granules round their angles to a hundredth of a second, which is far less. */
const SAME_PATH_DEGREES = 1e-4;

interface Layout {
  readonly projection: Projection;
  readonly resolution: number;
  /** The first block, or the whole of a grid that has none. */
  readonly box: SomBox;
}

function statedProjection(grid: hdf.Grid): Projection | undefined {
  try {
    return projectionOf(hdf.gridProjection(grid));
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** MISR's samples run from the least y, whichever corner a file gives it with. */
function boxOf({ upperLeft, lowerRight }: ReturnType<typeof hdf.gridExtent>): SomBox {
  const [x, y] = [0, 1].map((at) => [upperLeft[at], lowerRight[at]].sort((a, b) => a - b));
  return { x: [x[0], x[1]], y: [y[0], y[1]] };
}

function hasUsualBlocks(grid: hdf.Grid, { box, resolution }: Layout): boolean {
  if (JSON.stringify(box) !== JSON.stringify(blockBox(1))) return false;
  const steps = CELL % resolution === 0 ? optional(() => hdf.blockOffsets(grid, "r")) : undefined;
  return (steps ?? []).every(
    (step, at) => Math.abs(step * resolution - (blockBox(at + 2).y[0] - blockBox(at + 1).y[0])) < 1,
  );
}

function layoutOf(
  file: HdfFile,
  name: string,
  filePath: number | undefined,
  stacked: boolean,
): Layout {
  const { attributes } = file.grid(name);
  const path = numberOf(attributes, "Path_number") ?? filePath;
  const projection = projectionOfPath(file.path, path);
  const refuse = (cause: string): never => {
    throw new ReaderError("DAMAGED", `${file.path} may be damaged: the grid "${name}" ${cause}`);
  };
  return file.withGrid(name, (grid) => {
    const stated = statedProjection(grid);
    if (!stated || !isOnPath(stated, path!, SAME_PATH_DEGREES))
      refuse(`has a projection that is not that of its Path_number, ${path}`);
    const extent = hdf.gridExtent(grid);
    const box = boxOf(extent);
    const [along, across] = [
      (box.x[1] - box.x[0]) / extent.xSize,
      (box.y[1] - box.y[0]) / extent.ySize,
    ];
    const given = numberOf(attributes, "Block_size.resolution_x");
    const resolution = checkResolution(name, given ?? Math.round(along));
    if (![along, across].every((size) => Math.abs(size - resolution) < 1e-3))
      refuse(`has pixels of ${resolution} m, but corners that make them ${along} by ${across} m`);
    const layout = { projection, resolution, box };
    if (stacked && !hasUsualBlocks(grid, layout)) refuse("does not have MISR's blocks");
    return layout;
  });
}

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

export interface Placement {
  readonly geometry: MisrGeometry | CoarseGeometry;
  /** The same, or for coarse blocks the largest pixels that divide both theirs and their steps. */
  readonly lattice: MisrGeometry;
}

/** Gives grids whose pixels are in the same places the same geometry. */
export class Placements {
  readonly #byGrid = new Map<string, Placement>();
  readonly #byLayout = new Map<string, Placement>();

  constructor(
    readonly file: HdfFile,
    readonly info: FileInfo,
  ) {}

  of(grid: string, stacked: boolean): Placement {
    const known = this.#byGrid.get(`${stacked} ${grid}`);
    if (known) return known;
    const layout = layoutOf(this.file, grid, this.info.path, stacked);
    const key = JSON.stringify([stacked, layout]);
    const placement = this.#byLayout.get(key) ?? this.#place(layout, stacked);
    this.#byLayout.set(key, placement);
    this.#byGrid.set(`${stacked} ${grid}`, placement);
    return placement;
  }

  #place({ projection, resolution, box }: Layout, stacked: boolean): Placement {
    const blocks = this.info.blocks ?? [1, BLOCKS];
    const size = stacked ? commonDivisor(resolution, CELL) : resolution;
    const transform = pathGrid(projection, size, stacked ? blockBox(...blocks) : box);
    const lattice = new MisrGeometry(transform, size);
    if (size === resolution) return { geometry: lattice, lattice };
    return { geometry: new CoarseGeometry(projection, resolution, blocks), lattice };
  }
}
