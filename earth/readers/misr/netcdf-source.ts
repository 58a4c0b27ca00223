// A netCDF granule holds its blocks already stitched, in one array.
import { BLOCKS, BLOCK_SIZE, CELL, blockBox, pathGrid } from "../../paths/index.js";
import { intersect } from "../arrays.js";
import { numberOf } from "../attributes.js";
import type { Source } from "../backend.js";
import { ReaderError } from "../errors.js";
import type { Group } from "../netcdf/dataset.js";
import type { NetcdfVariable } from "../netcdf/variable.js";
import { planeSource } from "../plane.js";
import { regularTiling, wholeOf } from "../tiling.js";
import type { NumberArray, PixelWindow } from "../types.js";
import { blockSource, blockTiling } from "./blocks.js";
import type { MisrGeometry } from "./geometry.js";
import { hasAxes } from "./netcdf-placement.js";

const BLOCK_TABLE = ["Block_Number", "Block_Start_X_Index", "Block_Start_Y_Index"];

export const hasTable = ({ variables }: Group): boolean =>
  BLOCK_TABLE.every((name) => variables.has(name));

type Read = (window: PixelWindow) => NumberArray;

/** The first row and column of each block, in the file's arrays. */
function blockStarts({ variables, path }: Group): Map<number, number[]> {
  const [numbers, rows, columns] = BLOCK_TABLE.map((name) => variables.get(name)?.read());
  if (!numbers || rows?.length !== numbers.length || columns?.length !== numbers.length) {
    throw new ReaderError("UNSUPPORTED", `The grid "${path}" lacks its table of blocks`);
  }
  // The toolkit takes the first entry of a block that is listed twice.
  return new Map(
    Array.from(
      numbers,
      (block, at) => [block, [rows[at], columns[at]]] as [number, number[]],
    ).reverse(),
  );
}

/** Whether the array is just the usual blocks, each where the axes put it. Beside them is no data. */
function isIntact(grid: Group, on: MisrGeometry): boolean {
  if (on.boxOfBlocks !== blockBox || !hasTable(grid) || CELL % on.resolution !== 0) return false;
  const starts = blockStarts(grid);
  const blocks = [...starts.keys()];
  const [first, last] = [Math.min(...blocks), Math.max(...blocks)];
  if (!(first >= 1 && last <= BLOCKS && last - first + 1 === blocks.length)) return false;
  const box = blockBox(first, last);
  return (
    on.transform.equals(pathGrid(on.transform.projection, on.resolution, box)) &&
    blocks.every((block) => {
      const { row, column } = on.within(blockBox(block));
      return `${starts.get(block)}` === `${[row, column]}`;
    })
  );
}

/** The table says where in the array each block is. */
function byTable(variable: NetcdfVariable, grid: Group, on: MisrGeometry, read: Read): Source {
  const tiling = blockTiling((block) => on.within(blockBox(block)));
  const [rows, columns] = ["lines", "samples"].map((axis, at) =>
    Math.min(numberOf(grid.attributes, `block_size_in_${axis}`) ?? Infinity, tiling.tileShape[at]),
  );
  const starts = blockStarts(grid);
  for (const [block, start] of starts) {
    const fits = (size: number, at: number): boolean =>
      start[at] >= 0 && start[at] + size <= (variable.shape[at] ?? Infinity);
    if ([rows, columns].every(fits)) continue;
    throw new ReaderError(
      "DAMAGED",
      `${variable.file.path} puts block ${block} outside its grid, and has no X_Dim and Y_Dim: it may have been cropped`,
    );
  }
  const stored = { datatype: variable.datatype!, fill: variable.fill };
  return blockSource(tiling, stored, (block, tile, part, use) => {
    const start = starts.get(block);
    const window = intersect(part, { ...tile, rows, columns });
    if (!start || !window) return;
    const [row, column] = [
      start[0] + window.row - tile.row,
      start[1] + window.column - tile.column,
    ];
    use({ window, data: read({ ...window, row, column }) });
  });
}

/** Parts and tiles are the size of a block, which bounds their memory and follows the file's chunks. */
function byAxes(variable: NetcdfVariable, { shape, resolution }: MisrGeometry, read: Read): Source {
  const [lines, samples] = [BLOCK_SIZE.x, BLOCK_SIZE.y].map((size) => Math.ceil(size / resolution));
  const stored = { datatype: variable.datatype!, fill: variable.fill };
  const bands = regularTiling(shape, [lines, shape[1]]);
  return {
    ...planeSource(stored, shape, [lines, samples], read),
    parts(window) {
      const held = intersect(window, wholeOf(shape));
      return held ? bands.overlapping(held).map((band) => intersect(bands.tile(band), held)!) : [];
    },
  };
}

/** A variable of `X_Dim` alone gives every column of a row that row's value. */
export function netcdfSource(
  variable: NetcdfVariable,
  grid: Group,
  geometry: MisrGeometry,
  indices: readonly number[] = [],
): Source {
  const read: Read = ({ row, column, rows, columns }) => {
    if (variable.shape.length > 1)
      return variable.read([row, column, ...indices], [rows, columns, ...indices.map(() => 1)]);
    const values = variable.read([row], [rows]);
    return new Float64Array(rows * columns).map((_, at) => values[Math.floor(at / columns)]);
  };
  if (!hasAxes(grid) || isIntact(grid, geometry)) return byTable(variable, grid, geometry, read);
  if (variable.shape.slice(0, 2).every((size, at) => size === geometry.shape[at]))
    return byAxes(variable, geometry, read);
  throw new ReaderError("UNSUPPORTED", `"${variable.name}" is not on its grid's X_Dim and Y_Dim`);
}
