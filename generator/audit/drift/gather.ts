import { entryFor } from "../accept.js";
import { finding } from "../findings.js";
import type { Finding, Location } from "../types.js";
import { arrow, list } from "../words.js";
import { nameIn, subjectOf, type Cause, type Key } from "./cause.js";
import type { Pairing } from "./pair-types.js";
import { reach, usersOf } from "./reach.js";

/**
 * The uses that all findings together may follow. If every type of a long chain changes, each
 * reaches the rest, and the full lists would grow as the square of the model.
 */
const ALL_STEPS = 1_000_000;
const FEWEST_STEPS = 20;
const MOST_IN_MESSAGE = 4;

/** Turns what was observed into findings: one for each cause, with all that it reaches. */
export function gather(
  causes: readonly Cause[],
  pairing: Pairing,
  locate: (key: Key) => Location | undefined,
): Finding[] {
  const bounds = boundsOf(causes);
  const followed = new Set(bounds.values());
  const groups = groupBy(
    causes.filter((cause) => !followed.has(cause)),
    ({ rule, key }) => `${rule} ${key}`,
  );
  const users = usersOf(pairing.old);
  const holders = usersOf(pairing.old, true);
  const spreading = [...groups.values()].filter(([{ key, user }]) => user ?? users.has(key));
  const steps = Math.max(FEWEST_STEPS, ALL_STEPS / spreading.length);

  return [...groups.values()].map((group) => {
    const [{ rule, key, user }] = group;
    const subject = subjectOf(key);
    const starts = [key, ...group.flatMap((cause) => cause.user ?? [])];
    const { keys, more } = reach(starts, users, steps);
    // Every use of a typedef tells the same story.
    const told = user ? group.slice(0, 1) : group;
    const constants = [...new Set(told.flatMap(({ length }) => bounds.get(length) ?? []))];
    const messages = told.map(({ message }) => message);
    const details = [
      ...(messages.length > MOST_IN_MESSAGE ? messages : []),
      ...told.flatMap((cause) => cause.details ?? []),
      ...(told.some(resizes) ? growth(reach(starts, holders, steps).keys.slice(1), pairing) : []),
    ];
    const affects = new Set([...constants.map((c) => c.key), ...keys].map(subjectOf));
    affects.delete(subject);
    const message = [
      list(messages, MOST_IN_MESSAGE, "; "),
      ...constants.map((c) => `${nameIn(c.key)} changed alike, ${c.message}`),
    ].join("; ");
    const optional = {
      affectsMore: more || undefined,
      old: joined(told.map((cause) => cause.old)),
      new: joined(told.map((cause) => cause.new)),
      details: details.length > 0 ? details : undefined,
      layout: told.find((cause) => cause.layout)?.layout,
      accept: [
        ...told.flatMap((cause) => cause.parts ?? [cause]),
        ...constants.map((c) => ({ ...c, member: nameIn(c.key) })),
      ].map((part) => entryFor(rule, subject, part)),
      location: locate(renamed(user ?? key, pairing)),
    };
    const present = Object.entries(optional).filter(([, value]) => value !== undefined);
    return finding(rule, subject, message, {
      affects: [...affects],
      ...Object.fromEntries(present),
    });
  });
}

function groupBy(causes: readonly Cause[], by: (cause: Cause) => string): Map<string, Cause[]> {
  const groups = new Map<string, Cause[]>();
  for (const cause of causes) {
    const group = groups.get(by(cause));
    if (group) group.push(cause);
    else groups.set(by(cause), [cause]);
  }
  return groups;
}

/** For a change of array length, the one constant that changed in just the same way. */
function boundsOf(causes: readonly Cause[]): Map<string | undefined, Cause> {
  const lengths = new Set(causes.map(({ length }) => length));
  const changed = causes.filter(({ rule }) => rule === "constant-changed");
  return new Map(
    [...groupBy(changed, (cause) => arrow(cause.old, cause.new))]
      .filter(([change, alike]) => alike.length === 1 && lengths.has(change))
      .map(([change, [constant]]) => [change, constant]),
  );
}

function resizes({ rule, layout }: Cause): boolean {
  if (!layout) return rule === "typedef-changed" || rule === "enum-size-changed";
  return layout.old.size !== layout.new.size || layout.old.align !== layout.new.align;
}

/** The records among those reached whose size is no longer what it was. */
function growth(keys: readonly Key[], pairing: Pairing): string[] {
  return keys.flatMap((key) => {
    if (!key.startsWith("record:")) return [];
    const was = pairing.old.records.get(nameIn(key))?.size;
    const now = pairing.next.records.get(nameIn(renamed(key, pairing)))?.size;
    if (was === now || was === undefined || now === undefined) return [];
    return [`${nameIn(key)}: size ${arrow(was, now)} bytes`];
  });
}

function renamed(key: Key, { records, enums }: Pairing): Key {
  const name = nameIn(key);
  if (key.startsWith("record:")) return `record:${records.get(name) ?? name}`;
  return key.startsWith("enum:") ? `enum:${enums.get(name) ?? name}` : key;
}

function joined(values: readonly (string | undefined)[]): string | undefined {
  return values.filter(Boolean).join("; ") || undefined;
}
