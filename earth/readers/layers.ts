import { copyRow, output, paste, type Patch, type RowCopier } from "./arrays.js";
import type { Field, Layer, Source } from "./backend.js";
import { copierOf, type Mapping } from "./mapping.js";
import type { NumberArray, ProgressOptions, ValueKind, VariableInfo } from "./types.js";

/** How a variable's stored values become the other kinds. */
export interface Decoding {
  /** Absent if the product is the stored values. */
  readonly product?: Mapping;
  readonly physical: Mapping;
  readonly units?: string;
  readonly scale?: number;
  readonly offset?: number;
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
