// Turns stored values into others, a row at a time.
import { allocate, bytesOf, type RowCopier } from "./arrays.js";
import type { Datatype, NumberArray } from "./types.js";

/** What to make of each stored value. */
export interface Mapping {
  readonly datatype: Datatype;
  readonly fill: number | undefined;
  readonly map: (stored: number) => number;
}

/** Values of 8 or 16 bits are so few that it pays to work each out once. It is indexed by their bits. */
export function tableOf(stored: Datatype, { datatype, map }: Omit<Mapping, "fill">): NumberArray {
  const size = 2 ** (8 * bytesOf(stored));
  const lowest = stored.startsWith("u") ? 0 : -size / 2;
  const table = allocate(datatype, size);
  for (let value = lowest; value < lowest + size; value++) table[value & (size - 1)] = map(value);
  return table;
}

/** V8 knows where constant arrays are and how long, which saves more than copying through them costs. */
const RUN = 2048;
const counts = new Uint16Array(RUN);
const floats = new Float32Array(RUN);

/** Counts that become floats have a loop of their own, which no other type of array can slow down. */
function lookUpFloats(table: Float32Array, length: number): void {
  // V8 checks each array once a turn, so a turn does four. The last may do some that are not wanted.
  for (let at = 0; at < length; at += 4) {
    const a = table[counts[at]];
    const b = table[counts[at + 1]];
    const c = table[counts[at + 2]];
    const d = table[counts[at + 3]];
    floats[at] = a;
    floats[at + 1] = b;
    floats[at + 2] = c;
    floats[at + 3] = d;
  }
}

function lookUp(stored: Datatype, mapping: Mapping): RowCopier {
  const table = tableOf(stored, mapping);
  const mask = table.length - 1;
  if (stored === "uint16" && table instanceof Float32Array) {
    return (from, at, to, into, length) => {
      for (let done = 0; done < length; done += RUN) {
        const count = Math.min(RUN, length - done);
        counts.set(from.subarray(at + done, at + done + count));
        lookUpFloats(table, count);
        to.set(floats.subarray(0, count), into + done);
      }
    };
  }
  return (from, at, to, into, length) => {
    for (let i = 0; i < length; i++) to[into + i] = table[from[at + i] & mask];
  };
}

/** Copies rows of stored values as what a mapping makes of them. */
export function copierOf(stored: Datatype, mapping: Mapping): RowCopier {
  if (bytesOf(stored) <= 2) return lookUp(stored, mapping);
  const { map } = mapping;
  return (from, at, to, into, length) => {
    for (let i = 0; i < length; i++) to[into + i] = map(from[at + i]);
  };
}
