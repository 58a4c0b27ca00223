import type { NumberCodec, Value } from "../plan/types.js";
import { innermost } from "../plan/values.js";
import type { Module } from "./module.js";
import { literal } from "./text.js";

/** Where a type stands: what callers give, what they get, or what `toArray` gives. */
export type Position = "in" | "out" | "tuple";

export const isBig = (codec: NumberCodec): boolean => codec === "int64" || codec === "uint64";
export const isSafe = (codec: NumberCodec): boolean => codec.startsWith("safe");

/** `Float64`, `BigInt64`…: the name that typed arrays and DataView know a number by. */
function elementName(codec: NumberCodec): string {
  const plain = codec.replace("safe", "");
  return `${isBig(codec) || isSafe(codec) ? "Big" : ""}${plain[0].toUpperCase()}${plain.slice(1)}`;
}

export const typedArrayOf = (codec: NumberCodec): string => `${elementName(codec)}Array`;

export const orNull = (type: string, nullable: boolean | undefined): string =>
  nullable && !type.endsWith("| null") ? `${type} | null` : type;

export function arrayOf(type: string, readonly = false): string {
  return `${readonly ? "readonly " : ""}${/\| |^readonly /.test(type) ? `(${type})` : type}[]`;
}

function integerType(
  big: boolean,
  enumName: string | undefined,
  position: Position,
  module: Module,
): string {
  if (enumName === undefined)
    return big ? (position === "in" ? "bigint | number" : "bigint") : "number";
  const name = module.type("enum", enumName);
  return position === "in" ? `rt.Open<${name}>` : name;
}

/** A value's TypeScript type. */
export function typeOf(value: Value, position: Position, module: Module): string {
  switch (value.kind) {
    case "void":
      return "void";
    case "bool":
      return "boolean";
    case "string":
      return position === "in" ? "string" : "string | null";
    case "text":
      return "string";
    case "number":
      return integerType(isBig(value.codec), value.enum, position, module);
    case "bits":
      return value.as === "boolean"
        ? "boolean"
        : integerType(value.as === "bigint", value.enum, position, module);
    case "pointer":
      return `${value.to === "void" ? "bigint" : `rt.Pointer<${literal(value.to)}>`} | null`;
    case "array": {
      const element = typeOf(value.of, position, module);
      return position === "in" ? `ArrayLike<${element}>` : arrayOf(element, position === "out");
    }
    case "record": {
      const hasFields = "fields" in module.plan.records.get(value.name)!;
      return module.type(
        !hasFields || position === "out" ? "record" : position === "in" ? "init" : "tuple",
        value.name,
      );
    }
  }
}

/** The runtime object that checks, reads and writes a value. */
export function codecOf(value: Value, module: Module): string {
  switch (value.kind) {
    case "void":
      return "rt.none";
    case "bool":
    case "string":
    case "pointer":
      return `rt.${value.kind}`;
    case "number":
      return `rt.${value.codec}`;
    case "text":
      return `rt.chars(${value.size})`;
    case "array":
      return `rt.array(${codecOf(value.of, module)}, ${value.length})`;
    case "record":
      return `${module.value("record", value.name)}.layout`;
    case "bits":
      if (value.as === "boolean") return `rt.bit(${value.shift})`;
      return `rt.${value.as === "bigint" ? "bigBits" : "bits"}(${value.shift}, ${value.width}, "${value.signed ? "signed" : "unsigned"}")`;
  }
}

/** Gives an expression its enum's type, which the codecs do not know. */
export function asOutput(code: string, value: Value, module: Module): string {
  const inner = innermost(value);
  return "enum" in inner && inner.enum !== undefined
    ? `${code} as ${typeOf(value, "out", module)}`
    : code;
}

/** Reads a value from `view`, straight from its offset where DataView can. */
export function readOf(value: Value, at: string | number, module: Module): string {
  if (value.kind === "number" && !isSafe(value.codec)) {
    return `view.get${elementName(value.codec)}(${at}${value.codec.endsWith("8") ? "" : ", true"})`;
  }
  const isStruct =
    value.kind === "record" && module.plan.records.get(value.name)!.kind === "struct";
  return `${isStruct ? module.value("record", value.name) : codecOf(value, module)}.read(view, ${at})`;
}

/** Whether a value lends memory to C, and so must outlive the call. */
export function lends(whole: Value, module: Module): boolean {
  const value = innermost(whole);
  return value.kind === "record" && module.plan.records.get(value.name)!.holdsBuffers;
}
