import { bytesAt, type Codec } from "../values/codec.js";
import { outOfRange, wrongType } from "../errors.js";
import { checkEach, checkLength, isList } from "../values/fixed-array.js";
import { addressOf, allocate, pointer, readEach, stringAt } from "../memory/memory.js";
import type { Numeric, TypedArray, TypedArrayClass } from "../values/scalars.js";
import { encodeText, string } from "../values/text.js";

/** Goes by the tag, so that an array from another realm counts too. */
export function isTypedArray<A extends TypedArray>(
  value: unknown,
  kind: TypedArrayClass<A>,
): value is A {
  if (value instanceof kind) return true;
  return ArrayBuffer.isView(value) && (value as TypedArray)[Symbol.toStringTag] === kind.name;
}

/** An empty array would reach C as NULL, which means something else. */
function notNull<A extends TypedArray>(array: A, kind: TypedArrayClass<A>): A {
  return array.length > 0 ? array : new kind(new ArrayBuffer(8), 0, 0);
}

/** An array for C to read: the right typed array as it is, or a checked copy of a plain array. */
export function inputArray<A extends TypedArray>(
  codec: Numeric<number, A> | Numeric<bigint, A>,
  value: unknown,
  name: string,
): A {
  const kind = codec.Array;
  if (isTypedArray(value, kind)) return notNull(value, kind);
  if (!Array.isArray(value)) throw wrongType(name, `a ${kind.name} or an array`, value);
  const checked = checkEach<number | bigint>(codec, value, name);
  const array = new kind(checked.length);
  const big = kind.name.startsWith("Big");
  array.set((big ? checked.map(BigInt) : checked) as number[] & bigint[]);
  return notNull(array, kind);
}

/** The bytes of text, or of any typed array, for C to read. */
export function inputBytes(value: unknown, name: string): Uint8Array {
  if (typeof value === "string") return notNull(encodeText(value), Uint8Array);
  if (!ArrayBuffer.isView(value)) throw wrongType(name, "a typed array or a string", value);
  return notNull(bytesAt(value, 0, value.byteLength), Uint8Array);
}

/** A checked copy of a list of structs, pointers or strings. */
export function inputList<T>(codec: Pick<Codec<T>, "check">, value: unknown, name: string): T[] {
  if (!isList(value)) throw wrongType(name, "an array", value);
  return checkEach(codec, value, name);
}

/** A number of elements that C is to write. */
export function count(value: unknown, name: string): number {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number;
  if (typeof value === "bigint") return count(Number(value), name);
  throw outOfRange(name, "a count of 0 or more", value);
}

/** Throws unless an array has as many elements as C will read. */
export function expectLength(
  values: ArrayLike<unknown> | null,
  length: number,
  name: string,
): void {
  if (values !== null) checkLength(values, length, name);
}

function overlap(a: ArrayBufferView, b: ArrayBufferView): boolean {
  const apart =
    a.byteOffset + a.byteLength <= b.byteOffset || b.byteOffset + b.byteLength <= a.byteOffset;
  return a.buffer === b.buffer && !apart;
}

/** An array for C to fill: the caller's own if given, which may not overlap the call's `others`. */
export function outputArray<A extends TypedArray>(
  kind: TypedArrayClass<A>,
  length: number,
  given?: unknown,
  name = "",
  others: readonly (ArrayBufferView | null)[] = [],
): A {
  if (given === undefined) return notNull(new kind(length), kind);
  if (!isTypedArray(given, kind)) throw wrongType(name, `a ${kind.name}`, given);
  checkLength(given, length, name);
  if (others.some((other) => other !== null && overlap(given, other))) {
    throw new RangeError(`${name} must not share memory with another array of the call`);
  }
  return notNull(given, kind);
}

/** The part of an array that C says it filled. A typed array's part shares its memory. */
export function filled<A extends TypedArray | unknown[]>(array: A, length: number): A {
  if (!(length >= 0 && length <= array.length))
    throw new RangeError(`C reports ${length} elements in an array of ${array.length}`);
  return (Array.isArray(array) ? array.slice(0, length) : array.subarray(0, length)) as A;
}

/** Memory for `length` values, starting with the given ones. */
export function pack<T>(
  codec: Codec<T> & { readonly align?: number },
  length: number,
  values: readonly T[] = [],
): DataView {
  const view = allocate(length * codec.size, Math.max(codec.align ?? 0, 16));
  values.forEach((value, i) => codec.write(view, i * codec.size, value));
  return view;
}

/** The values in memory that {@link pack} made. */
export function unpack<T>(codec: Codec<T>, view: DataView): T[] {
  return readEach(codec, view, 0, view.byteLength / codec.size);
}

/** A `char **`: the pointers, a closing NULL, and then the texts themselves. */
export function packStrings(texts: readonly string[]): DataView {
  const encoded = texts.map((text) => encodeText(string.check(text, "text")));
  let at = (texts.length + 1) * pointer.size;
  const view = allocate(encoded.reduce((size, bytes) => size + bytes.length + 1, at));
  encoded.forEach((bytes, i) => {
    pointer.write(view, i * pointer.size, addressOf(view) + BigInt(at));
    bytesAt(view, at, bytes.length).set(bytes);
    at += bytes.length + 1;
  });
  return view;
}

/** The texts of a `char **` that C filled in. */
export function unpackStrings(view: DataView): (string | null)[] {
  return unpack(pointer, view).map(stringAt);
}

/** Refuses an options object with a key that the call does not know. */
export function checkOptions(options: unknown, known: readonly string[]): void {
  if (options === undefined) return;
  if (typeof options !== "object" || options === null || isList(options)) {
    throw wrongType("options", "an object", options);
  }
  for (const key of Object.keys(options)) {
    if (!known.includes(key))
      throw new TypeError(`options has no "${key}"; it takes ${known.join(", ")}`);
  }
}
