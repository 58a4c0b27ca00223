import type { TypeObject } from "koffi";
import { bytesAt } from "../values/codec.js";
import { koffi } from "../koffi.js";

const ARRAYS = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float: Float32Array,
  double: Float64Array,
};

/** Runs of elements that travel in the same registers as a record does. */
export type Parts = readonly (readonly [element: keyof typeof ARRAYS, count: number])[];

function members(parts: Parts): Record<string, TypeObject> {
  return Object.fromEntries(
    parts.map(([element, count], i) => [`part${i}`, koffi().array(element, count, "Typed")]),
  );
}

/** A koffi type made of `parts`. Each is a typed array, so no value is converted on the way. */
export function standInType(parts: Parts): TypeObject {
  return koffi().struct(members(parts));
}

let keepsBytes: boolean | undefined;

/**
 * A decoded union keeps its bytes, and koffi passes them on with a plain copy, at less than half
 * the cost of a typed array. That is undocumented, so it is tried before it is relied on.
 */
export function unionsKeepBytes(): boolean {
  if (keepsBytes !== undefined) return keepsBytes;
  const sample = Uint8Array.from({ length: 40 }, (_, i) => i + 1);
  const copy = new Uint8Array(sample.length);
  try {
    const type = koffi().union(members([["uint8", sample.length]]));
    koffi().encode(copy, type, koffi().decode(sample, type));
  } catch {
    // The copy stays empty.
  }
  return (keepsBytes = copy.every((byte, i) => byte === sample[i]));
}

/** Above this size no target passes a record in registers. */
const LARGEST_IN_REGISTERS = 32;

/** Passes a record by value as its bytes, since koffi cannot describe every layout. */
export class StandIn {
  readonly type: TypeObject;
  /** At least the record's own size. */
  readonly size: number;
  readonly #asUnion: boolean;

  constructor(
    private readonly parts: Parts,
    quick = unionsKeepBytes(),
  ) {
    const plain = standInType(parts);
    this.size = plain.size;
    this.#asUnion = quick && parts.length === 1 && this.size > LARGEST_IN_REGISTERS;
    this.type = this.#asUnion ? koffi().union(members(parts)) : plain;
  }

  /** What koffi takes for these bytes, which start a buffer of their own. */
  fromBytes(bytes: Uint8Array): unknown {
    if (this.#asUnion) return koffi().decode(bytes, this.type);
    return this.inPlace(bytes.buffer as ArrayBuffer, 0);
  }

  /** What koffi takes for bytes where they lie. It is quicker to make, and slower to pass. */
  inPlace(buffer: ArrayBuffer, start: number): unknown {
    const { parts } = this;
    if (parts.length === 1) return { part0: new ARRAYS[parts[0][0]](buffer, start, parts[0][1]) };
    let at = start;
    const entries = parts.map(([element, count], i) => {
      const part = new ARRAYS[element](buffer, at, count);
      at += part.byteLength;
      return [`part${i}`, part];
    });
    return Object.fromEntries(entries);
  }

  toBytes(value: unknown): Uint8Array {
    const bytes = new Uint8Array(this.size);
    let at = 0;
    for (let i = 0; i < this.parts.length; i++) {
      const part = (value as Record<string, ArrayBufferView>)[`part${i}`];
      bytes.set(bytesAt(part, 0, part.byteLength), at);
      at += part.byteLength;
    }
    return bytes;
  }
}
