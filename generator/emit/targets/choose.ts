// Code that differs by target. The first target's is the default, so that a binding's value types
// work even on a machine where its library is refused.
import type { TargetName } from "../../model/types.js";
import { braces, code, either, join, Property, type Code, type Printable } from "../code/code.js";
import { rt } from "../code/runtime.js";
import { TARGETS } from "../../model/targets.js";
import { literal } from "../text.js";

/** Something for each target, in the targets' order. */
export type ByTarget<T> = ReadonlyMap<TargetName, T>;

/** Targets that have the same thing. */
export interface Group<T> {
  readonly targets: TargetName[];
  readonly value: T;
}

export const keyOf = (piece: Printable): string =>
  typeof piece === "object" ? piece.key : String(piece);

export function mapTargets<T, U>(
  all: ByTarget<T>,
  make: (value: T, target: TargetName) => U,
): Map<TargetName, U> {
  const made = new Map<TargetName, U>();
  all.forEach((value, target) => made.set(target, make(value, target)));
  return made;
}

export function grouped<T>(
  all: ByTarget<T>,
  key: (value: T, target: TargetName) => string,
): Group<T>[] {
  const groups = new Map<string, Group<T>>();
  all.forEach((value, target) => {
    const id = key(value, target);
    if (!groups.get(id)?.targets.push(target)) groups.set(id, { targets: [target], value });
  });
  return [...groups.values()];
}

/** What the name of a declaration ends in when it is for one target among several. */
export const suffixFor = (target: TargetName): string =>
  `$${TARGETS[target].platform}_${TARGETS[target].arch}`;

/** Whether this machine is one of the targets. */
export function isOneOf(targets: readonly TargetName[]): Code {
  return join(
    targets.map((target) => code`${rt.target} === ${literal(target)}`),
    " || ",
  );
}

/** The expression that gives this machine's value. */
export function choose(values: ByTarget<Printable>): Printable {
  const [first, ...others] = grouped(values, keyOf);
  if (others.length === 0) return first.value;
  const arms = others.map(({ targets, value }) => [isOneOf(targets), value]);
  const laid = (gap: string): Code =>
    join([...arms.map(([test, value]) => code`${test}${gap}? ${value}${gap}: `), first.value], "");
  return either(code`(${laid(" ")})`, () => code`(${laid("\n  ")})`);
}

/** {@link choose}, among declarations. It has the type of the first target's. */
export function chooseDeclaration(names: ByTarget<string>): Printable {
  const [first] = names.values();
  return choose(mapTargets(names, (name) => (name === first ? name : `(${name} as never)`)));
}

/** The entries of an object literal: those that every target has, then a spread of the rest. */
export function chooseEntries(all: ByTarget<readonly Printable[]>): Printable[] {
  const lists = [...all.values()];
  const keys = lists.map((entries) => new Set(entries.map(keyOf)));
  const isShared = (entry: Printable): boolean => keys.every((set) => set.has(keyOf(entry)));
  const shared = lists[0].filter(isShared);
  if (lists.every((entries) => entries.every(isShared))) return shared;
  const own = mapTargets(all, (entries) => entries.filter((entry) => !isShared(entry)));
  const [[first]] = own.values();
  // A bundler must keep whatever has a spread, so one property that all have is chosen by its value.
  const isAlike = ([entry, ...more]: readonly Printable[]): boolean =>
    more.length === 0 && entry instanceof Property && entry.name === (first as Property).name;
  if (first instanceof Property && [...own.values()].every(isAlike)) {
    const values = mapTargets(own, ([entry]) => (entry as Property).value);
    return [...shared, new Property(first.name, choose(values))];
  }
  return [...shared, code`...${choose(mapTargets(own, (entries) => braces(entries)))}`];
}

/** The keys of several lists, each once, and each after what comes before it in its own list. */
export function interleaved(lists: Iterable<readonly string[]>): string[] {
  let all: string[] = [];
  for (const list of lists) {
    const known = new Set(all);
    const after = new Map<string | undefined, string[]>();
    let last: string | undefined;
    for (const key of list) {
      if (known.has(key)) last = key;
      else if (after.has(last)) after.get(last)!.push(key);
      else after.set(last, [key]);
    }
    if (after.size === 0) continue;
    const merged = after.get(undefined) ?? [];
    for (const key of all) merged.push(key, ...(after.get(key) ?? []));
    all = merged;
  }
  return all;
}
