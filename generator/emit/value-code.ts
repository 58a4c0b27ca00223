import type { NumberCodec, Value } from "../plan/types.js";
import { innermost, narrowed } from "../plan/values.js";
import {
  braces,
  code,
  properties,
  symbol,
  type Code,
  type Need,
  type Printable,
} from "./code/code.js";
import { rt } from "./code/runtime.js";
import { arrayOf, orNull, union } from "./code/types.js";
import type { Module } from "./module.js";
import { literal } from "./text.js";

/**
 * Where a type stands: what callers give, what its check gives, what callers get, what they get as their own (an array that
 * C has just filled), or what `toArray` gives.
 */
export type Position = "in" | "checked" | "out" | "own" | "tuple";

export const NEEDS_VIEW: Need = { kind: "view" };
/** The memory that values are read from and written to. */
export const view = symbol("view", NEEDS_VIEW);

export const isBig = (codec: NumberCodec): boolean => codec === "int64" || codec === "uint64";
export const isSafe = (codec: NumberCodec): boolean => codec.startsWith("safe");
export const isBigValue = (value: Value): boolean => value.kind === "number" && isBig(value.codec);

/** `Float64`, `BigInt64`…: the name that typed arrays and DataView know a number by. */
function elementName(codec: NumberCodec): string {
  const plain = codec.replace("safe", "");
  return `${isBig(codec) || isSafe(codec) ? "Big" : ""}${plain[0].toUpperCase()}${plain.slice(1)}`;
}

export const typedArrayOf = (codec: NumberCodec): string => `${elementName(codec)}Array`;

function integerType(
  big: boolean,
  enumName: string | undefined,
  position: Position,
  module: Module,
): Printable {
  if (enumName === undefined || position === "checked")
    return big ? (position === "in" ? union("bigint", "number") : "bigint") : "number";
  const name = module.type("enum", enumName);
  return position === "in" ? code`${rt.Open}<${name}>` : name;
}

/** A value's TypeScript type. */
export function typeOf(value: Value, position: Position, module: Module): Printable {
  switch (value.kind) {
    case "void":
      return "void";
    case "bool":
      return "boolean";
    case "string":
    case "wideString":
      return orNull("string", position !== "in" && position !== "checked");
    case "storedText":
      return orNull("string", true);
    case "list":
      return orNull(
        value.unit
          ? "string"
          : typeOf({ kind: "array", of: value.of, length: 0 }, position, module),
        value.nullable,
      );
    case "text":
      return "string";
    case "number":
      if (value.wide && position === "in") return union("number", "bigint");
      return integerType(isBig(value.codec), value.enum, position, module);
    case "bits":
      return value.as === "boolean"
        ? "boolean"
        : integerType(value.as === "bigint", value.enum, position, module);
    case "pointer":
      if (value.function && position === "in")
        return orNull(
          code`${rt.CallbackArgument}<${module.type("functionType", value.function)}>`,
          true,
        );
      return orNull(
        value.to === "void" ? "bigint" : code`${rt.Pointer}<${literal(value.to)}>`,
        true,
      );
    case "array": {
      const element = typeOf(value.of, position === "own" ? "out" : position, module);
      return position === "in"
        ? code`ArrayLike<${element}>`
        : arrayOf(element, position === "out" || position === "checked");
    }
    case "record": {
      const hasFields = "fields" in module.plan.records.get(value.name)!;
      const kind = position === "in" ? "init" : position === "tuple" ? "tuple" : "record";
      return module.type(hasFields ? kind : "record", value.name);
    }
  }
}

function pointerCodec(value: Value & { kind: "pointer" }, module: Module): Code {
  if (value.function) return code`${module.value("functionType", value.function)}.field`;
  if (!value.pointee) return module.runtime("pointer");
  const { size, codec, unit } = value.pointee;
  return code`${rt.pointerTo}(${braces(properties({ size, array: codec && typedArrayOf(codec), unit }))})`;
}

function listCodec({ of, count, unit, nullable }: Value & { kind: "list" }, module: Module): Code {
  const shape = properties({
    count: count && code`[${count.offset}, ${codecOf(count.value, module)}]`,
    nullable: nullable && "true",
  });
  return unit
    ? code`${rt.countedText}(${unit}, ${braces(shape)})`
    : code`${rt.list}(${codecOf(of, module)}, ${braces(shape)})`;
}

/** A value as a plain read or check sees it, to which a pointer is only an address. */
export function withoutPointee(value: Value): Value {
  if (value.kind === "array") return { ...value, of: withoutPointee(value.of) };
  return value.kind === "pointer" ? { ...value, pointee: undefined } : value;
}

/** The runtime object that checks, reads and writes a value. */
export function codecOf(value: Value, module: Module): Code {
  switch (value.kind) {
    case "void":
      return module.runtime("none");
    case "bool":
    case "string":
      return module.runtime(value.kind);
    case "pointer":
      return pointerCodec(value, module);
    case "wideString":
    case "storedText":
      return code`${rt[value.kind]}(${value.unit})`;
    case "list":
      return listCodec(value, module);
    case "number":
      if (value.wide) return value.codec === "safeInt64" ? rt.long : rt.ulong;
      return module.runtime(value.codec);
    case "text":
      if (value.unit) return code`${rt.wideChars}(${value.size}, ${value.unit})`;
      return code`${module.runtime("chars")}(${value.size})`;
    case "array":
      return code`${module.runtime("array")}(${codecOf(value.of, module)}, ${value.length})`;
    case "record":
      return code`${module.value("record", value.name)}.layout`;
    case "bits":
      if (value.as === "boolean") return code`${rt.bit}(${value.shift})`;
      return code`${value.as === "bigint" ? rt.bigBits : rt.bits}(${value.shift}, ${value.width}, "${value.signed ? "signed" : "unsigned"}")`;
  }
}

/** Whether a value's type is an enum's or a list's, which the codecs do not know. */
export function needsCast(value: Value): boolean {
  const inner = innermost(value);
  return inner.kind === "list" || ("enum" in inner && inner.enum !== undefined);
}

/** Gives an expression its enum's type. */
export function asOutput(
  expression: Printable,
  value: Value,
  module: Module,
  position: Position = "out",
): Printable {
  return needsCast(value) ? code`${expression} as ${typeOf(value, position, module)}` : expression;
}

/** Whether a value is of a generated class that has its own `read`. */
export function isStruct(value: Value, module: Module): value is Value & { kind: "record" } {
  return value.kind === "record" && module.plan.records.get(value.name)!.kind === "struct";
}

/** Reads a value from `view`, straight from its offset where DataView can. */
export function readOf(value: Value, at: Printable, module: Module): Code {
  if (value.kind === "number" && !isSafe(value.codec)) {
    return code`${view}.get${elementName(value.codec)}(${at}${value.codec.endsWith("8") ? "" : ", true"})`;
  }
  const reader = isStruct(value, module)
    ? module.value("record", value.name)
    : codecOf(narrowed(withoutPointee(value)), module);
  return code`${reader}.read(${view}, ${at})${value.kind === "list" && !value.nullable ? "!" : ""}`;
}

/** Whether a value lends memory to C, and so must outlive the call. */
export function lends(whole: Value, module: Module): boolean {
  const value = innermost(whole);
  return value.kind === "record" && module.plan.records.get(value.name)!.holdsBuffers;
}

/** Whether writing a value allocates text or lists for it to point to. */
export function holdsLinks(whole: Value, module: Module): boolean {
  const value = innermost(whole);
  if (value.kind === "record") return module.plan.records.get(value.name)!.holdsLinks;
  return value.kind === "storedText";
}
