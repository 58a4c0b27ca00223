import { fieldTiling, readField } from "misr-bindgen/hdfeos";
import { bytesOf, checkSize, viewAs } from "../arrays.js";
import type { Source } from "../backend.js";
import { optional, required } from "../errors.js";
import { planeSource } from "../plane.js";
import type { Pair } from "../../grid/index.js";
import type { Dimension, NumberArray } from "../types.js";
import type { HdfField, HdfFile } from "./file.js";

/** Where a field's rows, columns and blocks are among its dimensions. */
export interface Axes {
  readonly down: number;
  readonly across: number;
  readonly block?: number;
}

export function axesOf({ dimensions }: HdfField): Axes | undefined {
  const [x, y, block] = ["XDim", "YDim", "SOMBlockDim"].map((axis) =>
    dimensions.findIndex(({ name }) => name === axis),
  );
  if (x < 0 || y < 0) return undefined;
  return { down: Math.min(x, y), across: Math.max(x, y), block: block < 0 ? undefined : block };
}

const isExtra = (axes: Axes, at: number): boolean => !Object.values(axes).includes(at);

export const extraDimensions = ({ dimensions }: HdfField, axes: Axes): Dimension[] =>
  dimensions.filter((_, at) => isExtra(axes, at));

/** Fresh memory costs more than inflating a block, so every part is read into the same. */
let scratch = new Uint8Array();

function readSlab(
  file: HdfFile,
  { grid, name, datatype }: HdfField,
  start: number[],
  count: number[],
  reuse: boolean,
): NumberArray {
  const length = count.reduce((total, each) => total * each, 1);
  checkSize(datatype, length);
  const bytes = length * bytesOf(datatype);
  if (reuse && scratch.length < bytes) scratch = new Uint8Array(bytes);
  const options = reuse ? { values: scratch.subarray(0, bytes) } : {};
  const stride = count.map(() => 1);
  return viewAs(
    file.withGrid(grid, (handle) => readField(handle, name, start, stride, count, options)),
    datatype,
  );
}

export function readWhole(file: HdfFile, field: HdfField): NumberArray {
  const shape = field.dimensions.map(({ size }) => size);
  const start = shape.map(() => 0);
  return readSlab(file, field, start, shape, false);
}

/** Reads a rectangle of one slice, and of one block if there are blocks. The next read overwrites it. */
export type RectangleReader = (corner: Pair, shape: Pair, block?: number) => NumberArray;

export function rectangleReader(
  file: HdfFile,
  field: HdfField,
  axes: Axes,
  indices: readonly number[],
): RectangleReader {
  const left = [...indices];
  const slice = field.dimensions.map((_, at) => (isExtra(axes, at) ? left.shift()! : 0));
  return (corner, shape, block) => {
    const [start, count] = [[...slice], slice.map(() => 1)];
    [start[axes.down], start[axes.across]] = corner;
    [count[axes.down], count[axes.across]] = shape;
    if (axes.block !== undefined) start[axes.block] = block! - 1;
    return readSlab(file, field, start, count, true);
  };
}

/** A field that is one plain array, with no blocks. */
export function gridSource(
  file: HdfFile,
  field: HdfField,
  axes: Axes,
  indices: readonly number[],
): Source {
  const read = rectangleReader(file, field, axes, indices);
  const sizes = field.dimensions.map(({ size }) => size);
  const tile = optional(() => file.withGrid(field.grid, (grid) => fieldTiling(grid, field.name)));
  const [rows, columns] = [axes.down, axes.across].map((at) => tile?.[at] ?? 0);
  const source = planeSource(
    field,
    [sizes[axes.down], sizes[axes.across]],
    rows > 0 && columns > 0 ? [rows, columns] : undefined,
    ({ row, column, rows, columns }) =>
      required(file.path, `"${field.name}"`, () => read([row, column], [rows, columns])),
  );
  return { ...source, holding: (work) => file.holding(work) };
}
