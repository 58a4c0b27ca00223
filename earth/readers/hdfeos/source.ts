import { fieldTiling, readField, readTile } from "misr-bindgen/hdfeos";
import { bytesOf, checkSize, viewAs } from "../arrays.js";
import type { Source } from "../backend.js";
import { optional, required } from "../errors.js";
import { planeSource } from "../plane.js";
import type { Pair } from "../../grid/index.js";
import type { Datatype, Dimension, NumberArray } from "../types.js";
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

const product = (sizes: readonly number[]): number => sizes.reduce((all, size) => all * size, 1);

/** Fresh memory costs more than inflating a block, so every part is read into the same. */
let scratch = new Uint8Array();

function scratchFor(datatype: Datatype, count: readonly number[]): { values: Uint8Array } {
  checkSize(datatype, product(count));
  const bytes = product(count) * bytesOf(datatype);
  if (scratch.length < bytes) scratch = new Uint8Array(bytes);
  return { values: scratch.subarray(0, bytes) };
}

function readSlab(
  file: HdfFile,
  { grid, name, datatype }: HdfField,
  start: number[],
  count: number[],
  into?: { values: Uint8Array },
): NumberArray {
  const stride = count.map(() => 1);
  const bytes = file.withGrid(grid, (open) => readField(open, name, start, stride, count, into));
  return viewAs(bytes, datatype);
}

const tileOf = (file: HdfFile, { grid, name }: HdfField): number[] | undefined =>
  optional(() => file.withGrid(grid, (open) => fieldTiling(open, name)));

export function readWhole(file: HdfFile, field: HdfField): NumberArray {
  const shape = field.dimensions.map(({ size }) => size);
  const start = shape.map(() => 0);
  checkSize(field.datatype, product(shape));
  return readSlab(file, field, start, shape);
}

/** Reads a rectangle of one slice, and of one block if there are blocks. The next read overwrites it. */
export type RectangleReader = (corner: Pair, shape: Pair, block?: number) => NumberArray;

/** HDF4 copies a pixel's bands in a call of their own, so it is far faster to take a block's tile whole. */
function tileReader(file: HdfFile, field: HdfField, indices: readonly number[]): RectangleReader {
  const { grid, name, datatype } = field;
  const [, lines, samples, ...extras] = field.dimensions.map(({ size }) => size);
  const step = product(extras);
  const first = indices.reduce((sum, index, at) => sum * extras[at] + index, 0);
  return ([row, column], [rows, columns], block) => {
    const index = [block! - 1, 0, 0, ...extras.map(() => 0)];
    const into = scratchFor(datatype, [lines, samples, step]);
    const data = viewAs(
      file.withGrid(grid, (open) => readTile(open, name, index, into)),
      datatype,
    );
    // In place, since no value moves to a later position.
    for (let down = 0, to = 0; down < rows; down++) {
      let from = ((row + down) * samples + column) * step + first;
      for (let across = 0; across < columns; across++, from += step) data[to++] = data[from];
    }
    return data.subarray(0, rows * columns);
  };
}

export function rectangleReader(
  file: HdfFile,
  field: HdfField,
  axes: Axes,
  indices: readonly number[],
): RectangleReader {
  const left = [...indices];
  const slice = field.dimensions.map((_, at) => (isExtra(axes, at) ? left.shift()! : 0));
  const sizes = field.dimensions.map(({ size }) => size);
  const isInterleaved = axes.block === 0 && axes.across === 2 && sizes.length > 3;
  if (isInterleaved && `${tileOf(file, field)}` === `${sizes.with(0, 1)}`)
    return tileReader(file, field, indices);
  return (corner, shape, block) => {
    const [start, count] = [[...slice], slice.map(() => 1)];
    [start[axes.down], start[axes.across]] = corner;
    [count[axes.down], count[axes.across]] = shape;
    if (axes.block !== undefined) start[axes.block] = block! - 1;
    return readSlab(file, field, start, count, scratchFor(field.datatype, count));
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
  const tile = tileOf(file, field);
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
