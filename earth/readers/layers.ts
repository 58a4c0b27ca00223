import { allocate, bytesOf, copyRow, paste, type RowCopier } from "./arrays.js";
import type { Field, Layer, Source } from "./backend.js";
import type { Datatype, NumberArray, ValueKind, VariableInfo } from "./types.js";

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

/** Values of 8 or 16 bits are so few that it pays to work each out once. */
function lookUp(stored: Datatype, { datatype, map }: Mapping): RowCopier {
  const size = 2 ** (8 * bytesOf(stored));
  const mask = size - 1;
  const lowest = stored.startsWith("u") ? 0 : -size / 2;
  const table = allocate(datatype, size);
  for (let value = lowest; value < lowest + size; value++) table[value & mask] = map(value);
  if (stored === "uint16" && table instanceof Float32Array) {
    // Radiances have a loop of their own, which no other type of array can slow down.
    return (from, at, to, into, length) => {
      for (let i = 0; i < length; i++) to[into + i] = table[from[at + i]];
    };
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

/** Stitches a source's parts by rows, and decodes them on the way. */
export function stitched(source: Source, mapping?: Mapping, outside?: number): Layer {
  const { datatype, fill } = mapping ?? source;
  const background = outside ?? mapping?.map(source.fill ?? 0) ?? source.fill ?? 0;
  let copy: RowCopier | undefined;
  return {
    datatype,
    fill,
    outside: background,
    read(window, { onProgress } = {}) {
      copy ??= mapping ? copierOf(source.datatype, mapping) : copyRow;
      const data = allocate(datatype, window.rows * window.columns, background);
      const parts = source.parts(window);
      parts.forEach((part, index) => {
        source.read(part, (patch) => paste(patch, { data, window }, copy));
        onProgress?.({ done: index + 1, total: parts.length });
      });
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
      const values = physical.read(window, options);
      const data = physical.datatype === "float64" ? values : allocate("float64", values.length);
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
