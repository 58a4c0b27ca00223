// The shapes that the helpers rely on. They cannot import the binding, which imports them.
import type { TypedArray } from "misr-bindgen/runtime";

export interface LatLon {
  readonly lat: number;
  readonly lon: number;
}

export interface Region {
  readonly geo: { readonly ctr: LatLon };
  readonly hextent: { readonly xlat: number; readonly ylon: number };
}

export interface SomPoint {
  readonly x: number;
  readonly y: number;
}

export interface MapInfo {
  readonly path: number;
  readonly startBlock: number;
  readonly endBlock: number;
  readonly resolution: number;
  readonly nline: number;
  readonly nsample: number;
  readonly som: { readonly ulc: SomPoint; readonly lrc: SomPoint };
  readonly geo: { readonly urc: LatLon; readonly llc: LatLon };
  readonly pp: { readonly nline: number; readonly nsample: number };
}

export interface Buffer2D {
  readonly nline: number;
  readonly nsample: number;
  readonly datatype: number;
  readonly data: TypedArray;
}

/** The `DataBuffer` class. */
export interface BufferClass {
  from(data: never, shape: readonly [number, number], datatype?: never): unknown;
}

/** Builds a buffer whose datatype is known only at run time. */
export function makeBuffer<B>(
  type: BufferClass,
  data: unknown,
  shape: readonly [number, number],
  datatype?: number,
): B {
  return type.from(data as never, shape, datatype as never) as B;
}

/** An open file. */
export interface Handle {
  dispose(): void;
}

/** The toolkit's `DataType` values, which no release has changed. */
export const DataType = {
  char8: 1,
  uchar8: 2,
  int8: 3,
  uint8: 4,
  int16: 5,
  uint16: 6,
  int32: 7,
  uint32: 8,
  int64: 9,
  uint64: 10,
  float: 11,
  double: 12,
} as const;

/** The typed array for each `DataType` value. */
export const arrayTypes = [
  Uint8Array,
  Int8Array,
  Uint8Array,
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  BigInt64Array,
  BigUint64Array,
  Float32Array,
  Float64Array,
] as const;
