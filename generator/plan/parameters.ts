import type { Guard } from "../config/types.js";
import { spellType } from "../model/spell.js";
import type { FunctionDecl } from "../model/types.js";
import type { Context } from "./context.js";
import { slotRole } from "./data-roles.js";
import { listOf, matchesParameter } from "./match.js";
import { defaultRole, roleByRule } from "./roles.js";
import { placeOf } from "./site.js";
import type { ParameterPlan, Role, Undescribed, Value } from "./types.js";
import { valueOf } from "./values.js";

/** Whether the caller gives this parameter. */
export function isInput(role: Role): boolean {
  if (role.kind === "slot" || role.kind === "array" || role.kind === "struct")
    return role.direction !== "output" && !("counts" in role);
  return (
    role.kind !== "allocated" &&
    role.kind !== "functionTable" &&
    role.kind !== "fixed" &&
    !("counts" in role)
  );
}

/** Makes each count serve its arrays: taken from an input's length, or left out of the outputs. */
function linkCounts(roles: Role[], decl: FunctionDecl, context: Context): Set<number> {
  const counters = new Set<number>();
  const direction = (i: number): string =>
    roles[i].kind === "array" ? roles[i].direction : "allocated";
  // An input's length settles a count, or else the room in an output array does.
  const rank = (i: number): number => ["output", "allocated"].indexOf(direction(i));
  const arrays = [...roles.keys()].filter((i) => "length" in roles[i]);
  for (const i of arrays.sort((a, b) => rank(a) - rank(b))) {
    const role = roles[i];
    const length = role.kind === "array" || role.kind === "allocated" ? role.length : undefined;
    if (!length || !("index" in length) || counters.has(length.index)) continue;
    const { index } = length;
    const { type } = decl.params[index];
    const counted = direction(i).startsWith("in") && { counts: i };
    counters.add(index);
    if (type.kind !== "pointer") {
      const value = valueOf(type, context, placeOf({ decl, index, context }));
      roles[index] = { kind: "value", value, ...counted };
    } else if (counted) {
      const reportsBack = roles[index].kind === "slot" && roles[index].direction !== "input";
      roles[index] = {
        ...slotRole(reportsBack ? "inout" : "input", type.to, { decl, index, context }),
        ...counted,
      };
    } else {
      const isCapacity = role.kind === "array" && length.kind === "parameter";
      roles[index] = {
        ...slotRole(isCapacity ? "inout" : "output", type.to, { decl, index, context }),
        hidden: true,
      };
    }
  }
  return counters;
}

function guardFits(guard: Guard, role: Role): boolean {
  if (!isInput(role)) return false;
  const whole =
    role.kind === "array"
      ? role.element
      : role.kind === "value" || role.kind === "slot"
        ? role.value
        : undefined;
  const value: Value | undefined = typeof whole === "string" ? undefined : whole;
  const isText =
    role.kind !== "array" && ["string", "wideString", "text"].includes(value?.kind ?? "");
  const isNumeric =
    value?.kind === "number" ||
    (role.kind === "slot" && value?.kind === "array" && value.of.kind === "number");
  if ((guard.min !== undefined || guard.max !== undefined || guard.finite) && !isNumeric)
    return false;
  if (guard.oneOf && !isText && (role.kind === "array" || value?.kind !== "number")) return false;
  return isText || (guard.maxBytes === undefined && guard.file === undefined);
}

/** Each parameter's role and guards, which one takes the status, and the pointers that no rule describes. */
export function planParameters(
  decl: FunctionDecl,
  context: Context,
  /** The parameter that counts the returned list. */
  resultCount?: number,
): { params: ParameterPlan[]; statusIndex?: number; undescribed: Undescribed[] } {
  const { parameters = [], guards = [] } = context.config;
  const rules = context.rulesAbout.parameters(decl.name);
  const label = (index: number): string => decl.params[index].name ?? `#${index + 1}`;
  const unknown = new Set<number>();
  const wheres: string[] = [];
  let statusIndex: number | undefined;

  const roles = decl.params.map(({ type }, index) => {
    for (let i = 0; i < rules.length; i++) {
      const rule = parameters[rules[i]];
      if (!matchesParameter(rule, decl, index)) continue;
      const where = `parameters[${rules[i]}]`;
      const role = roleByRule(rule, where, { decl, index, context });
      if (role) {
        context.used.add(rule);
        wheres[index] = where;
        if (rule.as === "status") statusIndex = index;
        return role;
      }
      // A rule by shape may pass over what it does not fit, but one by name is meant for this.
      if (listOf(rule.function).includes(decl.name) && listOf(rule.name).includes(label(index))) {
        context.fault(
          where,
          `"${rule.as}" does not fit ${label(index)} of ${decl.name}, which is ${spellType(type)}; check its type and "length"${rule.owner === undefined ? "" : ', and that it can have an "owner"'}`,
        );
      }
    }
    const { role, described } = defaultRole({ decl, index, context });
    if (!described) unknown.add(index);
    return role;
  });

  const counters = linkCounts(roles, decl, context);
  if (resultCount !== undefined && !counters.has(resultCount)) {
    const { type } = decl.params[resultCount];
    counters.add(resultCount);
    const site = { decl, index: resultCount, context };
    if (type.kind === "pointer")
      roles[resultCount] = { ...slotRole("output", type.to, site), hidden: true };
  }
  const mine = context.rulesAbout.guards(decl.name).map((position) => guards[position]);
  const params = roles.map((role, index): ParameterPlan => {
    const applying = mine.filter(
      (guard) => matchesParameter(guard, decl, index) && guardFits(guard, role),
    );
    applying.forEach((guard) => context.used.add(guard));
    return { name: decl.params[index].name, role, where: wheres[index], guards: applying };
  });
  const undescribed = [...unknown]
    .filter((index) => !counters.has(index))
    .map((index) => ({
      function: decl.name,
      parameter: label(index),
      type: spellType(decl.params[index].type, { typedefs: true }),
    }));
  return { params, statusIndex, undescribed };
}
