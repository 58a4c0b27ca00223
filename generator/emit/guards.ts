// The config's guards, as statements.
import type { Guard } from "../config/types.js";
import type { Role } from "../plan/types.js";
import { innermost } from "../plan/values.js";
import { call, code, type Code, type Printable } from "./code/code.js";
import { helper, rt } from "./code/runtime.js";
import { literal } from "./text.js";

/** A float is rounded before its guards see it, so their limits must be too. */
export function inPrecision(guard: Guard, role: Role): Guard {
  const whole = role.kind === "array" ? role.element : "value" in role ? role.value : undefined;
  const value = typeof whole === "object" ? innermost(whole) : undefined;
  if (value?.kind !== "number" || value.codec !== "float32") return guard;
  const round = <T>(limit: T): T | number =>
    typeof limit === "number" ? Math.fround(limit) : limit;
  return { ...guard, min: round(guard.min), max: round(guard.max), oneOf: guard.oneOf?.map(round) };
}

export function guardStatements(
  guard: Guard,
  value: string,
  name: string,
  nullable: boolean,
): Code[] {
  const refuse = (check: Code, ...args: Printable[]): Code =>
    code`${call(check, value, ...args, name, literal(guard.why))};`;
  const bounded = guard.min !== undefined || guard.max !== undefined;
  const widest = guard.finite ? "Number.MAX_VALUE" : "Infinity";
  const [min, max] = [
    guard.min === undefined ? `-${widest}` : literal(guard.min),
    guard.max === undefined ? widest : literal(guard.max),
  ];
  const statements = [
    bounded ? refuse(rt.within, min, max) : guard.finite && refuse(rt.finite),
    guard.oneOf && refuse(rt.oneOf, literal(guard.oneOf)),
    guard.maxBytes !== undefined && refuse(rt.maxBytes, guard.maxBytes),
    guard.file && code`${rt.localFile}(${value}, ${literal(guard.file)}, ${name});`,
    guard.check &&
      code`${nullable ? `if (${value} !== null) ` : ""}${helper(guard.check)}(${value}, ${name});`,
  ];
  return statements.filter((statement) => typeof statement === "object");
}
