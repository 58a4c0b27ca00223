// No call takes a capacity, so each output's length is asked of the library first.
import type { Handle } from "misr-bindgen/runtime";
import type { DatasetInfo, FieldInfo, TileShape } from "./results.js";

type Counts = ArrayLike<number>;
type SizeOf = (type: number) => number;
type OfField<G, T> = (grid: G, name: string) => T;
type CountEntries<G> = (grid: G, kind: number) => { result: number; length: number };

/** HDF4 counts bytes in an `int32`. */
const MOST_BYTES = 2 ** 31 - 1;

function bytesOf(count: Counts, size: number): number {
  const bytes = Array.from(count).reduce((total, each) => total * each, size);
  if (bytes <= MOST_BYTES) return bytes;
  throw new RangeError(`HDF4 cannot read ${bytes} bytes at once; read a smaller part`);
}

/** HDF4 reads past the end of some dimensions, into the next row, with no error. */
function checkSlab(shape: Counts, start: Counts, stride: Counts, count: Counts): void {
  for (let axis = 0; axis < shape.length; axis++) {
    const last = start[axis] + (count[axis] - 1) * stride[axis];
    if (start[axis] >= 0 && stride[axis] > 0 && count[axis] > 0 && last < shape[axis]) continue;
    throw new RangeError(
      `start ${start[axis]}, stride ${stride[axis]} and count ${count[axis]} do not fit ` +
        `dimension ${axis}, whose size is ${shape[axis]}`,
    );
  }
}

export function listLength<G>(grid: G, kind: number, count: CountEntries<G>): number {
  return Math.max(0, count(grid, kind).result);
}

export function listBytes<G>(grid: G, kind: number, count: CountEntries<G>): number {
  return Math.max(0, count(grid, kind).length) + 1;
}

export function fieldRank<G>(grid: G, field: string, info: OfField<G, FieldInfo>): number {
  return info(grid, field).shape.length;
}

export function fieldBytes<G>(
  grid: G,
  field: string,
  info: OfField<G, FieldInfo>,
  start: Counts,
  stride: Counts,
  count: Counts,
  sizeOf: SizeOf,
): number {
  const { shape, type } = info(grid, field);
  checkSlab(shape, start, stride, count);
  return bytesOf(count, sizeOf(type));
}

export function tileBytes<G>(
  grid: G,
  field: string,
  info: OfField<G, FieldInfo>,
  tiling: OfField<G, TileShape>,
  index: Counts,
  sizeOf: SizeOf,
): number {
  const [{ shape, type }, tile] = [info(grid, field), tiling(grid, field)];
  if (!tile) throw new RangeError(`${JSON.stringify(field)} has no tiles; use readField`);
  const [tiles, ones] = [shape.map((size, at) => Math.ceil(size / tile[at])), shape.map(() => 1)];
  checkSlab(tiles, index, ones, ones);
  return bytesOf(tile, sizeOf(type));
}

export function gridAttributeBytes<G>(
  grid: G,
  name: string,
  info: OfField<G, { bytes: number }>,
): number {
  return info(grid, name).bytes;
}

/** A fill value is a grid attribute, which is copied whole whatever the field's type is. */
export function fillBytes<G>(grid: G, field: string, info: OfField<G, { bytes: number }>): number {
  return info(grid, `_FV_${field}`).bytes;
}

export function nameBytes(owner: Handle<number> | number, length: (id: number) => number): number {
  return length(typeof owner === "number" ? owner : owner.value) + 1;
}

export function datasetRank<D>(dataset: D, info: (dataset: D) => DatasetInfo): number {
  return info(dataset).shape.length;
}

export function datasetBytes<D>(
  dataset: D,
  info: (dataset: D) => DatasetInfo,
  start: Counts,
  stride: Counts,
  count: Counts,
  sizeOf: SizeOf,
): number {
  const { shape, type } = info(dataset);
  checkSlab(shape, start, stride, count);
  return bytesOf(count, sizeOf(type));
}

export function attributeBytes(
  owner: number,
  index: number,
  info: (owner: number, index: number) => { type: number; count: number },
  sizeOf: SizeOf,
): number {
  const { type, count } = info(owner, index);
  return bytesOf([count], sizeOf(type));
}
