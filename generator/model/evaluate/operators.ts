import { Unreadable } from "../../parse/tokens.js";
import { baseName, INTEGER_NAMES, intOfSize, intType, wrap } from "../declare/basic-types.js";
import { extentOf, type Type } from "../declare/c-type.js";
import type { Dialect } from "../declare/dialect.js";
import { POINTER_SIZE, type Target } from "../targets.js";
import type { IntType } from "../types.js";
import { boolean, convert, decayed, promote, truthOf, unknown, type Operand } from "./operand.js";
import { calculate, compare, formatOf, negate, type Real } from "./real.js";

const rank = (type: IntType): number => INTEGER_NAMES.indexOf(baseName(type.name));

/** C's usual arithmetic conversions, of two promoted types. */
function commonType(a: Type, b: Type, target: Target): Type {
  if (a.kind === "int" && b.kind === "int") {
    const [low, high] = rank(a) > rank(b) ? [b, a] : [a, b];
    return high.signed && !low.signed && high.size === low.size
      ? intType(`unsigned ${high.name}`, target)
      : high;
  }
  const weight = (type: Type): number => {
    if (type.kind === "float")
      return (formatOf(type, target)?.precision ?? 1) + (type.name === "long double" ? 0.5 : 0);
    if (type.kind === "int") return 0;
    throw new Unreadable(`arithmetic on this ${type.kind} type is not supported`);
  };
  return weight(a) > weight(b) ? a : b;
}

const COMPARISONS: Readonly<Record<string, (order: number) => boolean>> = {
  "<": (order) => order < 0,
  ">": (order) => order > 0,
  "<=": (order) => order <= 0,
  ">=": (order) => order >= 0,
  "==": (order) => order === 0,
  "!=": (order) => order !== 0,
};

const INTEGER_OPERATORS: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
};

function logical(operator: string, left: Operand, right: Operand, target: Target): Operand {
  const first = truthOf(left);
  const result = first === (operator === "&&") ? truthOf(right) : first;
  return result === undefined
    ? unknown(intType("int", target), left.why ?? right.why)
    : boolean(result, target);
}

function shift(operator: string, { type, value, why }: Operand, count: Operand): Operand {
  if (type.kind !== "int" || count.type.kind !== "int")
    throw new Unreadable("a shift needs integers");
  if (typeof value !== "bigint" || typeof count.value !== "bigint")
    return unknown(type, why ?? count.why);
  if (count.value < 0n || count.value >= 8 * type.size)
    return unknown(type, `C does not define shifting ${type.name} by ${count.value}`);
  return {
    type,
    value: wrap(operator === "<<" ? value << count.value : value >> count.value, type),
  };
}

function pointerArithmetic(
  operator: string,
  left: Operand,
  right: Operand,
  { target, clang }: Dialect,
): Operand {
  const [pointer, other] = left.type.kind === "pointer" ? [left, right] : [right, left];
  const isDifference = operator === "-" && other.type.kind === "pointer";
  const isStep =
    other.type.kind === "int" && (operator === "+" || (operator === "-" && pointer === left));
  if (pointer.type.kind !== "pointer" || (!isDifference && !isStep))
    throw new Unreadable(`"${operator}" on a pointer is not supported`);
  const type = isDifference ? intOfSize(POINTER_SIZE, true, target) : pointer.type;
  const step = BigInt(pointer.type.to.kind === "void" ? 1 : extentOf(pointer.type.to, clang).size);
  if (typeof pointer.value !== "bigint" || typeof other.value !== "bigint" || step === 0n)
    return unknown(type, left.why ?? right.why);
  const value = isDifference
    ? BigInt.asIntN(64, pointer.value - other.value) / step
    : INTEGER_OPERATORS[operator](pointer.value, other.value * step);
  return convert({ type, value }, type, target);
}

export function binary(
  operator: string,
  first: Operand,
  second: Operand,
  dialect: Dialect,
): Operand {
  const { target } = dialect;
  const [left, right] = [promote(first, target), promote(second, target)];
  if (operator === "&&" || operator === "||") return logical(operator, left, right, target);
  if (operator === "<<" || operator === ">>") return shift(operator, left, right);
  if (left.type.kind === "pointer" || right.type.kind === "pointer")
    return pointerArithmetic(operator, left, right, dialect);

  const type = commonType(left.type, right.type, target);
  const [{ value: a, why }, { value: b, why: otherWhy }] = [
    convert(left, type, target),
    convert(right, type, target),
  ];
  const comparison = operator in COMPARISONS ? COMPARISONS[operator] : undefined;
  if (a === undefined || b === undefined)
    return unknown(comparison ? intType("int", target) : type, why ?? otherWhy);
  if (typeof a === "bigint" && typeof b === "bigint") {
    if (comparison) return boolean(comparison(Number(a - b)), target);
    if (b === 0n && (operator === "/" || operator === "%"))
      return unknown(type, "it divides by zero");
    return { type, value: wrap(INTEGER_OPERATORS[operator](a, b), type as IntType) };
  }
  if (comparison) return boolean(comparison(compare(a as Real, b as Real)), target);
  if (!"+-*/".includes(operator)) throw new Unreadable(`"${operator}" needs integers`);
  return convert({ type, value: calculate(operator, a as Real, b as Real) }, type, target);
}

export function unary(operator: string, operand: Operand, target: Target): Operand {
  const { type, value, why } = promote(operand, target);
  if (operator === "&")
    return { type: { kind: "pointer", to: operand.type }, value: operand.address };
  if (operator === "*") {
    if (type.kind !== "pointer") throw new Unreadable('"*" needs a pointer');
    return { type: type.to, address: value as bigint | undefined, isObject: true };
  }
  if (operator === "!")
    return value === undefined
      ? unknown(intType("int", target), why)
      : boolean(!truthOf({ type, value }), target);
  if (type.kind !== "int" && (type.kind !== "float" || operator === "~"))
    throw new Unreadable(`"${operator}" on this ${type.kind} type is not supported`);
  if (value === undefined || operator === "+") return { type, value, why };
  if (typeof value !== "bigint") return { type, value: negate(value) };
  return { type, value: wrap(operator === "-" ? -value : ~value, type as IntType) };
}

export function conditional(
  condition: Operand,
  ifTrue: Operand,
  ifFalse: Operand,
  target: Target,
): Operand {
  const [a, b] = [promote(ifTrue, target), promote(ifFalse, target)];
  const pointer = [a, b].find(({ type }) => type.kind === "pointer");
  const type = pointer?.type ?? commonType(a.type, b.type, target);
  const truth = truthOf(decayed(condition));
  if (truth === undefined) return unknown(type, condition.why);
  return { ...convert(truth ? a : b, type, target), bytes: (truth ? ifTrue : ifFalse).bytes };
}
