import { sizeOf } from "../../model/measure.js";
import type { CType, RecordDecl } from "../../model/types.js";
import { isBigInt } from "../../plan/values.js";
import { changesMeaning, compareTypes } from "./compare-types.js";
import { startOf } from "./layout.js";
import type { ModelIndex } from "./model-index.js";
import type { Pairing } from "./pair-types.js";

const recordOf = (type: CType, model: ModelIndex): RecordDecl | undefined =>
  type.kind === "record" ? model.records.get(type.name) : undefined;

/**
 * Whether stored data of type `a` reads the same as type `b`: each number keeps its place, size
 * and kind, though it may be grouped in another way.
 */
export function sameBytes(a: CType, b: CType, pairing: Pairing): boolean {
  const { old, next } = pairing;
  if (a.atomic !== b.atomic || sizeOf(a, old.model) !== sizeOf(b, next.model)) return false;
  if (!compareTypes(a, b, pairing).some(changesMeaning)) return true;

  const [was, now] = [recordOf(a, old), recordOf(b, next)];
  if (now?.kind === "union" && was?.kind !== "union") {
    return now.fields.some((field) => !field.bitWidth && sameBytes(a, field.type, pairing));
  }
  // Where both sides name their parts, the names say what the bytes mean.
  if (was && now) return sameFields(was, now, pairing) || wraps(now, a, pairing);
  if (a.kind === "array" && b.kind === "array") {
    if (a.length === b.length) return sameBytes(a.of, b.of, pairing);
    // Other dimensions put the elements in other places, unless one side is a plain run.
    if (a.of.kind === "array" && b.of.kind === "array") return false;
  }
  if (!was && !now && a.kind !== "array" && b.kind !== "array") return sameScalar(a, b);

  const plain = was || (a.kind === "array" && a.of.kind === "array" && !now) ? b : a;
  const unit = plain.kind === "array" ? plain.of : plain;
  return plain === a
    ? madeOf(b, next, (part) => sameUnit(unit, part, pairing))
    : madeOf(a, old, (part) => sameUnit(part, unit, pairing));
}

/** Keeps `madeOf` from coming back to the pair that it started from. */
function sameUnit(a: CType, b: CType, pairing: Pairing): boolean {
  const compound = (type: CType): boolean => type.kind === "array" || type.kind === "record";
  if (!compareTypes(a, b, pairing).some(changesMeaning)) return true;
  return !compound(a) && !compound(b) && a.atomic === b.atomic && sameScalar(a, b);
}

/** Whether a type is nothing but such parts, end to end. */
function madeOf(type: CType, model: ModelIndex, fits: (part: CType) => boolean): boolean {
  if (fits(type)) return true;
  if (type.kind === "array") return madeOf(type.of, model, fits);
  const record = recordOf(type, model);
  let end = 0;
  for (const field of record?.fields ?? []) {
    if (field.offset !== end || !madeOf(field.type, model, fits)) return false;
    end += sizeOf(field.type, model.model);
  }
  return end > 0 && end === record?.size;
}

function sameFields(old: RecordDecl, next: RecordDecl, pairing: Pairing): boolean {
  return (
    old.fields.length === next.fields.length &&
    old.fields.every((a, i) => {
      const b = next.fields[i];
      const placed = a.name === b.name && startOf(a) === startOf(b) && a.bitWidth === b.bitWidth;
      return placed && sameBytes(a.type, b.type, pairing);
    })
  );
}

function wraps({ fields }: RecordDecl, type: CType, pairing: Pairing): boolean {
  return fields.length === 1 && sameUnit(type, fields[0].type, pairing);
}

const isAddress = (type: CType): boolean =>
  type.kind === "pointer" ? type.to.kind === "void" : !!type.typedefs?.some(isPointerSized);
const isPointerSized = (name: string): boolean => /^u?intptr_t$/.test(name);
const isDataPointer = (type: CType): boolean =>
  type.kind === "pointer" && type.to.kind !== "function";

function sameScalar(a: CType, b: CType): boolean {
  if (isDataPointer(a) || isDataPointer(b)) {
    return (isAddress(a) && isDataPointer(b)) || (isAddress(b) && isDataPointer(a));
  }
  if (a.kind !== "int" || b.kind !== "int" || a.size !== b.size) return false;
  if (a.size === 1) return (a.name === "char") !== (b.name === "char");
  // A binding holds a `long` as a number, which throws long before the sign bit could matter.
  return a.size === 8 && a.signed && !isBigInt(a);
}
