import { RULES } from "../rules.js";
import { nameIn, subjectOf, type Cause, type Key } from "./cause.js";
import type { ModelIndex } from "./model-index.js";
import type { Policy } from "./policy.js";
import { reach, usersOf } from "./reach.js";

/** Tells which declarations the binding has no use for. A type has none only if nothing bound needs it. */
function unboundTest(model: ModelIndex, { isLeftOut }: Policy): (key: Key) => boolean {
  const users = usersOf(model);
  const leftOut = (key: Key): boolean => isLeftOut(subjectOf(key));
  const isType = (key: Key): boolean => /^(record|enum):/.test(key);
  const callsOn = (keys: readonly Key[]): Key[] => keys.filter((key) => !isType(key));
  const usersAbove = (key: Key): readonly Key[] => reach([key], users, Infinity).keys;
  const servesOnlyLeftOut = (key: Key): boolean => {
    const calls = callsOn(usersAbove(key));
    return calls.every(leftOut) && (calls.length > 0 || leftOut(key));
  };
  return (key) => {
    if (!isType(key)) return leftOut(key);
    // An enumerator can be given to any function that takes an `int`.
    if (key.startsWith("enum:") && !isLeftOut(nameIn(key))) return false;
    return usersAbove(key).filter(isType).every(servesOnlyLeftOut);
  };
}

/** Makes a break compatible where it is in what the config skips or excludes. */
export function excuseUnbound(causes: readonly Cause[], old: ModelIndex, policy: Policy): Cause[] {
  const { records, enums, constants, functions, variables } = old;
  const names = [records, enums, constants, functions, variables].flatMap((all) => [...all.keys()]);
  if (!names.some(policy.isLeftOut)) return [...causes];

  const test = unboundTest(old, policy);
  const answers = new Map<Key, boolean>();
  return causes.map((cause) => {
    const key = cause.user ?? cause.key;
    if (RULES[cause.rule].severity !== "breaking") return cause;
    if (!answers.has(key)) answers.set(key, test(key));
    if (!answers.get(key)) return cause;
    const message = `${cause.message} (${cause.rule})`;
    return { ...cause, rule: "unbound-changed", message, length: undefined };
  });
}
