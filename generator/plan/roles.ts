import type { ParameterRule } from "../config/types.js";
import { sizeOf } from "../model/measure.js";
import type { CType, PointerType } from "../model/types.js";
import { whyUncallable } from "./by-value.js";
import type { Context } from "./context.js";
import { allocatedRole, dataRole, isText, slotRole } from "./data-roles.js";
import { canBeAbsent, handleOfType, handleValue, hasHandle } from "./handles.js";
import { planLength } from "./lengths.js";
import { isChar, listOf, parameterIndex } from "./match.js";
import { placeOf, type Site } from "./site.js";
import type { Role } from "./types.js";
import {
  convertInteger,
  hasSize,
  isPlainString,
  numberOf,
  pointeeName,
  valueOf,
} from "./values.js";

function handleRole(handle: string, site: Site): Role {
  const { decl, index, context } = site;
  const closes = listOf(context.config.handles?.[handle].close).includes(decl.name);
  return { kind: "handle", handle, value: handleValue(decl.params[index].type, context), closes };
}

const LOOKS_LIKE_LENGTH = /len|size|count|^n|^$/i;

function callbackRole(
  { to }: PointerType,
  lifetime: "call" | "process",
  context: Context,
  onThrow?: number,
): Role | undefined {
  if (to.kind !== "function" || to.variadic || to.unprototyped || whyUncallable(to, context.model))
    return undefined;
  const params = to.params.map(({ name, type }, i) => {
    const next = to.params.at(i + 1);
    // Text that comes with its length need not end in a NUL.
    const counted = next?.type.kind === "int" && LOOKS_LIKE_LENGTH.test(next.name ?? "");
    return {
      name,
      value:
        isPlainString(type) && !counted ? ({ kind: "string" } as const) : valueOf(type, context),
    };
  });
  return { kind: "callback", result: valueOf(to.returns, context), params, lifetime, onThrow };
}

function tableRole(
  { to }: PointerType,
  rule: ParameterRule,
  where: string,
  site: Site,
): Role | undefined {
  const { decl, context } = site;
  const length = planLength(rule, decl, site.index, where, context);
  const index = parameterIndex(decl, rule.index ?? "#0");
  if (
    to.kind !== "pointer" ||
    to.to.kind !== "function" ||
    length?.kind !== "fixed" ||
    decl.params[index]?.type.kind !== "int"
  )
    return undefined;
  if (rule.like === undefined)
    return context.fault(
      where,
      'a functionTable needs "like", a function with the signature of its entries',
    );
  return context.functions.has(rule.like)
    ? { kind: "functionTable", index, length: length.count, like: rule.like }
    : context.unknown(where, "function", rule.like);
}

function fixedRole(
  type: CType,
  { value = null }: ParameterRule,
  where: string,
  context: Context,
): Role | undefined {
  const constant =
    typeof value === "string"
      ? (context.integer(value) ?? context.unknown(where, "integer constant", value))
      : value === null
        ? null
        : String(value);
  const codec = type.kind === "pointer" ? "uint64" : numberOf(type, context)?.codec;
  if (constant === undefined || !codec) return undefined;
  const role = { kind: "fixed", value: valueOf(type, context) } as const;
  if (constant === null) return type.kind === "pointer" ? { ...role, constant } : undefined;
  const converted = type.kind === "float" ? constant : convertInteger(constant, codec);
  return converted === undefined ? undefined : { ...role, constant: converted };
}

/** A pointer that goes to C as it is given. */
function pointerRole({ to, length = 1 }: PointerType, context: Context): Role {
  const role = { kind: "pointer", to: pointeeName(to) } as const;
  if (to.kind === "void") return { ...role, size: 0 };
  if (!hasSize(to, context)) return role;
  const isByte = to.kind === "int" && to.size === 1;
  const size = isByte && length === 1 ? 0 : sizeOf(to, context.model) * length;
  return {
    ...role,
    size,
    codec: isChar(to) ? undefined : numberOf(to, context)?.codec,
    text: isChar(to) && to.const,
  };
}

function bareRole(rule: ParameterRule, where: string, site: Site): Role | undefined {
  const { context } = site;
  const { type } = site.decl.params[site.index];
  if (rule.as === "fixed") return fixedRole(type, rule, where, context);
  if (rule.as === "handle") {
    return (type.kind === "int" || type.kind === "pointer") &&
      hasHandle(rule.handle, where, context) &&
      (!rule.nullable || canBeAbsent(rule.handle, type, where, context))
      ? handleRole(rule.handle, site)
      : undefined;
  }
  if (type.kind !== "pointer") return undefined;
  switch (rule.as) {
    case "string":
      return isText(type) ? { kind: "value", value: { kind: "string" } } : undefined;
    case "status":
      return type.to.kind === "int" || type.to.kind === "enum"
        ? { ...slotRole("output", type.to, site), hidden: true }
        : undefined;
    case "allocated":
      return allocatedRole(type, rule, where, site);
    case "callback":
      return callbackRole(type, rule.lifetime ?? "process", context, rule.onThrow);
    case "functionTable":
      return tableRole(type, rule, where, site);
    case "pointer":
      return pointerRole(type, context);
    case "consumed":
      return undefined;
    default:
      return dataRole(rule.as, type, rule, where, site);
  }
}

/** The role that a rule gives a parameter, or undefined if the rule does not fit its type. */
export function roleByRule(rule: ParameterRule, where: string, site: Site): Role | undefined {
  const role = bareRole(rule, where, site);
  return (
    role && { ...role, nullable: rule.nullable, ...(rule.freeOnFailure && { freeOnFailure: true }) }
  );
}

/** The role of a parameter that no rule describes. For a pointer, it assumes nothing that could overrun or dangle. */
export function defaultRole(site: Site): { role: Role; described: boolean } {
  const { context } = site;
  const { type } = site.decl.params[site.index];
  const handle = handleOfType(type, context);
  if (handle) return { role: handleRole(handle, site), described: true };
  if (type.kind !== "pointer")
    return {
      role: { kind: "value", value: valueOf(type, context, placeOf(site)) },
      described: true,
    };
  const callback = callbackRole(type, "process", context);
  return {
    role: callback ? { ...callback, nullable: true } : pointerRole(type, context),
    described: false,
  };
}
