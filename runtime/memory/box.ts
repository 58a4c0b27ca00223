import { isTypedArray } from "../calls/array-arguments.js";
import { viewOf, type Codec } from "../values/codec.js";
import { wrongType } from "../errors.js";
import { addressOf, allocate, copyFrom, copyTo, pointer, type Pointer } from "./memory.js";
import type { TypedArrayClass } from "../values/scalars.js";
import { encodeText, string } from "../values/text.js";

/** A codec such as `int32`, or a struct class. */
export type TypeOf<T> = Codec<T> | { readonly layout: Codec<T> };

function codecOf<T>(type: TypeOf<T>): Codec<T> & { readonly align?: number } {
  return "layout" in type ? type.layout : type;
}

/** Copies one value out of C's memory. */
export function valueAt<T>(type: TypeOf<T>, address: Pointer | null): T {
  const codec = codecOf(type);
  return codec.read(new DataView(copyFrom(address, codec.size)), 0);
}

/** What each box holds the addresses of, which must live as long as it does. */
const lent = new WeakMap<object, unknown>();

/** A value that stays at one address, where C can read and change it. */
export class Box<T> {
  readonly #codec: () => Codec<T>;
  readonly #address: () => bigint;
  readonly #constant: boolean;

  /** Use {@link box}. */
  constructor(codec: () => Codec<T>, address: () => bigint, constant = false) {
    this.#codec = codec;
    this.#address = address;
    this.#constant = constant;
  }

  /** Its C type. */
  get codec(): Codec<T> {
    return this.#codec();
  }

  /** Where it is. The address holds only while the box is referenced. */
  get address(): Pointer<never> {
    return this.#address();
  }

  /** A copy of what is there now. */
  get value(): T {
    return valueAt(this.codec, this.address);
  }

  set value(value: T) {
    if (this.#constant) throw new TypeError("this variable is const");
    const { codec, address } = this;
    // Starting from the old bytes leaves alone any that the type does not cover.
    const bytes = viewOf(new Uint8Array(copyFrom(address, codec.size)));
    const checked = codec.check(value, "value");
    codec.write(bytes, 0, checked);
    if (codec.lends) lent.set(this, checked);
    copyTo(address, bytes);
  }
}

/** Memory for one value, zeroed unless you give the value. The garbage collector frees it. */
export function box<T>(type: TypeOf<T>, value?: NoInfer<T>): Box<T> {
  const codec = codecOf(type);
  const memory = allocate(codec.size, Math.max(codec.align ?? 0, 16));
  const made = new Box(
    () => codec,
    () => addressOf(memory),
  );
  if (value !== undefined) made.value = value;
  return made;
}

/** What a pointer that no rule describes takes: an address, null, a box, or memory of type `Memory`. */
export type PointerArgument<To extends string, Memory = never> =
  Pointer<To> | Box<unknown> | Memory | null;

/** What is known of the memory behind a pointer that no rule describes. */
export interface Pointee {
  /** The least that C will touch, in bytes. Absent if only C can make one. */
  readonly size?: number;
  /** The only typed array that fits. */
  readonly array?: TypedArrayClass;
  /** C only reads it, and it is characters. */
  readonly text?: boolean;
}

/** Checks a pointer that no rule describes, and gives it as koffi takes it. */
export function passPointer(
  value: unknown,
  name: string,
  { size, array, text }: Pointee = {},
): unknown {
  if (value === null || typeof value === "bigint") return pointer.check(value, name);
  if (text && typeof value === "string") return encodeText(`${string.check(value, name)}\0`);
  if (size !== undefined) {
    const isMemory = array ? isTypedArray(value, array) : ArrayBuffer.isView(value);
    const isBox =
      value instanceof Box &&
      (!array || ((value.codec as { Array?: unknown }).Array ?? array) === array);
    if (isMemory || isBox) {
      const bytes = value instanceof Box ? value.codec.size : (value as ArrayBufferView).byteLength;
      if (bytes < size)
        throw new RangeError(`${name} must hold at least ${size} bytes, not ${bytes}`);
      return value instanceof Box ? value.address : value;
    }
  }
  const others =
    size === undefined
      ? ""
      : `, a ${array?.name ?? "typed array"}, a box${text ? ", a string" : ""}`;
  throw wrongType(name, `a pointer${others} or null`, value);
}
