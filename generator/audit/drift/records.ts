import type { RecordDecl } from "../../model/types.js";
import { RULES } from "../rules.js";
import { arrow, count, list } from "../words.js";
import { subjectOf, type Cause, type Key } from "./cause.js";
import { fieldCauses, type Sides } from "./fields.js";
import {
  filledByIntegers,
  layoutOf,
  recordsInRegisters,
  registerClasses,
  startOf,
} from "./layout.js";
import { RecordUses } from "./leeway.js";
import { matchFields } from "./match-fields.js";
import { heldBy, membersOf } from "./members.js";
import type { Pairing } from "./pair-types.js";
import type { Policy } from "./policy.js";
import { sameRoom } from "./same-room.js";
import { isPlaceholder } from "./spare-names.js";

const breaks = ({ rule }: Cause): boolean => RULES[rule].severity === "breaking";

/** What changed in the records that both models have. */
export function recordCauses(pairing: Pairing, policy: Policy): Cause[] {
  let inRegisters: Set<string> | undefined;
  let uses: RecordUses | undefined;
  const usesOf = (): RecordUses => (uses ??= new RecordUses(pairing.old));

  const records = new Map<string, Sides>();
  const found = new Map<string, Cause[]>();
  for (const [from, to] of pairing.records) {
    const [old, next] = [pairing.old.records.get(from), pairing.next.records.get(to)];
    if (!old || !next || (old.size === undefined && next.size === undefined)) continue;
    const key: Key = `record:${from}`;
    const [was, now] = [outline(old), outline(next)];
    const whole = { key, message: arrow(was, now), old: was, new: now };
    if (old.size === undefined) {
      found.set(from, [{ rule: "record-completed", ...whole }]);
    } else if (next.size === undefined) {
      const unusable = isPlaceholder(old) && !usesOf().isHeld(from);
      const rule = unusable ? "placeholder-made-opaque" : "record-made-opaque";
      found.set(from, [{ rule, ...whole }]);
    } else {
      const match = matchFields(old, next, pairing);
      const sides: Sides = {
        ...{ key, old, next, pairing, ...match },
        moved: match.kept.filter(([a, b]) => startOf(a) !== startOf(b)),
        registersAtStake: () =>
          (inRegisters ??= recordsInRegisters(pairing.old)).has(from) &&
          !(filledByIntegers(old, pairing.old) && filledByIntegers(next, pairing.next)),
      };
      records.set(from, sides);
      const sameKind = old.kind === next.kind;
      found.set(from, sameKind ? fieldCauses(sides) : [{ rule: "record-kind-changed", ...whole }]);
    }
  }

  // A record with no name is judged with the one that holds it, which may lend it room.
  const changed = [...records].filter(([name]) => found.get(name)?.length);
  const changedOwners = new Set(changed.map(([, { key }]) => subjectOf(key)));
  for (const [name, sides] of records) {
    if (!changedOwners.has(subjectOf(sides.key))) continue;
    const family = [name, ...unnamedWithin(sides)];
    if (!family.some((member) => found.get(member)?.some(breaks))) continue;
    const causes = sameRoom(sides.old, sides.next, pairing, usesOf().leeway(name, policy));
    const passing = family.flatMap((member) => found.get(member) ?? []);
    if (!causes || passing.some(({ rule }) => rule === "record-passing-changed")) continue;
    for (const member of family) found.delete(member);
    found.set(name, passedAlike(sides) ? causes : causes.map(inOtherRegisters));
  }
  return [...found].flatMap(([name, causes]) => told(causes, records.get(name)));
}

function unnamedWithin({ old, pairing }: Sides): string[] {
  return membersOf(old, pairing.old, (held) => held.spelling === null).flatMap(
    ({ field, opened }) => (opened ? heldBy(field.type, pairing.old)!.name : []),
  );
}

function passedAlike({ old, next, pairing, registersAtStake }: Sides): boolean {
  if (!registersAtStake()) return true;
  return registerClasses(old, pairing.old) === registerClasses(next, pairing.next);
}

function inOtherRegisters(cause: Cause): Cause {
  const message = `${cause.message}, which may change the registers that pass it by value`;
  return { ...cause, rule: "record-passing-changed", message };
}

/** Says which record of a declaration each cause is in, and gives the first one the layouts. */
function told(causes: readonly Cause[], sides: Sides | undefined): readonly Cause[] {
  if (!sides) return causes;
  const { key, old, next } = sides;
  const inner = old.name.slice(subjectOf(key).length + 1);
  const first = causes.find((cause) => cause.key === key);
  return causes.map((cause) => {
    if (cause.key !== key) return cause;
    const message = inner ? `in ${old.name}, ${cause.message}` : cause.message;
    const member = [inner, cause.member].filter(Boolean).join(".") || undefined;
    if (cause !== first) return { ...cause, message, member };
    const layout = { old: layoutOf(old), new: layoutOf(next) };
    return { ...cause, message, member, details: effects(sides), layout };
  });
}

function outline({ kind, size }: RecordDecl): string {
  return size === undefined ? `opaque ${kind}` : `${kind} of ${count(size, "byte")}`;
}

function effects({ old, next, moved }: Sides): string[] {
  const lines: string[] = [];
  if (old.size !== next.size) lines.push(`size ${arrow(old.size, next.size)} bytes`);
  if (old.align !== next.align) lines.push(`alignment ${arrow(old.align, next.align)}`);
  if (moved.length > 0) lines.push(`moves ${list(moved.map(([field]) => field.name))}`);
  return lines;
}
