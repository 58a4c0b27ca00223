// Which C types are text, and what the elements of a list are.
import type { CType } from "../model/types.js";
import type { Context } from "./context.js";
import { isChar } from "./match.js";
import type { Unit, Value } from "./types.js";
import { hasSize, valueOf } from "./values.js";

const WIDE = ["wchar_t", "char16_t", "char32_t"];

/** The size of a character of this type on the target, if it can be one. A plain `int` cannot. */
export function unitOf(type: CType): Unit | undefined {
  if (type.kind !== "int") return undefined;
  if (type.size === 1) return 1;
  const isWide = type.typedefs?.some((name) => WIDE.includes(name));
  return isWide && (type.size === 2 || type.size === 4) ? type.size : undefined;
}

export const wideUnitOf = (type: CType): 2 | 4 | undefined => {
  const unit = unitOf(type);
  return unit === 1 ? undefined : unit;
};

/** Text as an argument. */
export const stringValue = (unit: Unit): Value =>
  unit === 1 ? { kind: "string" } : { kind: "wideString", unit };

/** One element of a list of this type. `void` and `char` are bytes, and `char *` is text. */
export function elementOf(
  type: CType,
  wideIsText: boolean,
  context: Context,
  place?: string,
): Value | undefined {
  if (type.kind === "void" || isChar(type)) return { kind: "number", codec: "uint8" };
  const unit = type.kind === "pointer" && (isChar(type.to) ? 1 : wideIsText && wideUnitOf(type.to));
  if (unit) return { kind: "storedText", unit };
  return hasSize(type, context) ? valueOf(type, context, place) : undefined;
}
