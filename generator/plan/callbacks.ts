// What the rules say of a function pointer's own parameters.
import type { ParameterRule } from "../config/types.js";
import { spellType } from "../model/spell.js";
import type { CType, FunctionDecl } from "../model/types.js";
import type { Context } from "./context.js";
import { fixedRole } from "./fixed.js";
import type { FoundFunctionType } from "./function-types.js";
import { fitsHandle, handleOfType, handleValue } from "./handles.js";
import { planLength } from "./lengths.js";
import { listOf, matchesParameter } from "./match.js";
import { elementOf, unitOf } from "./text.js";
import type { ArgumentPlan, FunctionTypePlan, Value } from "./types.js";
import { hasSize, isPlainString, storedValueOf, valueOf } from "./values.js";

const LOOKS_LIKE_LENGTH = /len|size|count|^n|^$/i;

/** The parameters as they are declared, which is how a callback gets them if no rule says more. */
export function declaredParameters(
  { params }: Pick<FunctionDecl, "params">,
  valueFor: (type: CType) => Value,
): { name?: string; value: Value }[] {
  return params.map(({ name, type }, i) => {
    const next = params.at(i + 1);
    // Text that comes with its length need not end in a NUL.
    const counted = next?.type.kind === "int" && LOOKS_LIKE_LENGTH.test(next.name ?? "");
    return { name, value: isPlainString(type) && !counted ? { kind: "string" } : valueFor(type) };
  });
}

function argumentByRule(
  rule: ParameterRule,
  decl: FunctionDecl,
  index: number,
  where: string,
  context: Context,
): ArgumentPlan | null | undefined {
  const { type } = decl.params[index];
  const { nullable } = rule;
  if (rule.owner !== undefined) return undefined;
  if (rule.as === "fixed") {
    const role = fixedRole(type, rule, where, context);
    return role && role.value.kind !== "string" ? { as: "fixed", role } : undefined;
  }
  if (rule.as === "handle") {
    const handle = rule.handle ?? handleOfType(type, context);
    return fitsHandle(handle, type, where, context)
      ? { as: "handle", handle, nullable }
      : undefined;
  }
  if (type.kind !== "pointer") return undefined;
  if (rule.as === "pointer") return null;
  const length = planLength(rule, decl, index, where, context);
  const isCounted = length?.kind === "parameter" && decl.params[length.index].type.kind === "int";
  if (
    length === null ||
    (length && !isCounted && length.kind !== "fixed" && length.kind !== "null")
  )
    return undefined;
  if (rule.as === "string") {
    const unit = unitOf(type.to);
    return unit && { as: "text", unit, length: isCounted ? length : undefined };
  }
  const written = rule.as !== "input";
  if (!["input", "output", "inout"].includes(rule.as) || (written && type.to.const))
    return undefined;
  if (!length) {
    // A lone character may be the first of many.
    if (!hasSize(type.to, context) || unitOf(type.to)) return undefined;
    return { as: written ? "box" : "value", of: valueOf(type.to, context), nullable };
  }
  const handle = rule.handle ?? handleOfType(type.to, context);
  if (handle !== undefined) {
    const fits = !written && fitsHandle(handle, type.to, where, context);
    return fits ? { as: "handles", handle, of: handleValue(type.to, context), length } : undefined;
  }
  const of = elementOf(type.to, length.kind === "null" || rule.bytes === false, context);
  return of && { as: "run", of, length, written };
}

/** The config's rules that name a type of function pointer. Patterns are left to functions. */
function namedBy<Rule extends { function?: string | readonly string[] }>(
  rules: readonly Rule[] = [],
  { aliases }: FoundFunctionType,
): [number, Rule][] {
  return [...rules.entries()].filter(([, rule]) =>
    listOf(rule.function).some((name) => aliases.includes(name)),
  );
}

/** Whether any rule is about this type. */
export function isDescribed(found: FoundFunctionType, { config }: Context): boolean {
  return namedBy(config.parameters, found).length + namedBy(config.functions, found).length > 0;
}

function planArguments(found: FoundFunctionType, context: Context): (ArgumentPlan | null)[] {
  const decl = { ...found.signature, name: found.name };
  const rules = namedBy(context.config.parameters, found);
  const planned = decl.params.map(({ name, type }, index): ArgumentPlan | null => {
    const label = name ?? `#${index + 1}`;
    for (const [position, rule] of rules) {
      if (!matchesParameter(rule, decl, index)) continue;
      const where = `parameters[${position}]`;
      const argument = argumentByRule(rule, decl, index, where, context);
      context.used.add(rule);
      if (argument !== undefined) return argument;
      context.fault(
        where,
        `"${rule.as}" does not fit ${label} of ${found.name}, which is ${spellType(type)}; check its type and "length"`,
      );
    }
    const handle = handleOfType(type, context);
    return handle === undefined ? null : { as: "handle", handle };
  });
  for (const argument of [...planned])
    if (argument && "length" in argument && argument.length?.kind === "parameter")
      planned[argument.length.index] = { as: "count" };
  return planned;
}

/** How one type of function pointer is called, in either direction. */
export function planFunctionType(found: FoundFunctionType, context: Context): FunctionTypePlan {
  const { signature, name, header } = found;
  const rules = namedBy(context.config.functions, found);
  for (const [position, rule] of rules) {
    context.used.add(rule);
    const stray = Object.keys(rule).find((key) => !["function", "onThrow", "pure"].includes(key));
    if (stray)
      context.fault(
        `functions[${position}]`,
        `${name} is a type of function pointer, which takes "onThrow" and "pure" but not "${stray}"`,
      );
  }
  const { onThrow, pure } = Object.assign({}, ...rules.map(([, rule]) => rule));
  const described = isDescribed(found, context) ? planArguments(found, context) : [];
  const params = declaredParameters(signature, (type) => storedValueOf(type, context)).map(
    (param, i) => {
      const argument = described[i] ?? undefined;
      const { type } = signature.params[i];
      const isAddress = argument && type.kind === "pointer";
      const value: Value = isAddress
        ? { kind: "pointer", to: "void" }
        : argument?.as === "handle"
          ? handleValue(type, context)
          : param.value;
      return { ...param, value, argument };
    },
  );
  return {
    name,
    header,
    result: valueOf(signature.returns, context),
    params,
    onThrow,
    locked: context.config.lock !== false && !pure,
  };
}
