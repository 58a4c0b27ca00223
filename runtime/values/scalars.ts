import type { Codec, Passed } from "./codec.js";
import { outOfRange, wrongType } from "../errors.js";

/** Any typed array that matches a C type. */
export type TypedArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

/** The class of a typed array. */
export interface TypedArrayClass<A extends TypedArray = TypedArray> {
  new (length: number): A;
  new (buffer: ArrayBuffer, byteOffset?: number, length?: number): A;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

/** A C number that has a typed array. */
export interface Numeric<T, A extends TypedArray> extends Codec<T>, Passed<T> {
  readonly Array: TypedArrayClass<A>;
}

abstract class Scalar<T, A extends TypedArray> implements Numeric<T, A> {
  readonly size: number;

  constructor(
    readonly native: string,
    readonly Array: TypedArrayClass<A>,
    readonly read: (view: DataView, at: number) => T,
    readonly write: (view: DataView, at: number, value: T) => void,
  ) {
    this.size = Array.BYTES_PER_ELEMENT;
  }

  abstract check(value: unknown, name: string): T;

  readonly same: Codec<T>["same"] = sameInteger;

  toNative(value: T): unknown {
    return value;
  }

  fromNative(value: unknown): T {
    return value as T;
  }
}

/** 5 and 5n are the same integer. */
export function sameInteger(value: unknown, other: unknown): boolean {
  return (typeof other === "number" || typeof other === "bigint") && value == other;
}

/** NaN equals NaN, and 0 equals −0. */
export function sameFloat(value: number, other: number, tolerance: number): boolean {
  return value === other || Object.is(value, other) || Math.abs(value - other) <= tolerance;
}

export function checkInteger(value: unknown, name: string, min: number, max: number): number {
  if (typeof value !== "number") throw wrongType(name, "a number", value);
  if (value >= min && value <= max && Math.floor(value) === value) return value + 0;
  throw outOfRange(name, `an integer from ${min} to ${max}`, value);
}

export function checkBigInt(value: unknown, name: string, bits: number, signed: boolean): bigint {
  if (typeof value !== "bigint") {
    if (typeof value !== "number") throw wrongType(name, "a bigint or a number", value);
    if (!Number.isSafeInteger(value)) throw outOfRange(name, "a bigint or a safe integer", value);
  }
  const big = BigInt(value);
  if ((signed ? BigInt.asIntN(bits, big) : BigInt.asUintN(bits, big)) === big) return big;
  throw outOfRange(name, `${signed ? "a signed" : "an unsigned"} ${bits}-bit integer`, value);
}

/** A 64-bit integer as a number. It throws rather than round. */
export function exactNumber(value: number | bigint): number {
  const number = Number(value);
  if (Number.isSafeInteger(number)) return number;
  throw new RangeError(
    `C gave ${value}, which a number cannot hold exactly; make it a bigint with the config's "integers"`,
  );
}

class Integer<A extends TypedArray> extends Scalar<number, A> {
  private readonly min = this.native.startsWith("u") ? 0 : -(2 ** (this.size * 8 - 1));
  private readonly max = this.min + 2 ** (this.size * 8) - 1;

  check(value: unknown, name: string): number {
    return checkInteger(value, name, this.min, this.max);
  }
}

class Long<A extends TypedArray> extends Scalar<number, A> {
  protected readonly min = this.native.startsWith("u") ? 0 : Number.MIN_SAFE_INTEGER;

  check(value: unknown, name: string): number {
    return checkInteger(value, name, this.min, Number.MAX_SAFE_INTEGER);
  }

  override fromNative(value: unknown): number {
    return exactNumber(value as number | bigint);
  }
}

/** It also takes a bigint, and leaves one that no number holds as it is, on its way to C. */
class WideLong<A extends TypedArray> extends Long<A> {
  override check(value: unknown, name: string): number {
    if (typeof value === "bigint") return this.checkBig(value, name);
    return checkInteger(value, name, this.min, Number.MAX_SAFE_INTEGER);
  }

  private checkBig(value: bigint, name: string): number {
    const number = Number(checkBigInt(value, name, 64, this.native === "int64"));
    return Number.isSafeInteger(number) ? number : (value as unknown as number);
  }
}

class Big<A extends TypedArray> extends Scalar<bigint, A> {
  check(value: unknown, name: string): bigint {
    return checkBigInt(value, name, 64, this.native === "int64");
  }

  override fromNative(value: unknown): bigint {
    return BigInt(value as number | bigint);
  }
}

class Double extends Scalar<number, Float64Array> {
  check(value: unknown, name: string): number {
    if (typeof value !== "number") throw wrongType(name, "a number", value);
    return value;
  }

