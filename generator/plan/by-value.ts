import { findRecord, sizeOf } from "../model/measure.js";
import { spellType } from "../model/spell.js";
import { TARGETS } from "../model/targets.js";
import type { AbiModel, CType, Field, RecordDecl, Signature } from "../model/types.js";
import type { Parts } from "./types.js";

/** Four doubles, on AArch64: no target passes a larger record in registers. */
const LARGEST_IN_REGISTERS = 32;
/** koffi builds the C stack in a block of fixed size. */
const LARGEST_BY_VALUE = 1 << 18;
const MOST_PARAMETERS = 64;

/** A scalar inside a record. Compilers disagree on whether an `empty` or `unnamed` one bears on the registers. */
interface Leaf {
  readonly offset: number;
  readonly size: number;
  readonly kind: "integer" | "bits" | "unnamed" | "float" | "empty" | "other";
  /** The alignment without which it sends its record to the stack, if not its size. */
  readonly align?: number;
}

function bitsLeaf(
  at: number,
  { name, bitOffset = 0, bitWidth = 0, unitSize = 1 }: Partial<Field>,
): Leaf {
  const start = Math.floor(bitOffset / 8);
  return {
    offset: at + start,
    size: Math.ceil((bitOffset + bitWidth) / 8) - start,
    kind: bitWidth === 0 ? "empty" : name ? "bits" : "unnamed",
    align: unitSize,
  };
}

function recordLeaves(record: RecordDecl, at: number, model: AbiModel): Leaf[] {
  return [
    ...record.fields.flatMap((field) =>
      field.offset === undefined
        ? [bitsLeaf(at, field)]
        : leaves(field.type, at + field.offset, model),
    ),
    ...(record.unnamedBits ?? []).map((bits) => bitsLeaf(at, bits)),
  ];
}

function leaves(type: CType, offset: number, model: AbiModel): Leaf[] {
  const size = sizeOf(type, model);
  if (size === 0) return [{ offset, size, kind: "empty" }];
  if (type.atomic) return [{ offset, size, kind: "other" }];
  if (type.kind === "record") return recordLeaves(findRecord(type.name, model)!, offset, model);
  if (type.kind === "array" || type.kind === "complex") {
    const step = sizeOf(type.of, model);
    return Array.from({ length: size / step }, (_, i) =>
      leaves(type.of, offset + i * step, model),
    ).flat();
  }
  if (type.kind === "opaque" || size > 8 || (type.kind === "float" && size < 4))
    return [{ offset, size, kind: "other" }];
  return [{ offset, size, kind: type.kind === "float" ? "float" : "integer" }];
}

function plainBytes(size: number): Parts {
  return [size % 8 === 0 ? ["uint64", size / 8] : ["uint8", size]];
}

/** System V: each eight bytes go in a floating-point register if they hold nothing but floats. */
function x64Parts(size: number, scalars: readonly Leaf[]): Parts | string {
  if (size > 16) return plainBytes(size);
  if (scalars.some((leaf) => leaf.offset % (leaf.align ?? leaf.size) !== 0)) {
    return "is packed, so C passes it on the stack where koffi would use registers";
  }
  const parts: [string, number][] = [];
  for (let start = 0; start < size; start += 8) {
    const inside = scalars.filter(
      (leaf) => leaf.offset < start + 8 && leaf.offset + leaf.size > start,
    );
    const named = inside.filter((leaf) => leaf.kind !== "unnamed");
    if (named.length === 0) return "has eight bytes of nothing but padding";
    if (named.length < inside.length && named.every((leaf) => leaf.kind === "float")) {
      return "mixes floats with an unnamed bitfield, on which compilers disagree";
    }
    parts.push([inside.every((leaf) => leaf.kind === "float") ? "double" : "uint64", 1]);
  }
  return parts;
}

/** AArch64: up to four floats of one type, with no padding, go in floating-point registers. */
function arm64Parts(size: number, scalars: readonly Leaf[]): Parts {
  const width = scalars[0]?.size;
  const uniform = scalars.every((leaf) => leaf.kind === "float" && leaf.size === width);
  const count = new Set(scalars.map((leaf) => leaf.offset)).size;
  return uniform && count <= 4 && count * width === size
    ? [[width === 4 ? "float" : "double", count]]
    : plainBytes(size);
}

/** How a record travels by value, or why koffi cannot pass it. */
export function partsOf(record: RecordDecl, model: AbiModel): Parts | string {
  const { size, align = 1 } = record;
  if (!size) return size === 0 ? "is empty" : "is incomplete";
  if (align > 8) return `is aligned to ${align} bytes, and koffi aligns to 8 at most`;
  if (size > LARGEST_BY_VALUE) return "is too large for koffi's stack";
  const { platform, arch } = TARGETS[model.target];
  if (size > LARGEST_IN_REGISTERS || platform === "win32") return plainBytes(size);

  const all = recordLeaves(record, 0, model);
  const scalars = all.filter((leaf) => leaf.kind !== "empty");
  if (scalars.some((leaf) => leaf.kind === "other")) return "holds a type that koffi cannot pass";
  const parts = arch === "x64" ? x64Parts(size, scalars) : arm64Parts(size, scalars);
  const usesFloats =
    typeof parts !== "string" &&
    parts.some(([element]) => element === "float" || element === "double");
  return usesFloats && scalars.length < all.length
    ? "mixes floats with an empty member, on which compilers disagree"
    : parts;
}

function whyNotPassed(type: CType, model: AbiModel): string | undefined {
  if (type.kind === "record") {
    const parts = type.atomic ? "is atomic" : partsOf(findRecord(type.name, model)!, model);
    return typeof parts === "string" ? `${type.name}, passed by value, ${parts}` : undefined;
  }
  const size = sizeOf(type, model);
  const foreign =
    type.kind === "complex" ||
    type.kind === "opaque" ||
    size > 8 ||
    (type.kind === "float" && size < 4);
  return foreign ? `koffi cannot pass ${spellType(type)}` : undefined;
}

/** Why koffi cannot call a function of this signature correctly, if it cannot. */
export function whyUncallable(signature: Signature, model: AbiModel): string | undefined {
  if (signature.convention) return `koffi lacks the ${signature.convention} calling convention`;
  if (signature.params.length > MOST_PARAMETERS)
    return `koffi takes at most ${MOST_PARAMETERS} parameters`;
  for (const type of [signature.returns, ...signature.params.map((param) => param.type)]) {
    const reason = whyNotPassed(type, model);
    if (reason) return reason;
  }
  return undefined;
}
