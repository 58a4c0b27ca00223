import { isTypedArray } from "../calls/array-arguments.js";
import { addressOfTyped, Callback } from "../calls/callback.js";
import { lend } from "../calls/running.js";
import { wrongType } from "../errors.js";
import type { Pointee } from "../values/pointers.js";
import { encodeUnits } from "../values/stored-text.js";
import { encodeText, string } from "../values/text.js";
import { isBoxed, LEND } from "./boxed.js";
import { Handle } from "./handle.js";
import { addressOf, pointer } from "./memory.js";

/** Checks a pointer that no rule describes, and gives it as koffi takes it. */
export function passPointer(
  value: unknown,
  name: string,
  { size, array, text, nonnull }: Pointee & { readonly nonnull?: boolean } = {},
): unknown {
  if (nonnull && (value === null || value === 0n))
    throw new TypeError(`${name} must not be null, as the header says`);
  if (value === null || typeof value === "bigint") return pointer.check(value, name);
  if (text && typeof value === "string") return encodeText(`${string.check(value, name)}\0`);
  if (size !== undefined) {
    const isMemory = array ? isTypedArray(value, array) : ArrayBuffer.isView(value);
    const isBox =
      isBoxed(value) && (!array || ((value.codec as { Array?: unknown }).Array ?? array) === array);
    if (isMemory || isBox) {
      const bytes = isBoxed(value) ? value.codec.size : (value as ArrayBufferView).byteLength;
      if (bytes < size)
        throw new RangeError(`${name} must hold at least ${size} bytes, not ${bytes}`);
      return isBoxed(value) ? value[LEND]() : value;
    }
  }
  const others =
    size === undefined
      ? ""
      : `, a ${array?.name ?? "typed array"}, a box${text ? ", a string" : ""}`;
  const kinds = `a pointer${others}${nonnull ? "" : ", null"}`;
  throw wrongType(name, kinds.replace(/,(?=[^,]*$)/, " or"), value);
}

/** The address of anything that a pointer may be aimed at, which is lent to whatever stores it. */
export function lendPointer(value: unknown, name: string, pointee: Pointee): bigint | null {
  if (value === null || typeof value === "bigint") return pointer.check(value, name);
  if (typeof value === "string" && pointee.unit)
    return addressOf(lend(encodeUnits(`${string.check(value, name)}\0`, pointee.unit)));
  lend(value);
  if (pointee.function) return pointee.function.address(pointee.function.check(value, name) as 0n);
  if (!pointee.array && value instanceof Callback) return addressOfTyped(value, name);
  if (!pointee.array && value instanceof Handle) {
    if (value.disposed) throw new TypeError(`${name} has been disposed`);
    if (typeof value.value === "bigint") return value.value;
  }
  const passed = passPointer(value, name, pointee);
  return ArrayBuffer.isView(passed) ? addressOf(lend(passed)) : (passed as bigint);
}
