// The config's guards. Each one's limits and reason are stated once, in a function that wrappers share.
import type { Guard } from "../config/types.js";
import { listOf } from "../plan/match.js";
import type { Role } from "../plan/types.js";
import { innermost } from "../plan/values.js";
import { pascalCase } from "../text/spelling.js";
import { call, code, join, type Code, type Printable } from "./code/code.js";
import { helper, rt } from "./code/runtime.js";
import type { Module } from "./module.js";
import { literal } from "./text.js";
import { codecOf, typeOf } from "./value-code.js";
import type { Wrapper } from "./wrapper.js";

/** What `guard.hbs` gets, besides its name. */
interface GuardView {
  /** Checks the value's type first, if the function does that. */
  readonly codec: Code | undefined;
  readonly type: Printable;
  readonly statements: readonly Code[];
}

/** A float is rounded before its guards see it, so their limits must be too. */
function inPrecision(guard: Guard, role: Role): Guard {
  const whole = role.kind === "array" ? role.element : "value" in role ? role.value : undefined;
  const value = typeof whole === "object" ? innermost(whole) : undefined;
  if (value?.kind !== "number" || value.codec !== "float32") return guard;
  const round = <T>(limit: T): T | number =>
    typeof limit === "number" ? Math.fround(limit) : limit;
  return { ...guard, min: round(guard.min), max: round(guard.max), oneOf: guard.oneOf?.map(round) };
}

/** What a guard asks of the value itself: the runtime's check, its limits, and a word for it. */
function limitsOf(guard: Guard): { check: Code; args: Printable[]; word: string }[] {
  const { min, max, finite, oneOf, maxBytes } = guard;
  const widest = finite ? "Number.MAX_VALUE" : "Infinity";
  const range = [
    min === undefined ? `-${widest}` : literal(min),
    max === undefined ? widest : literal(max),
  ];
  const limits = [
    (min ?? max) !== undefined
      ? { check: rt.within, args: range, word: "Range" }
      : finite && { check: rt.finite, args: [], word: "Finite" },
    oneOf && { check: rt.oneOf, args: [literal(oneOf)], word: "Choice" },
    maxBytes !== undefined && { check: rt.maxBytes, args: [maxBytes], word: "Length" },
  ];
  return limits.filter((limit) => typeof limit === "object");
}

/** All that a guard does to `value`, but for its helper. */
function ownStatements(guard: Guard, role: Role, value: string, name: string): Code[] {
  const { why, file } = guard;
  return [
    ...limitsOf(inPrecision(guard, role)).map(
      ({ check, args }) => code`${call(check, value, ...args, name, literal(why))};`,
    ),
    ...(file ? [code`${rt.localFile}(${value}, ${literal(file)}, ${name});`] : []),
  ];
}

function helperStatements({ check }: Guard, value: string, name: string, nullable = false): Code[] {
  const condition = nullable ? `if (${value} !== null) ` : "";
  return check ? [code`${condition}${helper(check)}(${value}, ${name});`] : [];
}

const hasLimits = (guard: Guard): boolean => limitsOf(guard).length > 0;

function nameOf(guard: Guard, suffix = ""): string {
  const word = `${limitsOf(guard)[0]?.word ?? "Value"}${suffix}`;
  const [first, ...others] = listOf(guard.name).filter((name) => !name.startsWith("#"));
  return first ? `${others.length > 0 ? "As" : ""}${pascalCase(first)}` : word;
}

/** The type of any value that a guard's limits apply to. */
function subjectOf({ min, max, finite, oneOf, maxBytes, file }: Guard): Printable {
  if (maxBytes !== undefined || file) return "string | null";
  if (!oneOf) return rt.Numbers;
  return `number | bigint | ${(min ?? max) === undefined && !finite ? "string | " : ""}null`;
}

function declare(wanted: string, view: GuardView, { guards }: Module): Code {
  const key = join([view.codec ?? "", ...view.statements]).key;
  return guards.once(wanted, (name) => guards.add("guard", { name, ...view }), key);
}

/**
 * For a number or a text: one function `(value, name)` that checks its type and applies its first
 * guards, and the guards that are left. Those start at the second that has limits to state.
 */
export function scalarChecker(
  guards: readonly Guard[],
  role: Role,
  module: Module,
): { checker?: Code; rest: readonly Guard[] } {
  const value = role.kind === "value" || role.kind === "slot" ? role.value : undefined;
  if (value?.kind !== "number" && value?.kind !== "string") return { rest: guards };
  const end = guards.findIndex((guard, i) => i > 0 && hasLimits(guard));
  const merged = end < 0 ? guards : guards.slice(0, end);
  const statements = merged.flatMap((guard) => [
    ...ownStatements(guard, role, "checked", "name"),
    ...helperStatements(guard, "checked", "name"),
  ]);
  if (statements.length === 0) return { rest: guards };
  const view = {
    codec: codecOf(value, module.guards),
    type: typeOf(value, "checked", module),
    statements,
  };
  const wanted = `check${nameOf(merged[0], value.kind === "number" ? pascalCase(value.codec) : "")}`;
  return { checker: declare(wanted, view, module), rest: guards.slice(merged.length) };
}

/** The statements that apply a guard to a parameter's checked value. */
export function guardStatements(guard: Guard, index: number, wrapper: Wrapper): Code[] {
  const { role } = wrapper.call.params[index];
  const [value, label] = [wrapper.checked[index], literal(wrapper.names[index])];
  const helped = helperStatements(guard, value, label, role.nullable);
  if (!hasLimits(guard)) return [...ownStatements(guard, role, value, label), ...helped];
  const statements = ownStatements(guard, role, "value", "name");
  const shared = declare(
    `guard${nameOf(guard)}`,
    { codec: undefined, type: subjectOf(guard), statements },
    wrapper.module,
  );
  return [code`${shared}(${value}, ${label});`, ...helped];
}
