import { Unreadable } from "../../parse/tokens.js";
import { fits, intType, wrap } from "../declare/basic-types.js";
import { underlyingOf, unqualified, type Type } from "../declare/c-type.js";
import type { Target } from "../targets.js";
import type { IntType } from "../types.js";
import { formatOf, ratio, round, truncate, type Real } from "./real.js";

/** An expression. Its type is always known, so `sizeof` and an untaken branch need no value. */
export interface Operand {
  readonly type: Type;
  /** A bigint for an integer or a pointer. */
  readonly value?: bigint | Real;
  /** Why there is no value. */
  readonly why?: string;
  /** A narrow string literal, with one character for each byte. */
  readonly bytes?: string;
  /** Where an object is, as in the `&((T *)0)->member` idiom. */
  readonly address?: bigint;
  /** It is a variable or a member, so its alignment may not be its type's. */
  readonly isObject?: true;
}

/** The integer type behind an integer, a boolean or an enum. */
export function integerTypeOf(type: Type, target: Target): IntType | undefined {
  if (type.kind === "int")
    return { kind: "int", name: type.name, size: type.size, signed: type.signed };
  if (type.kind === "enum") return underlyingOf(type.def);
  return type.kind === "bool" ? intType("unsigned char", target) : undefined;
}

export const unknown = (type: Type, why = "its value is not a constant"): Operand => ({
  type,
  why,
});

export function integerOf({ type, value, why }: Operand, target: Target): bigint {
  if (!integerTypeOf(type, target)) throw new Unreadable("an integer is needed");
  if (typeof value !== "bigint") throw new Unreadable(why ?? "its value is not a constant");
  return value;
}

export const truthOf = ({ value }: Operand): boolean | undefined =>
  value === undefined ? undefined : value !== 0n && value !== 0;

export function boolean(value: boolean, target: Target): Operand {
  return { type: intType("int", target), value: value ? 1n : 0n };
}

/** An array or function used as a value becomes a pointer. */
export function decayed(operand: Operand): Operand {
  const { type, address } = operand;
  if (type.kind !== "array" && type.kind !== "function") return operand;
  return { type: { kind: "pointer", to: type.kind === "array" ? type.of : type }, value: address };
}

/** Converts as a cast does. */
export function convert(operand: Operand, to: Type, target: Target): Operand {
  const type = unqualified(to);
  const { value, why } = decayed(operand);
  if (value === undefined) return unknown(type, why);
  if (type.kind === "bool") return { type, value: truthOf({ type, value }) ? 1n : 0n };
  if (type.kind === "pointer" && typeof value === "bigint")
    return { type, value: BigInt.asUintN(64, value) };
  const format = type.kind === "float" && formatOf(type, target);
  if (format)
    return { type, value: round(typeof value === "bigint" ? ratio(value) : value, format) };
  const integer = integerTypeOf(type, target);
  if (!integer) return unknown(type, `a value of this ${type.kind} type is not supported`);
  if (typeof value === "bigint") return { type, value: wrap(value, integer) };
  const whole = truncate(value);
  return whole !== undefined && fits(whole, integer)
    ? { type, value: whole }
    : unknown(type, `a floating value does not fit in ${integer.name}`);
}

/** C's integer promotions. */
export function promote(operand: Operand, target: Target): Operand {
  const integer = integerTypeOf(operand.type, target);
  if (!integer) return decayed(operand);
  return {
    type: integer.size < 4 ? intType("int", target) : integer,
    value: operand.value,
    why: operand.why,
  };
}
