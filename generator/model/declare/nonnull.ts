import type { Modifier } from "../../parse/modifiers.js";
import { reasonOf, splitAtCommas, type Place } from "../../parse/tokens.js";
import { evaluateInteger } from "../evaluate/evaluate.js";
import type { FunctionOf, Type } from "./c-type.js";
import type { Scope } from "./scope.js";

/** Whether a parameter's own declaration says that it is never null. `type` has not decayed. */
export function saysNonnull(type: Type, modifiers: readonly Modifier[], place: Place): boolean {
  if (type.nullability) return type.nullability === "nonnull";
  if (type.kind !== "pointer") return false;
  // On a pointer to a function, the attribute is about that function's parameters.
  if (type.to.kind !== "function" && modifiers.some(({ name }) => name === "nonnull")) return true;
  return type.to.kind !== "pointer" && place.file.assumeNonnull.has(place.line);
}

function positions({ args }: Modifier, scope: Scope): number[] {
  return splitAtCommas(args).flatMap((tokens) => {
    try {
      return Number(evaluateInteger(tokens, scope));
    } catch (error) {
      // A hint that we cannot read is no reason to lose the function.
      reasonOf(error);
      return [];
    }
  });
}

/** Applies a function's `nonnull` attributes. One with no arguments is about every pointer. */
export function withNonnull<T extends FunctionOf>(
  type: T,
  modifiers: readonly Modifier[],
  scope: Scope,
): T {
  const attributes = modifiers.filter(({ name }) => name === "nonnull");
  if (attributes.length === 0) return type;
  const all = attributes.some(({ args }) => args.length === 0);
  const listed = all ? [] : attributes.flatMap((attribute) => positions(attribute, scope));
  const params = type.params.map((param, index) =>
    param.type.kind === "pointer" && (all || listed.includes(index + 1))
      ? { ...param, nonnull: true }
      : param,
  );
  return { ...type, params };
}
