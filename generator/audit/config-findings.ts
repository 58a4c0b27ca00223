import type { ConfigFault, Plan, Undescribed } from "../plan/types.js";
import { finding } from "./findings.js";
import type { Finding } from "./types.js";
import { list } from "./words.js";

/** A fault that keeps `generate` from running even on an upgrade, unlike a name that has gone. */
export const isFatal = ({ missing }: ConfigFault): boolean => missing === undefined;

/** What the config no longer gets right, given its plans for the old model and the new. */
export function configFindings(old: Plan, next: Plan): Finding[] {
  return [
    ...next.faults
      .filter(isFatal)
      .map(({ where, message }) => finding("config-rejected", where, message)),
    ...goneNames(next.faults),
    ...next.stale.map(({ where, message }) => finding("stale-rule", where, message)),
    ...lostGuards(old, next),
    ...newPointers(old, next),
  ];
}

/** One finding for each name that the headers lack, however often the config uses it. */
function goneNames(faults: readonly ConfigFault[]): Finding[] {
  const places = new Map<string, Set<string>>();
  for (const { where, missing } of faults) {
    if (missing !== undefined)
      places.set(missing, (places.get(missing) ?? new Set<string>()).add(where));
  }
  // The members of what is gone, as in `function.parameter`, go with it.
  const standsOut = (name: string): boolean =>
    !name.includes(".") || !places.has(name.split(".")[0]);
  return [...places]
    .filter(([name]) => standsOut(name))
    .map(([name, where]) =>
      finding("stale-rule", name, `not declared, but named by ${list([...where])}`),
    );
}

/** A guard that matches by name stops at a renamed parameter, yet is not stale if it has others. */
function* lostGuards(old: Plan, next: Plan): Generator<Finding> {
  for (const [name, { params }] of old.calls) {
    const now = next.calls.get(name)?.params;
    if (now?.length !== params.length) continue;
    const lost = params.flatMap((param, i) => {
      const { guards } = now.find((other) => param.name && other.name === param.name) ?? now[i];
      const gone = param.guards.filter((guard) => !guards.includes(guard));
      return gone.map(({ why }) => `${param.name ?? `#${i + 1}`} (${why})`);
    });
    if (lost.length > 0) yield finding("guard-lost", name, `no longer guarded: ${lost.join(", ")}`);
  }
}

function* newPointers(old: Plan, next: Plan): Generator<Finding> {
  // By position, since a pointer that was only renamed is not new.
  const keyIn = (plan: Plan, { function: name, parameter }: Undescribed): string => {
    const at = plan.calls.get(name)?.params.findIndex((param) => param.name === parameter);
    return `${name} ${at}`;
  };
  const known = new Set(old.undescribed.map((pointer) => keyIn(old, pointer)));
  for (const pointer of next.undescribed) {
    if (known.has(keyIn(next, pointer))) continue;
    const { function: name, parameter, type } = pointer;
    const message = `no rule describes ${parameter} (${type}), so it is passed through`;
    yield finding("undescribed-pointer", name, message, { new: type });
  }
}
