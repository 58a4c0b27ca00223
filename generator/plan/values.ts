import { findRecord, sizeOf } from "../model/measure.js";
import { spellType } from "../model/spell.js";
import type { CType, EnumDecl, EnumType, IntType, PointerType } from "../model/types.js";
import type { Context } from "./context.js";
import { isChar, matchesName } from "./match.js";
import { unitOf } from "./text.js";
import type { NumberCodec, NumberValue, Pointee, Value } from "./types.js";

const BIGINT_TYPEDEF = /^(u_?)?int((_least|_fast)?64|max)_t$/;
const NUMBER_TYPEDEF = /^(s?size|ptrdiff|u?intptr)_t$/;

/** An enum declared without any name, whose enumerators are plain constants. */
export function isBareEnum(decl: Pick<EnumDecl, "name">): boolean {
  return decl.name.startsWith("(");
}

/** Whether a 64-bit integer is a bigint. `place` is `record.field` or `function.parameter`. */
export function isBigInt(
  type: IntType | EnumType,
  integers: Readonly<Record<string, string>> = {},
  place?: string,
): boolean {
  if (type.size < 8) return false;
  if (type.kind === "enum" || type.size > 8) return true;
  const chosen = (name: string | undefined): string | undefined =>
    Object.entries(integers).find(([key]) => matchesName(key, name))?.[1];
  for (const name of [place, ...(type.typedefs ?? []), type.name]) {
    const choice = chosen(name);
    if (choice) return choice === "bigint";
    if (BIGINT_TYPEDEF.test(name ?? "")) return true;
    if (NUMBER_TYPEDEF.test(name ?? "")) return false;
  }
  return type.name.includes("long long");
}

export function enumOf(type: CType): { enum?: string } {
  return type.kind === "enum" && !isBareEnum(type) ? { enum: type.name } : {};
}

/** The number that a C type is, if JavaScript has one that holds it. */
export function numberOf(type: CType, context: Context, place?: string): NumberValue | undefined {
  if (type.kind === "float") {
    return type.size === 4 || type.size === 8
      ? { kind: "number", codec: type.size === 4 ? "float32" : "float64" }
      : undefined;
  }
  if ((type.kind !== "int" && type.kind !== "enum") || type.size > 8) return undefined;
  const exact = `${type.signed ? "int" : "uint"}${type.size * 8}` as NumberCodec;
  const isSafe = type.size === 8 && !isBigInt(type, context.config.integers, place);
  return {
    kind: "number",
    codec: isSafe ? (type.signed ? "safeInt64" : "safeUint64") : exact,
    ...enumOf(type),
    ...(isSafe && context.takesBigints && { wide: true }),
  };
}

/** An integer in decimal as C converts it to a codec's type, unless it has too many bits for that. */
export function convertInteger(decimal: string, codec: NumberCodec): string | undefined {
  if (!/^-?\d+$/.test(decimal)) return undefined;
  const [value, bits] = [BigInt(decimal), Number(/\d+/.exec(codec)![0])];
  const [signed, unsigned] = [BigInt.asIntN(bits, value), BigInt.asUintN(bits, value)];
  if (value !== signed && value !== unsigned) return undefined;
  return String(/uint/i.test(codec) ? unsigned : signed);
}

/** What a pointer is said to point to. Qualifiers go, so that `T *` fits `const T *`. */
export function pointeeName(type: CType): string {
  if (type.kind === "function") return "function";
  return spellType(type)
    .replace(/\b(const|volatile|__restrict|_Atomic)\b ?/g, "")
    .trim();
}

/** The bytes of something that JavaScript cannot show otherwise. */
export function bytesValue(length: number): Value {
  return { kind: "array", of: { kind: "number", codec: "uint8" }, length };
}

/** Whether C knows the size of what a type holds, and it is not zero. */
export function hasSize(type: CType, context: Context): boolean {
  return type.kind === "record"
    ? findRecord(type.name, context.model)?.size !== undefined
    : sizeOf(type, context.model) > 0;
}

/** What a C type in memory is in JavaScript. One that JavaScript lacks, such as `long double`, is its bytes. */
export function valueOf(
  type: CType,
  context: Context,
  place?: string,
  charsAreBytes = false,
): Value {
  switch (type.kind) {
    case "void":
    case "bool":
      return { kind: type.kind };
    case "pointer": {
      const found = context.functionTypes.get(type);
      if (found) context.usedFunctionTypes.add(found);
      return { kind: "pointer", to: pointeeName(type.to), ...(found && { function: found.name }) };
    }
    case "record":
      return { kind: "record", name: type.name };
    case "complex":
      return { kind: "array", of: valueOf(type.of, context), length: 2 };
    case "array":
      if (isChar(type.of) && !charsAreBytes) return { kind: "text", size: type.length ?? 0 };
      return {
        kind: "array",
        of: valueOf(type.of, context, place, charsAreBytes),
        length: type.length ?? 0,
      };
    default: {
      const number = numberOf(type, context, place);
      if (number) return number;
      if (type.kind === "int" || type.kind === "enum")
        return { kind: "bits", shift: 0, width: type.size * 8, signed: type.signed, as: "bigint" };
      return bytesValue(sizeOf(type, context.model));
    }
  }
}

/** What is known of the memory that a pointer of this type may be given. */
export function pointeeOf({ to, length = 1 }: PointerType, context: Context): Pointee {
  if (to.kind === "void") return { size: 0 };
  if (!hasSize(to, context)) return {};
  const isByte = to.kind === "int" && to.size === 1;
  const size = isByte && length === 1 ? 0 : sizeOf(to, context.model) * length;
  return { size, codec: isChar(to) ? undefined : numberOf(to, context)?.codec };
}

/** {@link valueOf}, where a pointer may be aimed at JavaScript's memory, which must then fit it. */
export function storedValueOf(type: CType, context: Context, place?: string, bytes = false): Value {
  const value = valueOf(type, context, place, bytes);
  if (type.kind === "array" && value.kind === "array")
    return { ...value, of: storedValueOf(type.of, context, place, bytes) };
  if (type.kind !== "pointer" || value.kind !== "pointer" || value.function) return value;
  const unit = unitOf(type.to);
  // Bytes may come from anything.
  if (type.to.kind === "void" || unit === 1) return value;
  return { ...value, pointee: { ...pointeeOf(type, context), unit } };
}

/** A value as helpers know it, whose `long` is always a number. */
export function narrowed(value: Value): Value {
  if (value.kind === "array") return { ...value, of: narrowed(value.of) };
  return value.kind === "number" ? { ...value, wide: undefined } : value;
}

/** The value at the bottom of nested arrays. */
export function innermost(value: Value): Value {
  return value.kind === "array" ? innermost(value.of) : value;
}

/** `const char *` as written, which by C's convention is text. A typedef of it may be a token. */
export function isPlainString(type: CType): boolean {
  return (
    type.kind === "pointer" &&
    isChar(type.to) &&
    type.to.const === true &&
    !type.typedefs?.length &&
    type.length === undefined
  );
}
