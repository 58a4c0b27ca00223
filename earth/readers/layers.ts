import { allocate, bytesOf, copyRow, output, paste, type Patch, type RowCopier } from "./arrays.js";
import type { Field, Layer, Source } from "./backend.js";
import type { Datatype, NumberArray, ProgressOptions, ValueKind, VariableInfo } from "./types.js";

/** What to make of each stored value. */
export interface Mapping {
  readonly datatype: Datatype;
  readonly fill: number | undefined;
  readonly map: (stored: number) => number;
}

/** How a variable's stored values become the other kinds. */
export interface Decoding {
  /** Absent if the product is the stored values. */
  readonly product?: Mapping;
  readonly physical: Mapping;
  readonly units?: string;
  readonly scale?: number;
  readonly offset?: number;
}

/** Values of 8 or 16 bits are so few that it pays to work each out once. It is indexed by their bits. */
export function tableOf(stored: Datatype, { datatype, map }: Omit<Mapping, "fill">): NumberArray {
  const size = 2 ** (8 * bytesOf(stored));
  const lowest = stored.startsWith("u") ? 0 : -size / 2;
  const table = allocate(datatype, size);
  for (let value = lowest; value < lowest + size; value++) table[value & (size - 1)] = map(value);
  return table;
}

/**
 * Counts that become floats have a loop of their own, which no other type of array can slow down.
 * V8 checks each array once a turn, so a turn does four.
 */
function lookUpFloats(
  table: Float32Array,
  from: NumberArray,
  at: number,
  to: NumberArray,
  into: number,
  length: number,
): void {
  const end = at + length;
  for (; at + 3 < end; at += 4, into += 4) {
    const a = from[at];
    const b = from[at + 1];
    const c = from[at + 2];
    const d = from[at + 3];
    to[into] = table[a];
    to[into + 1] = table[b];
    to[into + 2] = table[c];
    to[into + 3] = table[d];
  }
  while (at < end) to[into++] = table[from[at++]];
}

function lookUp(stored: Datatype, mapping: Mapping): RowCopier {
  const table = tableOf(stored, mapping);
  const mask = table.length - 1;
  if (stored === "uint16" && table instanceof Float32Array) {
    return (from, at, to, into, length) => lookUpFloats(table, from, at, to, into, length);
  }
  return (from, at, to, into, length) => {
    for (let i = 0; i < length; i++) to[into + i] = table[from[at + i] & mask];
  };
}

function copierOf(stored: Datatype, mapping: Mapping): RowCopier {
  if (bytesOf(stored) <= 2) return lookUp(stored, mapping);
  const { map } = mapping;
  return (from, at, to, into, length) => {
    for (let i = 0; i < length; i++) to[into + i] = map(from[at + i]);
  };
}

/** Does some reads with the source's file kept open, if that is what they would each pay for. */
export const holding = (source: Source, work: () => void): void =>
  source.holding ? source.holding(work) : work();

/** Copies a source's parts into their places, by rows. */
export function stitch(
  source: Source,
  into: Patch,
  copy: RowCopier,
  { onProgress }: ProgressOptions = {},
): void {
  const parts = source.parts(into.window);
  const use = (patch: Patch): void => paste(patch, into, copy);
  holding(source, () =>
    parts.forEach((part, index) => {
      source.read(part, use);
      onProgress?.({ done: index + 1, total: parts.length });
    }),
  );
}

/** A layer that decodes a source's values as it stitches them. */
export function stitched(source: Source, mapping?: Mapping, outside?: number): Layer {
  const { datatype, fill } = mapping ?? source;
  const background = outside ?? mapping?.map(source.fill ?? 0) ?? source.fill ?? 0;
  let copy: RowCopier | undefined;
  return {
    datatype,
    fill,
    outside: background,
    read(window, options) {
      copy ??= mapping ? copierOf(source.datatype, mapping) : copyRow;
      const data = output(datatype, window, background, options?.into);
      stitch(source, { data, window }, copy, options);
      return data;
    },
  };
}

export function layersOf(source: Source, decoding: Decoding): Record<ValueKind, Layer> {
  return {
    stored: stitched(source),
    product: stitched(source, decoding.product),
    physical: stitched(source, decoding.physical, NaN),
  };
}

/** Physical values in other units. */
export function converted(physical: Layer, convert: (value: number) => number): Layer {
  return {
    ...physical,
    datatype: "float64",
    read(window, options): NumberArray {
      const data = output("float64", window, 0, options?.into);
      const into = physical.datatype === "float64" ? data : undefined;
      const values = physical.read(window, { ...options, into });
      for (let i = 0; i < data.length; i++) data[i] = convert(values[i]);
      return data;
    },
  };
}

export function unitsOf({ product, scale, units }: Decoding): Field["units"] {
  const stored = product || scale !== undefined ? undefined : units;
  return { stored, product: product ? units : stored, physical: units };
}

/** What a preview says of the values. */
export function describeValues(
  stored: Pick<Source, "datatype" | "fill">,
  decoding: Decoding,
): Pick<VariableInfo, "datatype" | "fill" | "units" | "scale" | "offset"> {
  const { datatype, fill } = decoding.product ?? stored;
  return { datatype, fill, units: decoding.units, scale: decoding.scale, offset: decoding.offset };
}
