// Parameters that callers never see, whose values the config gives.
import type { ParameterRule } from "../config/types.js";
import { sizeOf } from "../model/measure.js";
import type { AbiModel, CType } from "../model/types.js";
import type { Context } from "./context.js";
import { matchesType } from "./match.js";
import { stringValue, unitOf } from "./text.js";
import type { Role } from "./types.js";
import { convertInteger, hasSize, numberOf, pointeeName } from "./values.js";

function* within(type: CType): Generator<CType> {
  yield type;
  if (type.kind === "pointer") yield* within(type.to);
  if (type.kind === "array") yield* within(type.of);
  if (type.kind === "function") for (const param of type.params) yield* within(param.type);
}

/** Every type that the model mentions. */
function* typesOf(model: AbiModel): Generator<CType> {
  for (const { name } of model.records) yield { kind: "record", name };
  for (const { name, size, signed } of model.enums) yield { kind: "enum", name, size, signed };
  for (const { fields } of model.records) for (const { type } of fields) yield* within(type);
  for (const { returns, params } of model.functions)
    for (const type of [returns, ...params.map((param) => param.type)]) yield* within(type);
}

/** The value of `sizeof(type)` or of a numeric constant, in decimal. */
function numberNamed(name: string, where: string, context: Context): string | undefined {
  const measured = /^sizeof\s*\(([^{}]+)\)$/.exec(name)?.[1].trim();
  if (measured === undefined) {
    const constant = context.constants.get(name);
    if (constant?.kind === "float") return String(constant.value);
    return context.integer(name) ?? context.unknown(where, "numeric constant", name);
  }
  for (const type of typesOf(context.model))
    if (matchesType(measured, type) && hasSize(type, context))
      return String(sizeOf(type, context.model));
  return context.unknown(where, "complete type", measured);
}

export function fixedRole(
  type: CType,
  { value = null }: ParameterRule,
  where: string,
  context: Context,
): (Role & { kind: "fixed" }) | undefined {
  const named = typeof value === "string" ? context.constants.get(value) : undefined;
  if (named?.kind === "string") {
    const unit = type.kind === "pointer" ? unitOf(type.to) : undefined;
    return unit && { kind: "fixed", value: stringValue(unit), constant: named.value };
  }
  const constant =
    typeof value === "string" ? numberNamed(value, where, context) : (value?.toString() ?? null);
  if (constant === undefined) return undefined;
  if (type.kind === "pointer") {
    const address = constant === null ? null : convertInteger(constant, "uint64");
    const pointer = { kind: "pointer", to: pointeeName(type.to) } as const;
    return address === undefined ? undefined : { kind: "fixed", value: pointer, constant: address };
  }
  if (type.kind === "bool" && (constant === "0" || constant === "1"))
    return { kind: "fixed", value: { kind: "bool" }, constant };
  const number = numberOf(type, context);
  if (!number || constant === null) return undefined;
  const converted = type.kind === "float" ? constant : convertInteger(constant, number.codec);
  return converted === undefined
    ? undefined
    : { kind: "fixed", value: number, constant: converted };
}
