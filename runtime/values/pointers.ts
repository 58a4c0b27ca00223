import type { CallbackType } from "../calls/callback.js";
import { pointer } from "../memory/memory.js";
import type { Codec, Passed, Unit } from "./codec.js";
import type { TypedArrayClass } from "./scalars.js";

/** What is known of the memory behind a pointer. */
export interface Pointee {
  /** The least that C will touch, in bytes. Absent if only C can make one. */
  readonly size?: number;
  /** The only typed array that fits. */
  readonly array?: TypedArrayClass;
  /** C only reads it, and it is characters. */
  readonly text?: boolean;
  /** It may be given text, in characters of this size. */
  readonly unit?: Unit;
  /** It is a function of this type. */
  readonly function?: CallbackType;
}

/** A pointer in memory that a box can aim at what JavaScript owns. */
export interface PointerCodec<T> extends Codec<T> {
  readonly pointee: Pointee;
}

/** What a codec points to, if it is a pointer. Nothing is known of a bare one's, so any memory will do. */
export function pointeeOf(codec: Codec<unknown>): Pointee | undefined {
  return codec === pointer ? { size: 0, unit: 1 } : (codec as Partial<PointerCodec<0>>).pointee;
}

/** A pointer field whose value is an address. */
export function pointerTo(pointee: Pointee): PointerCodec<bigint | null> & Passed<bigint | null> {
  return { ...pointer, pointee };
}
