import type { ParameterRule } from "../config/types.js";
import { spellType } from "../model/spell.js";
import type { CType, FunctionDecl } from "../model/types.js";
import { whyUncallable } from "./by-value.js";
import type { Context } from "./context.js";
import { handleValue } from "./handles.js";
import { planHelperCall } from "./helper-calls.js";
import { listOf, parameterIndex } from "./match.js";
import type { Length } from "./types.js";

const isInteger = (type: CType): boolean => type.kind === "int" && type.size <= 8;
const isCount = (count: number): boolean => count >= 0 && count < 2 ** 31;
const pointsToInteger = (type: CType): boolean => type.kind === "pointer" && isInteger(type.to);

/** A function that gives a count for the leading arguments of `decl`, all of which come before `index`. */
function counterFor(
  counter: FunctionDecl,
  decl: FunctionDecl,
  index: number,
  context: Context,
): Length | undefined {
  const bare = (type: CType): string => spellType(type).replace(/\bconst\b ?/g, "");
  const fits =
    isInteger(counter.returns) &&
    !counter.variadic &&
    !whyUncallable(counter, context.model) &&
    counter.params.length <= (index < 0 ? decl.params.length : index) &&
    counter.params.every(({ type }, i) => bare(type) === bare(decl.params[i].type));
  if (!fits) return undefined;
  const params = counter.params.map(({ type }) => handleValue(type, context));
  const result = handleValue(counter.returns, context);
  return { kind: "function", callee: { decl: counter, params, result } };
}

/** How many elements a parameter, or the result (−1), points to: undefined for one, and null if the rule does not fit. */
export function planLength(
  { length }: Pick<ParameterRule, "length">,
  decl: FunctionDecl,
  index: number,
  where: string,
  context: Context,
): Length | undefined | null {
  const type = decl.params[index]?.type ?? decl.returns;
  if (length === undefined)
    return type.kind === "pointer" && type.length !== undefined
      ? { kind: "fixed", count: type.length }
      : undefined;
  if (typeof length === "number") return isCount(length) ? { kind: "fixed", count: length } : null;
  if (typeof length === "object" && "helper" in length) {
    const helper = planHelperCall(length.helper, decl, where, context);
    return helper ? { kind: "helper", helper } : null;
  }
  if (typeof length === "object" && "ask" in length) {
    const asked = parameterIndex(decl, length.ask);
    return asked >= 0 && asked !== index && pointsToInteger(decl.params[asked].type)
      ? { kind: "ask", index: asked }
      : null;
  }
  for (const name of listOf(length)) {
    const found =
      name === "<"
        ? decl.params
            .slice(0, index < 0 ? undefined : index)
            .findLastIndex((param) => pointsToInteger(param.type))
        : parameterIndex(decl, name);
    const counter = found === index ? undefined : decl.params[found]?.type;
    if (counter && (isInteger(counter) || pointsToInteger(counter)))
      return { kind: "parameter", index: found };
    const constant = context.integer(name);
    if (constant !== undefined && isCount(Number(constant)))
      return { kind: "fixed", count: Number(constant) };
    if (name === "NULL") return { kind: "null" };
    const callee = context.functions.get(name);
    const asked = callee && counterFor(callee, decl, index, context);
    if (asked) return asked;
  }
  return null;
}
