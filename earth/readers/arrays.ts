import { show } from "../support/checks.js";
import { ReaderError } from "./errors.js";
import type { Datatype, NumberArray, PixelWindow } from "./types.js";

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

const MAX_BYTES = 2 ** 32;

export const bytesOf = (datatype: Datatype): number => ARRAYS[datatype].BYTES_PER_ELEMENT;

export function datatypeOf(data: unknown): Datatype | undefined {
  return (Object.keys(ARRAYS) as Datatype[]).find((datatype) => data instanceof ARRAYS[datatype]);
}

export function checkSize(datatype: Datatype, length: number): void {
  const bytes = length * bytesOf(datatype);
  if (bytes > MAX_BYTES) {
    throw new ReaderError(
      "BAD_REGION",
      `The region would take ${(bytes / 2 ** 30).toFixed(1)} GiB; read a smaller one, or use cachedGrid()`,
    );
  }
}

export function allocate(datatype: Datatype, length: number, fill = 0): NumberArray {
  checkSize(datatype, length);
  const data = new ARRAYS[datatype](length);
  return Object.is(fill, 0) ? data : data.fill(fill);
}

/** The caller's array, filled, or a new one. */
export function output(
  datatype: Datatype,
  { rows, columns }: PixelWindow,
  fill: number,
  into: NumberArray | undefined,
): NumberArray {
  if (into === undefined) return allocate(datatype, rows * columns, fill);
  if (datatypeOf(into) === datatype && into.length === rows * columns) return into.fill(fill);
  throw new TypeError(
    `into must be a ${ARRAYS[datatype].name} of ${rows * columns}, not ${show(into)}`,
  );
}

/** The same bytes as another type of the same size. */
export function reinterpret(data: NumberArray, datatype: Datatype): NumberArray {
  return new ARRAYS[datatype](data.buffer as ArrayBuffer, data.byteOffset, data.length);
}

/** The values in some bytes, which start at a multiple of their size. */
export function viewAs(bytes: Uint8Array, datatype: Datatype): NumberArray {
  const length = Math.floor(bytes.length / bytesOf(datatype));
  return new ARRAYS[datatype](bytes.buffer as ArrayBuffer, bytes.byteOffset, length);
}

export function intersect(a: PixelWindow, b: PixelWindow): PixelWindow | undefined {
  const row = Math.max(a.row, b.row);
  const column = Math.max(a.column, b.column);
  const rows = Math.min(a.row + a.rows, b.row + b.rows) - row;
  const columns = Math.min(a.column + a.columns, b.column + b.columns) - column;
  return rows > 0 && columns > 0 ? { row, column, rows, columns } : undefined;
}

/** Values, and the pixels that they cover. */
export interface Patch {
  readonly data: NumberArray;
  readonly window: PixelWindow;
}

/** Moves `length` values from one array to another, perhaps changing them. */
export type RowCopier = (
  from: NumberArray,
  at: number,
  to: NumberArray,
  into: number,
  length: number,
) => void;

export const copyRow: RowCopier = (from, at, to, into, length) =>
  to.set(from.subarray(at, at + length), into);

/** Copies the pixels that two patches share, a row at a time. */
export function paste(from: Patch, to: Patch, copy: RowCopier = copyRow): void {
  const shared = intersect(from.window, to.window);
  if (!shared) return;
  const start = ({ window }: Patch): number =>
    (shared.row - window.row) * window.columns + shared.column - window.column;
  let [at, into] = [start(from), start(to)];
  for (let row = 0; row < shared.rows; row++) {
    copy(from.data, at, to.data, into, shared.columns);
    at += from.window.columns;
    into += to.window.columns;
  }
}
