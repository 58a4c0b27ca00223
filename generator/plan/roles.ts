import type { ParameterRule } from "../config/types.js";
import type { PointerType } from "../model/types.js";
import { declaredParameters, isDescribed } from "./callbacks.js";
import type { Context } from "./context.js";
import { allocatedRole, dataRole, handlesRole, slotRole } from "./data-roles.js";
import { fixedRole } from "./fixed.js";
import {
  canBeAbsent,
  closedBy,
  closersOf,
  configOf,
  fitsHandle,
  handleOfType,
  handleValue,
  isPresent,
} from "./handles.js";
import { planLength } from "./lengths.js";
import { planOwner } from "./lifetimes.js";
import { isChar, parameterIndex } from "./match.js";
import { placeOf, type Site } from "./site.js";
import { stringValue, unitOf } from "./text.js";
import type { Role } from "./types.js";
import { pointeeName, pointeeOf, valueOf } from "./values.js";

function handleRole(handle: string, site: Site, consumed = false): Role {
  const { decl, index, context } = site;
  const isCloser = closersOf(configOf(handle, context)!).includes(decl.name);
  const closes = consumed || (isCloser && closedBy(decl, handle, context) === index);
  return { kind: "handle", handle, value: handleValue(decl.params[index].type, context), closes };
}

/** The handle that a function closes through this parameter, which then needs no rule. */
function closedAt({ decl, index, context }: Site): string | undefined {
  return Object.entries(context.config.handles ?? {}).find(([name, handle]) => {
    const position = closersOf(handle).indexOf(decl.name);
    // The lone parameter of the first is left as it is declared, unless a rule or its type says more.
    const isPlain = position === 0 && decl.params.length === 1;
    return (
      position >= 0 &&
      !isPlain &&
      isPresent(handle, context) &&
      closedBy(decl, name, context) === index
    );
  })?.[0];
}

function callbackRole(
  type: PointerType,
  lifetime: "call" | "process",
  context: Context,
  onThrow?: number,
): Role | undefined {
  const found = context.functionTypes.get(type);
  if (!found || type.to.kind !== "function") return undefined;
  const described = isDescribed(found, context);
  if (described || found.isTypedef) context.usedFunctionTypes.add(found);
  return {
    kind: "callback",
    result: valueOf(type.to.returns, context),
    params: declaredParameters(type.to, (param) => valueOf(param, context)),
    lifetime,
    onThrow,
    type: described ? found.name : undefined,
  };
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

/** A pointer that goes to C as it is given. */
function pointerRole(type: PointerType, context: Context): Role {
  const { to } = type;
  return {
    kind: "pointer",
    to: pointeeName(to),
    ...pointeeOf(type, context),
    text: isChar(to) && to.const,
  };
}

function bareRole(rule: ParameterRule, where: string, site: Site): Role | undefined {
  const { context } = site;
  const { type } = site.decl.params[site.index];
  if (rule.as === "fixed") return fixedRole(type, rule, where, context);
  if (rule.as === "consumed" && rule.length !== undefined)
    return type.kind === "pointer" ? handlesRole(type, rule, where, site) : undefined;
  if (rule.as === "handle" || rule.as === "consumed") {
    if (type.kind !== "int" && type.kind !== "pointer") return undefined;
    const handle = rule.handle ?? handleOfType(type, context);
    // A rule that names no handle is about those that have a type.
    return handle !== undefined &&
      fitsHandle(handle, type, where, context) &&
      (!rule.nullable || canBeAbsent(handle, type, where, context))
      ? handleRole(handle, site, rule.as === "consumed")
      : undefined;
  }
  if (type.kind !== "pointer") return undefined;
  switch (rule.as) {
    case "string": {
      const unit = unitOf(type.to);
      return unit && { kind: "value", value: stringValue(unit) };
    }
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
    default:
      return dataRole(rule.as, type, rule, where, site);
  }
}

/** Whether a role is a handle that may change hands, or memory that C could keep. */
function canHaveOwner(role: Role, { lifetime }: ParameterRule): boolean {
  switch (role.kind) {
    case "handle":
      return !role.closes;
    case "slot":
      return role.direction === "input" || role.handle !== undefined;
    case "array":
      return role.direction === "input" && !role.closes;
    case "callback":
      return lifetime === undefined;
    default:
      return role.kind === "pointer" || (role.kind === "value" && /string/i.test(role.value.kind));
  }
}

/** The role that a rule gives a parameter, or undefined if the rule does not fit its type. */
export function roleByRule(rule: ParameterRule, where: string, site: Site): Role | undefined {
  const role = bareRole(rule, where, site);
  if (!role || (rule.owner !== undefined && !canHaveOwner(role, rule))) return undefined;
  return {
    ...role,
    nullable: rule.nullable,
    ...(rule.freeOnFailure && { freeOnFailure: true }),
    ...(rule.owner !== undefined && {
      owner: planOwner(rule.owner, site.decl, where, site.context),
    }),
  };
}

/** The role of a parameter that no rule describes. For a pointer, it assumes nothing that could overrun or dangle. */
export function defaultRole(site: Site): { role: Role; described: boolean } {
  const { context } = site;
  const { type, nonnull } = site.decl.params[site.index];
  const handle = handleOfType(type, context) ?? closedAt(site);
  if (handle) return { role: handleRole(handle, site), described: true };
  if (type.kind !== "pointer")
    return {
      role: { kind: "value", value: valueOf(type, context, placeOf(site)) },
      described: true,
    };
  const callback = callbackRole(type, "process", context);
  return {
    role: callback ? { ...callback, nullable: !nonnull } : pointerRole(type, context),
    described: false,
  };
}
