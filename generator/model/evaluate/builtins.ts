import { splitAtCommas, Unreadable, type Token } from "../../parse/tokens.js";
import { floatType, intOfSize, sizeType } from "../declare/basic-types.js";
import { readTypeName } from "../declare/declarator.js";
import type { Scope } from "../declare/scope.js";
import { evaluate } from "./evaluate.js";
import { boolean, convert, integerOf, type Operand } from "./operand.js";

const SPECIAL_FLOAT = /^__builtin_(inf|huge_val|nans?)(f|l|f32|f64|f128|f32x|f64x)?$/;

function offsetOf(typeName: readonly Token[], member: readonly Token[], scope: Scope): Operand {
  const base = { ...member[0], text: "__builtin_offsetof" };
  scope.known.set(base, { type: readTypeName(typeName, scope), address: 0n });
  const { address } = evaluate(
    [base, { ...base, kind: "punctuator", text: "." }, ...member],
    scope,
  );
  return { type: sizeType(scope.target), value: address };
}

function swapBytes(operand: Operand, size: number, { target }: Scope): Operand {
  const { type, value, why } = convert(operand, intOfSize(size, false, target), target);
  if (typeof value !== "bigint") return { type, why };
  const bytes = Buffer.from(value.toString(16).padStart(2 * size, "0"), "hex");
  return { type, value: BigInt(`0x${bytes.reverse().toString("hex")}`) };
}

/** The compiler's functions that headers use in constants. */
export function callBuiltin(name: string, inside: readonly Token[], scope: Scope): Operand {
  const { target } = scope;
  const args = splitAtCommas(inside);
  const argument = (index: number): Operand => evaluate(args[index] ?? [], scope);
  const special = SPECIAL_FLOAT.exec(name);
  if (special) {
    const [, kind, suffix = ""] = special;
    const type = floatType(
      { "": "double", f: "float", l: "long double" }[suffix] ?? `_Float${suffix.slice(1)}`,
      target,
    );
    return { type, value: kind.startsWith("nan") ? NaN : Infinity };
  }
  const swap = /^__builtin_bswap(16|32|64)$/.exec(name);
  if (swap) return swapBytes(argument(0), Number(swap[1]) / 8, scope);
  if (name === "__builtin_offsetof" && args[1]?.length) return offsetOf(args[0], args[1], scope);
  if (name === "__builtin_choose_expr") return argument(integerOf(argument(0), target) ? 1 : 2);
  // What we cannot fold, the compiler still might.
  if (name === "__builtin_constant_p" && argument(0).value !== undefined)
    return boolean(true, target);
  throw new Unreadable(`it calls ${name}`);
}
