import { Unreadable } from "../../parse/tokens.js";
import { POINTER_SIZE, type Target } from "../targets.js";
import type { FloatType, IntType } from "../types.js";
import type { Type } from "./c-type.js";

/** In order of rank. */
export const INTEGER_NAMES = ["char", "short", "int", "long", "long long", "__int128"];

export const baseName = (name: string): string => name.replace(/^(un)?signed /, "");

/** The integer type with this standard spelling. */
export function intType(name: string, target: Target): IntType {
  const size = [1, 2, 4, target.longSize, 8, 16][INTEGER_NAMES.indexOf(baseName(name))];
  return {
    kind: "int",
    name,
    size,
    signed: name === "char" ? target.charSigned : !name.startsWith("unsigned"),
  };
}

/** The first integer type of this size, which is the one that compilers choose. */
export function intOfSize(size: number, signed: boolean, target: Target): IntType {
  const name = INTEGER_NAMES.find((candidate) => intType(candidate, target).size === size);
  return intType(signed ? (size === 1 ? "signed char" : name!) : `unsigned ${name}`, target);
}

export const sizeType = (target: Target): IntType => intOfSize(POINTER_SIZE, false, target);

export const fits = (value: bigint, type: IntType): boolean => wrap(value, type) === value;

export function wrap(value: bigint, { size, signed }: IntType): bigint {
  return signed ? BigInt.asIntN(8 * size, value) : BigInt.asUintN(8 * size, value);
}

const FLOAT_SIZES = new Map([
  ["_Float16", 2],
  ["float", 4],
  ["_Float32", 4],
  ["double", 8],
  ["_Float64", 8],
  ["_Float32x", 8],
  ["_Float64x", 16],
  ["_Float128", 16],
]);

export function floatType(name: string, target: Target): FloatType {
  return { kind: "float", name, size: FLOAT_SIZES.get(name) ?? target.longDouble.size };
}

const INTEGER_WORDS = new Map([
  ["", "int"],
  ["int", "int"],
  ["char", "char"],
  ["short", "short"],
  ["int short", "short"],
  ["long", "long"],
  ["int long", "long"],
  ["long long", "long long"],
  ["int long long", "long long"],
  ["__int64", "long long"],
  ["__int128", "__int128"],
]);

/** The type that keywords such as `long unsigned int` name, in any order. */
export function basicType(words: readonly string[], target: Target): Type {
  if (words.includes("_Complex")) {
    const rest = words.filter((word) => word !== "_Complex");
    const of = basicType(rest.length > 0 ? rest : ["double"], target);
    if (of.kind === "float" || of.kind === "int") return { kind: "complex", of };
  }
  const signs = words.filter((word) => word === "signed" || word === "unsigned");
  const key = words
    .filter((word) => !signs.includes(word as "signed"))
    .sort()
    .join(" ");
  const integer = INTEGER_WORDS.get(key);
  if (integer && signs.length < 2) {
    return intType(
      signs[0] === "unsigned" || (signs[0] && integer === "char")
        ? `${signs[0]} ${integer}`
        : integer,
      target,
    );
  }
  if (signs.length === 0) {
    if (key === "void") return { kind: "void" };
    if (key === "_Bool") return { kind: "bool" };
    if (key === "double long") return floatType("long double", target);
    if (FLOAT_SIZES.has(key)) return floatType(key, target);
  }
  throw new Unreadable(`"${words.join(" ")}" is not a type`);
}

/** The typedefs that compilers declare ahead of any header. */
export function builtinTypedefs(target: Target): [string, Type][] {
  const list = (name: string, size: number): Type => ({
    kind: "opaque",
    name,
    size,
    align: POINTER_SIZE,
  });
  return [
    ["__builtin_va_list", list("va_list", target.vaListSize)],
    ["__builtin_sysv_va_list", list("va_list", target.vaListSize)],
    ["__builtin_ms_va_list", list("__builtin_ms_va_list", POINTER_SIZE)],
    ...(target.platform === "win32" ? [["size_t", sizeType(target)] as [string, Type]] : []),
    ["__int128_t", intType("__int128", target)],
    ["__uint128_t", intType("unsigned __int128", target)],
    ["__float128", { kind: "float", name: "__float128", size: 16 }],
    ["__float80", floatType("long double", target)],
    ["__fp16", { kind: "float", name: "__fp16", size: 2 }],
    ["__bf16", { kind: "float", name: "__bf16", size: 2 }],
  ];
}
