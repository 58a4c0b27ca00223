import { wrongType } from "../errors.js";

/** How one C type is checked, compared, and laid out in memory. Every target is little-endian. */
export interface Codec<T> {
  /** In bytes. */
  readonly size: number;
  /** Its bytes hold addresses that may go stale, so they are never reused. */
  readonly lends?: boolean;
  /** Returns the value in its immutable form, or throws an error that calls it `name`. */
  check(value: unknown, name: string): T;
  read(view: DataView, at: number): T;
  /** Takes a checked value. */
  write(view: DataView, at: number, value: T): void;
  same(value: T, other: unknown, tolerance: number): boolean;
}

/** How a C type travels as an argument or a result. */
export interface Passed<T> {
  /** The type as koffi takes it. */
  readonly native: unknown;
  check(value: unknown, name: string): T;
  toNative(value: T): unknown;
  fromNative(value: unknown): T;
}

/** A C function's result and parameters. It is a function so that nothing is built before use. */
export type Signature = () => readonly [
  result: Passed<unknown>,
  parameters: readonly Passed<unknown>[],
  variadic?: "...",
];

/** C's `void`, as a result. */
export const none: Passed<void> = {
  native: "void",
  check: () => undefined,
  toNative: () => undefined,
  fromNative: () => undefined,
};

export function viewOf(bytes: ArrayBufferView): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function bytesAt(view: ArrayBufferView, at: number, size: number): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + at, size);
}

/** A codec such as `int32`, a struct class, or a type of function pointer. */
export type TypeOf<T> = Codec<T> | { readonly layout: Codec<T> };

export function codecOf<T>(type: TypeOf<T>): Codec<T> & { readonly align?: number } {
  const codec = (type as { layout?: Codec<T> } | null)?.layout ?? (type as Codec<T> | null);
  if (typeof codec?.size === "number") return codec;
  throw wrongType("type", "a struct class, or a codec such as int32", type);
}

/** The bytes in one character: UTF-8, UTF-16 or UTF-32. */
export type Unit = 1 | 2 | 4;

/** An integer field's offset and type. */
export type IntegerField = readonly [offset: number, codec: Codec<number>];
