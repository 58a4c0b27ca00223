import type { ParameterRule } from "../config/types.js";
import type { CType, FunctionDecl } from "../model/types.js";
import type { Context } from "./context.js";
import { planHelperCall } from "./helper-calls.js";
import { listOf, parameterIndex } from "./match.js";
import type { Length } from "./types.js";

const isInteger = (type: CType): boolean => type.kind === "int" && type.size <= 8;
const pointsToInteger = (type: CType): boolean => type.kind === "pointer" && isInteger(type.to);

/** How many elements a parameter points to: undefined for one, and null if the rule does not fit. */
export function planLength(
  { length }: ParameterRule,
  decl: FunctionDecl,
  index: number,
  where: string,
  context: Context,
): Length | undefined | null {
  const { type } = decl.params[index];
  if (length === undefined)
    return type.kind === "pointer" && type.length !== undefined
      ? { kind: "fixed", count: type.length }
      : undefined;
  if (typeof length === "number") return { kind: "fixed", count: length };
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
        ? decl.params.slice(0, index).findLastIndex((param) => pointsToInteger(param.type))
        : parameterIndex(decl, name);
    const counter = found === index ? undefined : decl.params[found]?.type;
    if (counter && (isInteger(counter) || pointsToInteger(counter)))
      return { kind: "parameter", index: found };
    const constant = context.integer(name);
    if (constant !== undefined) return { kind: "fixed", count: Number(constant) };
  }
  return null;
}
