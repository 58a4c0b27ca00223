import type { TargetName } from "../../model/types.js";
import { code, type Code, type Printable } from "../code/code.js";
import { settled } from "../code/print.js";
import {
  choose,
  chooseDeclaration,
  grouped,
  interleaved,
  keyOf,
  mapTargets,
  suffixFor,
  type ByTarget,
} from "./choose.js";
import { onlyFor } from "./declarations.js";

/** A name in the raw layer. */
interface RawName {
  readonly local: string;
  /** How its declaration starts, such as `export const name`. */
  readonly open: string;
}

/** A function or a variable, which does nothing until it is called. */
export interface RawSymbol extends RawName {
  readonly write: (open: string) => Code;
  /** What stands for it on a target that lacks it. */
  readonly absent: (open: string, reason: string) => Code;
}

/** A layout, which checks itself against other layouts at once, and so is made only on its own target. */
export interface RawLayout extends RawName {
  readonly value: Code;
}

/** Each name, with what the targets that have it make of it. */
function byName<T extends RawName>(all: ByTarget<readonly T[]>): Map<TargetName, T>[] {
  const named = new Map<string, Map<TargetName, T>>();
  all.forEach((entries, target) =>
    entries.forEach((one) =>
      named.set(one.local, (named.get(one.local) ?? new Map<TargetName, T>()).set(target, one)),
    ),
  );
  const lists = [...all.values()].map((entries) => entries.map(({ local }) => local));
  return interleaved(lists).map((local) => named.get(local)!);
}

export function rawLayouts(all: ByTarget<readonly RawLayout[]>): Code[] {
  return byName(all).map((layouts) => {
    const [{ open }] = layouts.values();
    const values = mapTargets<RawLayout, Printable>(layouts, ({ value }) => value);
    for (const target of all.keys())
      if (!values.has(target)) values.set(target, "(undefined as never)");
    return settled(code`${open} = ${choose(values)};`);
  });
}

/** Each is declared once, unless its targets differ. */
export function rawSymbols(all: ByTarget<readonly RawSymbol[]>): Code[] {
  return byName(all).flatMap((symbols) => {
    const [{ local, open, absent }] = symbols.values();
    const writers = mapTargets(symbols, ({ write }) => write);
    for (const target of all.keys())
      if (!writers.has(target)) writers.set(target, (to) => absent(to, onlyFor(symbols.keys())));

    const written = mapTargets(writers, (write) => write(open));
    const groups = grouped(written, keyOf);
    if (groups.length === 1) return settled(groups[0].value);
    const nameOf = (targets: readonly TargetName[]): string => local + suffixFor(targets[0]);
    const names = new Map(
      groups.flatMap(({ targets }) => targets.map((t) => [t, nameOf(targets)])),
    );
    return [
      ...groups.map(({ targets }) => writers.get(targets[0])!(`const ${nameOf(targets)}`)),
      code`${open} = ${chooseDeclaration(names)};`,
    ];
  });
}
