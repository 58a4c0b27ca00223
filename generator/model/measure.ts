import { POINTER_SIZE, TARGETS } from "./targets.js";
import type { AbiModel, CType, RecordDecl } from "./types.js";

/** A size and an alignment, in bytes. */
export interface Extent {
  readonly size: number;
  readonly align: number;
}

type Scalar =
  | { readonly kind: "bool" | "pointer" }
  | { readonly kind: "int" | "float" | "enum"; readonly size: number }
  | { readonly kind: "opaque"; readonly size: number; readonly align?: number }
  | { readonly kind: "complex"; readonly of: { readonly size: number } };

type Records = Pick<AbiModel, "records" | "target">;

const indexes = new WeakMap<readonly RecordDecl[], ReadonlyMap<string, RecordDecl>>();

/** The record of this name. */
export function findRecord(
  name: string,
  { records }: Pick<AbiModel, "records">,
): RecordDecl | undefined {
  let index = indexes.get(records);
  if (!index)
    indexes.set(records, (index = new Map(records.map((record) => [record.name, record]))));
  return index.get(name);
}

/** `_Atomic` aligns a small type to its size. clang first pads it to a power of two; gcc does not. */
export function atomicExtent({ size, align }: Extent, clang: boolean): Extent {
  if (size > 16) return { size, align };
  const padded = 2 ** Math.ceil(Math.log2(size || 1));
  if (clang) return { size: padded, align: padded };
  return { size, align: padded === size ? Math.max(size, align) : align };
}

/** The extent of a type that needs no look-up. */
export function scalarExtent(type: Scalar): Extent {
  switch (type.kind) {
    case "bool":
      return { size: 1, align: 1 };
    case "int":
    case "float":
    case "enum":
      return { size: type.size, align: type.size };
    case "opaque":
      return { size: type.size, align: type.align ?? type.size };
    case "complex":
      return { size: 2 * type.of.size, align: type.of.size };
    case "pointer":
      return { size: POINTER_SIZE, align: POINTER_SIZE };
  }
}

function plainExtent(type: CType, model: Records): Extent {
  switch (type.kind) {
    case "void":
    case "function":
      return { size: 0, align: 1 };
    case "array": {
      const { size, align } = extentOf(type.of, model);
      return { size: size * (type.length ?? 0), align };
    }
    case "record": {
      const { size = 0, align = 1 } = findRecord(type.name, model) ?? {};
      return { size, align };
    }
    default:
      return scalarExtent(type);
  }
}

function extentOf(type: CType, model: Records): Extent {
  const extent = plainExtent(type, model);
  return type.atomic ? atomicExtent(extent, TARGETS[model.target].platform !== "linux") : extent;
}

/** A type's size in bytes. It is 0 for what has none: `void`, a function, an incomplete record or array. */
export function sizeOf(type: CType, model: Records): number {
  return extentOf(type, model).size;
}

/** A type's own alignment, before any attribute on a typedef or member. */
export function alignOf(type: CType, model: Records): number {
  return extentOf(type, model).align;
}
