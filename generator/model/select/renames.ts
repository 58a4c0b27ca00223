import { LimitError } from "../../limits.js";
import type { Expander } from "../../parse/expand.js";
import type { Macro } from "../../parse/scan.js";
import { closing, reasonOf, splitAtCommas, tokenize, type Token } from "../../parse/tokens.js";
import type { Entity, Scope } from "../declare/scope.js";

export function unbracketed(tokens: readonly Token[]): readonly Token[] {
  while (tokens[0]?.text === "(" && closing(tokens, 0) === tokens.length - 1)
    tokens = tokens.slice(1, -1);
  return tokens;
}

/** The function or variable that these tokens name, if that is all that they do. */
export function entityNamed(tokens: readonly Token[], scope: Scope): Entity | undefined {
  const [only, ...rest] = unbracketed(tokens);
  return only?.kind === "word" && rest.length === 0 ? scope.entity(only.text) : undefined;
}

/** Tokens that are one call, taken apart. */
export function callIn(
  tokens: readonly Token[],
  scope: Scope,
): { callee: Entity; args: Token[][] } | undefined {
  const call = unbracketed(tokens);
  const open = call[0]?.text === "(" ? closing(call, 0) + 1 : 1;
  if (call[open]?.text !== "(" || closing(call, open) !== call.length - 1) return undefined;
  const callee = entityNamed(call.slice(0, open), scope);
  const inside = call.slice(open + 1, -1);
  return callee && { callee, args: inside.length > 0 ? splitAtCommas(inside) : [] };
}

/** No other macro is worth expanding. */
const MAY_FORWARD = /^[\w\s(),#]+$/;
const ARGUMENT = "misr_bindgen_argument_";

function forwards(macro: Macro, expander: Expander, scope: Scope): Entity | undefined {
  const params = macro.params ? macro.params.split(",") : [];
  const takesRest = params.at(-1)?.endsWith("...") ?? false;
  const given = params.map((_, index) => ARGUMENT + index);
  const call = callIn(expander.expand(macro, tokenize(`(${given.join(",")})`, macro)), scope);
  if (call?.callee.type.kind !== "function") return undefined;
  const { type } = call.callee;
  // Brackets round the rest would make one argument of it.
  const passed = call.args.map((arg, index) =>
    (takesRest && index === params.length - 1 ? arg : unbracketed(arg)).map(({ text }) => text),
  );
  const fits = takesRest
    ? type.variadic || type.params.length >= params.length - 1
    : !type.variadic && type.params.length === params.length;
  return fits && passed.join(" ") === given.join(" ") ? call.callee : undefined;
}

/** The function to which a function-like macro passes its arguments unchanged, if it does no more. */
export function forwardedTo(macro: Macro, expander: Expander, scope: Scope): Entity | undefined {
  if (!MAY_FORWARD.test(macro.body)) return undefined;
  try {
    return forwards(macro, expander, scope);
  } catch (error) {
    if (!(error instanceof LimitError)) reasonOf(error);
    return undefined;
  }
}
