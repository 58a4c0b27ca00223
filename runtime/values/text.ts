import { bytesAt, type Codec, type Passed } from "./codec.js";
import { outOfRange, wrongType } from "../errors.js";

const ESCAPED_BYTE = /([\udc80-\udcff])/u;

/** The text before the first NUL. Bytes that are not UTF-8 become U+DC80–U+DCFF, so none is lost. */
export function decodeText(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  const used = Buffer.from(bytes.buffer, bytes.byteOffset, end < 0 ? bytes.length : end);
  const text = used.toString("utf8");
  if (!text.includes("\ufffd") || Buffer.from(text).equals(used)) return text;
  return Array.from(used, (byte) => String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte)).join(
    "",
  );
}

export function encodeText(text: string): Uint8Array {
  if (!ESCAPED_BYTE.test(text)) return Buffer.from(text);
  const parts = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, i) => (i % 2 ? Buffer.of(part.charCodeAt(0)) : Buffer.from(part))),
  );
}

/** Up to this many bytes, a loop writes text more quickly than a Buffer can be made. */
const SHORT_FIELD = 64;

/** Whether text is a few ASCII characters and no NUL. On such text a loop is quicker than any search. */
function isShortAscii(text: string, most = 12): boolean {
  if (text.length > most) return false;
  for (let i = 0; i < text.length; i++) if ((text.charCodeAt(i) - 1) >>> 0 > 126) return false;
  return true;
}

/** Text as koffi must be given it. koffi would turn each escaped byte into the three of U+FFFD. */
export function cString(text: string | null): string | Uint8Array | null {
  return text !== null && !isShortAscii(text) && ESCAPED_BYTE.test(text)
    ? encodeText(`${text}\0`)
    : text;
}

/** The text in `capacity` bytes of memory. */
export function readText(view: DataView, at: number, capacity: number): string {
  return decodeText(bytesAt(view, at, capacity));
}

function checkString(value: unknown, name: string): string {
  if (typeof value !== "string") throw wrongType(name, "a string", value);
  if (!isShortAscii(value) && value.includes("\0"))
    throw outOfRange(name, "free of NUL characters", value);
  return value;
}

/** C's `const char *`, as text. */
export const string: Passed<string> = {
  native: "const char *",
  check: checkString,
  toNative: cString,
  fromNative: (value) => value as string,
};

function writeText(view: DataView, at: number, size: number, text: string): void {
  if (size > SHORT_FIELD || !isShortAscii(text, size))
    return bytesAt(view, at, size).fill(0).set(encodeText(text));
  for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i));
  for (let i = text.length; i < size; i++) view.setUint8(at + i, 0);
}

/** A `char[size]` that holds text. As in C, text of the full size has no NUL. */
export function chars(size: number): Codec<string> {
  return {
    size,
    check(value, name) {
      if (typeof value === "string" && isShortAscii(value, Math.min(size, SHORT_FIELD)))
        return value;
      const text = checkString(value, name);
      if (text.length * 3 <= size || encodeText(text).length <= size) return text;
      throw outOfRange(name, `at most ${size} bytes long`, value);
    },
    read: (view, at) => readText(view, at, size),
    write: (view, at, value) => writeText(view, at, size, value),
    same: (value, other) => value === other,
  };
}
