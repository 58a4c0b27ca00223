import { codecOf, viewOf, type Codec, type Passed, type TypeOf } from "../values/codec.js";
import { outOfRange, wrongType } from "../errors.js";
import { koffi } from "../koffi.js";
import { decodeText } from "../values/text.js";

/** An address in C's memory. `To` is the C type that it points to. */
export type Pointer<To extends string = string> = bigint & { readonly pointsTo?: To };

/** Any C pointer. NULL is null. */
export const pointer: Codec<bigint | null> & Passed<bigint | null> = {
  size: 8,
  native: "void *",
  check(value, name) {
    if (value === null) return null;
    if (typeof value !== "bigint") throw wrongType(name, "a pointer or null", value);
    // Libraries use small negative addresses as markers.
    if (value < -(2n ** 63n) || value >= 2n ** 64n)
      throw outOfRange(name, "a 64-bit address", value);
    return BigInt.asUintN(64, value) || null;
  },
  read: (view, at) => view.getBigUint64(at, true) || null,
  write: (view, at, value) => view.setBigUint64(at, value ?? 0n, true),
  same: (value, other) => value === other,
  toNative: (value) => value,
  fromNative: (value) => value as bigint | null,
};

/** Where a typed array's elements are. The address holds only while the array is referenced. */
export function addressOf(array: ArrayBufferView): Pointer<never> {
  // Asking for the buffer moves a small array off the heap, where it would not stay put.
  const { buffer } = array;
  // koffi takes shared memory only through a view.
  const whole = buffer instanceof ArrayBuffer ? buffer : new Uint8Array(buffer);
  return koffi().address(whole) + BigInt(array.byteOffset);
}

/** Zeroed memory that the garbage collector owns. */
export function allocate(size: number, align = 16): DataView {
  const block = new Uint8Array(size + align);
  const past = Number(addressOf(block) % BigInt(align));
  return new DataView(block.buffer, align - past, size);
}

let libc: Record<"memcpy" | "strlen", (...args: unknown[]) => unknown> | undefined;

function cLibrary(): NonNullable<typeof libc> {
  if (libc) return libc;
  const loaded = koffi().load(process.platform === "win32" ? "msvcrt.dll" : null);
  return (libc = {
    memcpy: loaded.func("memcpy", "void", ["void *", "void *", "size_t"]),
    strlen: loaded.func("strlen", "size_t", ["void *"]),
  });
}

const HUGE_PAGE = 2 ** 21;
let madvise: ((start: number, size: number, advice: number) => number) | undefined;

/** A buffer that is about to be filled. Faulting in a large one page by page would cost more than the filling. */
export function freshBuffer(size: number): ArrayBuffer {
  const buffer = new ArrayBuffer(size);
  if (size < 2 * HUGE_PAGE || process.platform !== "linux") return buffer;
  madvise ??= koffi().load(null).func("madvise", "int", ["uintptr_t", "size_t", "int"]);
  const start = Math.ceil(Number(koffi().address(buffer)) / HUGE_PAGE) * HUGE_PAGE;
  const [useHugePages, end] = [14, Number(koffi().address(buffer)) + size];
  // It is only advice, so a kernel that refuses it changes nothing.
  madvise(start, end - (end % HUGE_PAGE) - start, useHugePages);
  return buffer;
}

/** A copy of `size` bytes of C's memory. */
export function copyFrom(address: Pointer | null, size: number): ArrayBuffer {
  if (!Number.isSafeInteger(size) || size < 0) throw new RangeError(`cannot read ${size} bytes`);
  const copy = freshBuffer(size);
  if (size === 0) return copy;
  if (!address) throw new RangeError(`cannot read ${size} bytes from a null pointer`);
  // A view would do, but each one holds memory until the event loop turns.
  cLibrary().memcpy(copy, address, size);
  return copy;
}

export function copyTo(address: Pointer, bytes: ArrayBufferView): void {
  cLibrary().memcpy(address, bytes, bytes.byteLength);
}

/** Reads `count` values that lie one after another. */
export function readEach<T>(codec: Codec<T>, view: DataView, at: number, count: number): T[] {
  const values: T[] = [];
  for (let i = 0; i < count; i++) values.push(codec.read(view, at + i * codec.size));
  return values;
}

/** Copies one value out of C's memory. */
export function valueAt<T>(type: TypeOf<T>, address: Pointer | null): T {
  const codec = codecOf(type);
  return codec.read(new DataView(copyFrom(address, codec.size)), 0);
}

/** The smallest page of any target. All of a page can be read if any of it can. */
const PAGE = 4096;

/** How many elements of `size` bytes lie before the first that is all zeros. */
export function lengthAt(address: Pointer, size: number): number {
  for (let length = 0; ;) {
    const start = address + BigInt(length * size);
    const count = Math.max(1, Math.floor((PAGE - Number(start % BigInt(PAGE))) / size));
    const bytes = new Uint8Array(copyFrom(start, count * size));
    for (let at = 0; at < bytes.length; at += size, length++) {
      let zeros = 0;
      while (zeros < size && bytes[at + zeros] === 0) zeros++;
      if (zeros === size) return length;
    }
  }
}

/** Copies `count` values out of C's memory. */
export function listAt<T>(type: TypeOf<T>, address: Pointer | null, count: number): T[] {
  const codec = codecOf(type);
  if (!Number.isSafeInteger(count)) throw outOfRange("count", "a whole number", count);
  return readEach(codec, viewOf(new Uint8Array(copyFrom(address, count * codec.size))), 0, count);
}

/** Copies NUL-terminated text out of C's memory. A null pointer gives null. */
export function stringAt(address: Pointer | null): string | null {
  if (!address) return null;
  return decodeText(new Uint8Array(copyFrom(address, Number(cLibrary().strlen(address)))));
}

/** Copies the texts of a `char **` out of C's memory. */
export function stringsAt(address: Pointer | null, count: number): (string | null)[] {
  return listAt(pointer, address, count).map(stringAt);
}

/** For text that C says it has given. A null pointer there is an error, not empty text. */
export function required(text: string | null): string {
  if (text === null) throw new RangeError("C gave a null pointer where text was due");
  return text;
}

/** C's own `free`. */
export function free(address: Pointer | null): void {
  // The `free` found through a library's handle is the wrong one under a preloaded allocator.
  if (address) koffi().free(address);
}
