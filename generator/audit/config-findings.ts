import type { ConfigFault, Plan, Undescribed } from "../plan/types.js";
import { finding } from "./findings.js";
import type { Finding } from "./types.js";

/** A fault that keeps `generate` from running even on an upgrade, unlike a name that has gone. */
export const isFatal = ({ missing }: ConfigFault): boolean => missing === undefined;

/** What the config no longer gets right, given its plans for the old model and the new. */
export function configFindings(old: Plan, next: Plan): Finding[] {
  const stale = [...next.faults.filter((fault) => !isFatal(fault)), ...next.stale];
  return [
    ...next.faults
      .filter(isFatal)
      .map(({ where, message }) => finding("config-rejected", where, message)),
    ...stale.map(({ where, message, missing }) =>
      finding("stale-rule", missing ?? where, missing ? `${where}: ${message}` : message),
    ),
    ...lostGuards(old, next),
    ...newPointers(old, next),
  ];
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