  override readonly same = (value: number, other: unknown, tolerance: number): boolean => {
    return typeof other === "number" && sameFloat(value, other, tolerance);
  };
}

class Single extends Scalar<number, Float32Array> {
  check(value: unknown, name: string): number {
    if (typeof value !== "number") throw wrongType(name, "a number", value);
    const single = Math.fround(value);
    if (Number.isFinite(single) || !Number.isFinite(value)) return single;
    throw outOfRange(name, "within the range of a 32-bit float", value);
  }

  override readonly same = (value: number, other: unknown, tolerance: number): boolean => {
    if (typeof other !== "number") return false;
    const rounded = Number.isFinite(value) && value === Math.fround(other);
    return rounded || sameFloat(value, other, tolerance);
  };
}

/** C's `int8_t`. */
export const int8: Numeric<number, Int8Array> = new Integer<Int8Array>(
  "int8",
  Int8Array,
  (view, at) => view.getInt8(at),
  (view, at, value) => view.setInt8(at, value),
);
/** C's `uint8_t`. */
export const uint8: Numeric<number, Uint8Array> = new Integer<Uint8Array>(
  "uint8",
  Uint8Array,
  (view, at) => view.getUint8(at),
  (view, at, value) => view.setUint8(at, value),
);
/** C's `int16_t`. */
export const int16: Numeric<number, Int16Array> = new Integer<Int16Array>(
  "int16",
  Int16Array,
  (view, at) => view.getInt16(at, true),
  (view, at, value) => view.setInt16(at, value, true),
);
/** C's `uint16_t`. */
export const uint16: Numeric<number, Uint16Array> = new Integer<Uint16Array>(
  "uint16",
  Uint16Array,
  (view, at) => view.getUint16(at, true),
  (view, at, value) => view.setUint16(at, value, true),
);
/** C's `int32_t`. */
export const int32: Numeric<number, Int32Array> = new Integer<Int32Array>(
  "int32",
  Int32Array,
  (view, at) => view.getInt32(at, true),
  (view, at, value) => view.setInt32(at, value, true),
);
/** C's `uint32_t`. */
export const uint32: Numeric<number, Uint32Array> = new Integer<Uint32Array>(
  "uint32",
  Uint32Array,
  (view, at) => view.getUint32(at, true),
  (view, at, value) => view.setUint32(at, value, true),
);
/** C's `int64_t`, as a bigint. */
export const int64: Numeric<bigint, BigInt64Array> = new Big<BigInt64Array>(
  "int64",
  BigInt64Array,
  (view, at) => view.getBigInt64(at, true),
  (view, at, value) => view.setBigInt64(at, value, true),
);
/** C's `uint64_t`, as a bigint. */
export const uint64: Numeric<bigint, BigUint64Array> = new Big<BigUint64Array>(
  "uint64",
  BigUint64Array,
  (view, at) => view.getBigUint64(at, true),
  (view, at, value) => view.setBigUint64(at, value, true),
);
/** C's `int64_t`, as a number that is exact or throws. */
export const safeInt64: Numeric<number, BigInt64Array> = new Long<BigInt64Array>(
  "int64",
  BigInt64Array,
  (view, at) => exactNumber(view.getBigInt64(at, true)),
  (view, at, value) => view.setBigInt64(at, BigInt(value), true),
);
/** C's `uint64_t`, as a number that is exact or throws. */
export const safeUint64: Numeric<number, BigUint64Array> = new Long<BigUint64Array>(
  "uint64",
  BigUint64Array,
  (view, at) => exactNumber(view.getBigUint64(at, true)),
  (view, at, value) => view.setBigUint64(at, BigInt(value), true),
);
/** {@link safeInt64}, for an input that may be a bigint. */
export const long: Numeric<number, BigInt64Array> = new WideLong<BigInt64Array>(
  "int64",
  BigInt64Array,
  safeInt64.read,
  safeInt64.write,
);
/** {@link safeUint64}, for an input that may be a bigint. */
export const ulong: Numeric<number, BigUint64Array> = new WideLong<BigUint64Array>(
  "uint64",
  BigUint64Array,
  safeUint64.read,
  safeUint64.write,
);
/** C's `float`. */
export const float32: Numeric<number, Float32Array> = new Single(
  "float",
  Float32Array,
  (view, at) => view.getFloat32(at, true),
  (view, at, value) => view.setFloat32(at, value, true),
);
/** C's `double`. */
export const float64: Numeric<number, Float64Array> = new Double(
  "double",
  Float64Array,
  (view, at) => view.getFloat64(at, true),
  (view, at, value) => view.setFloat64(at, value, true),
);

/** C's `bool`. */
export const bool: Codec<boolean> & Passed<boolean> = {
  size: 1,
  native: "bool",
  check(value, name) {
    if (typeof value !== "boolean") throw wrongType(name, "a boolean", value);
    return value;
  },
  read: (view, at) => view.getUint8(at) !== 0,
  write: (view, at, value) => view.setUint8(at, value ? 1 : 0),
  same: (value, other) => value === other,
  toNative: (value) => value,
  fromNative: (value) => value as boolean,
};
