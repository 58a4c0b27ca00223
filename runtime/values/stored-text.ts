// Text that is reached through a pointer, in units of any of C's character types.
import { lend } from "../calls/running.js";
import { outOfRange, wrongType } from "../errors.js";
import { addressOf, copyFrom, lengthAt, pointer, stringAt } from "../memory/memory.js";
import { bytesAt, type Codec, type Passed, type Unit } from "./codec.js";
import type { PointerCodec } from "./pointers.js";
import { decodeText, encodeText, string } from "./text.js";

/** The text in these bytes, NULs and all. */
export function decodeUnits(bytes: Uint8Array, unit: Unit): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (unit === 2) return buffer.toString("utf16le");
  const parts: string[] = [];
  if (unit === 1) {
    for (let at = 0, end; at <= bytes.length; at = end + 1) {
      end = bytes.indexOf(0, at);
      if (end < 0) end = bytes.length;
      parts.push(decodeText(bytes.subarray(at, end)));
    }
    return parts.join("\0");
  }
  for (let at = 0; at < bytes.length; at += 4) {
    const point = buffer.readUInt32LE(at);
    if (point > 0x10ffff) throw new RangeError(`C gave ${point} as a character, which is none`);
    parts.push(String.fromCodePoint(point));
  }
  return parts.join("");
}

/** The text in an array of characters, up to its first NUL. */
export function decodeWide(units: Uint16Array | Uint32Array): string {
  const end = units.indexOf(0);
  const unit = units.BYTES_PER_ELEMENT as Unit;
  return decodeUnits(bytesAt(units, 0, (end < 0 ? units.length : end) * unit), unit);
}

/** The bytes of text, with no NUL added. */
export function encodeUnits(text: string, unit: Unit): Uint8Array {
  if (unit === 4) return new Uint8Array(Uint32Array.from(text, (c) => c.codePointAt(0)!).buffer);
  // A copy, since a small Buffer shares its memory and may start at any byte.
  return new Uint8Array(unit === 2 ? Buffer.from(text, "utf16le") : encodeText(text));
}

/** The characters of text, for C to read with a count. */
export function inputWide(value: unknown, name: string, unit: 2): Uint16Array;
export function inputWide(value: unknown, name: string, unit: 4): Uint32Array;
export function inputWide(value: unknown, name: string, unit: 2 | 4): Uint16Array | Uint32Array {
  if (typeof value !== "string") throw wrongType(name, "a string", value);
  // The NUL keeps empty text from reaching C as NULL.
  const buffer = encodeUnits(`${value}\0`, unit).buffer as ArrayBuffer;
  return new (unit === 2 ? Uint16Array : Uint32Array)(buffer, 0, buffer.byteLength / unit - 1);
}

/** Copies NUL-terminated text out of C's memory. A null pointer gives null. */
export function textAt(address: bigint | null, unit: Unit): string | null {
  if (!address || unit === 1) return stringAt(address);
  return decodeUnits(new Uint8Array(copyFrom(address, lengthAt(address, unit) * unit)), unit);
}

/** `const wchar_t *` and its like, as an argument. */
export function wideString(unit: Unit): Passed<string | null> {
  return {
    native: pointer.native,
    check: string.check,
    toNative: (text) => (text === null ? null : encodeUnits(`${text}\0`, unit)),
    fromNative: (address) => textAt(address as bigint | null, unit),
  };
}

/** A pointer to text, as it lies in memory. NULL is null. */
export function storedText(unit: Unit): PointerCodec<string | null> {
  return {
    size: pointer.size,
    lends: true,
    pointee: { size: 0, unit },
    check: (value, name) => (value === null ? null : string.check(value, name)),
    read: (view, at) => textAt(pointer.read(view, at), unit),
    write: (view, at, text) =>
      pointer.write(
        view,
        at,
        text === null ? null : addressOf(lend(encodeUnits(`${text}\0`, unit))),
      ),
    same: (value, other) => value === other,
  };
}

/** A `wchar_t[length]` that holds text. As in C, text of the full length has no NUL. */
export function wideChars(length: number, unit: 2 | 4): Codec<string> {
  const size = length * unit;
  const Units = unit === 2 ? Uint16Array : Uint32Array;
  return {
    size,
    check(value, name) {
      const text = string.check(value, name);
      if (encodeUnits(text, unit).length <= size) return text;
      throw outOfRange(name, `at most ${length} characters long`, value);
    },
    read: (view, at) => decodeWide(new Units(bytesAt(view, at, size).slice().buffer)),
    write: (view, at, text) => bytesAt(view, at, size).fill(0).set(encodeUnits(text, unit)),
    same: (value, other) => value === other,
  };
}
