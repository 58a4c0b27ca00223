// Turns the meaning of each pointer into few rules, by shape, that match nothing else.
import type { Names, ParameterMatch, ParameterRule } from "../config/types.js";
import { spellType } from "../model/spell.js";
import { matchesFunction, matchesParameter, matchesType } from "../plan/match.js";
import type { Meaning } from "./pointers.js";
import { labelOf, type Guess, type Site } from "./types.js";

/** A rule, and the functions or parameters that it is for. */
export type Drafted<Rule> = Guess<Rule> & { readonly matches: readonly string[] };

export function namesOf(list: readonly string[]): Names {
  const names = [...new Set(list)];
  return names.length === 1 ? names[0] : names;
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** How a rule writes a pointer's type. Numbers go together, since their names tell them apart. */
function patternOf({ type }: Site, { as, length }: ParameterRule): string {
  const qualifier = type.to.const ? "const " : "";
  const isFixed = type.length !== undefined && length === undefined && as !== "string";
  const general = isFixed ? [`${qualifier}{any}[N]`] : [`${qualifier}{number} *`, "{function} *"];
  const own = spellType({ ...type, const: undefined, restrict: undefined, length: undefined });
  return [...general, own].find((pattern) => matchesType(pattern, type)) ?? "";
}

const functionsOf = (sites: readonly Site[]): string[] => [
  ...new Set(sites.map(({ decl }) => decl.name)),
];
const label = ({ decl, index }: Site): string => labelOf(decl, index);

/** Rules that name each function, with one rule for all that have the same parameters. */
function byFunction(sites: readonly Site[]): ParameterMatch[] {
  const functions = groupBy(sites, ({ decl }) => decl.name);
  return groupBy(functions, (own) => own.map(label).join()).map((same) => ({
    function: namesOf(functionsOf(same.flat())),
    name: namesOf(same[0].map(label)),
  }));
}

const matches = (match: ParameterMatch, { decl, index }: Site): boolean =>
  matchesFunction(match, decl.name) && matchesParameter(match, decl, index);

/** Matches for `members` that take none of `others`. */
function matchesFor(
  members: readonly Site[],
  others: readonly Site[],
  rule: ParameterRule,
): ParameterMatch[] {
  const [length] = typeof rule.length === "string" && rule.length !== "<" ? [rule.length] : [];
  // What a type alone proves may go by type. The rest names its parameters, so that a new function gets no guess.
  const byType =
    members.every(
      ({ type }) => type.to.kind === "record" || type.to.kind === "pointer" || rule.as === "string",
    ) &&
    !length &&
    !rule.nullable;
  const shaped = members.filter(
    (site) => patternOf(site, rule) && (byType || site.name) && !length?.startsWith("#"),
  );
  if (shaped.length === 0) return byFunction(members);
  const shape = {
    ...(!byType && { name: namesOf(shaped.map(label)) }),
    type: namesOf(shaped.map((site) => patternOf(site, rule))),
    ...(length && { beside: length }),
  };
  const clashing = functionsOf(others.filter((site) => matches(shape, site)));
  const clear = functionsOf(members.filter((site) => matches(shape, site))).filter(
    (name) => !clashing.includes(name),
  );
  const scope =
    clashing.length === 0
      ? {}
      : clashing.length < clear.length
        ? { except: namesOf(clashing) }
        : { function: namesOf(clear) };
  const general = clear.length > 0 ? [{ ...scope, ...shape }] : [];
  return [
    ...general,
    ...byFunction(members.filter((site) => !general.some((match) => matches(match, site)))),
  ];
}

/** The rules for all pointers: first the sure ones, and then the doubtful, which they shield. */
export function parameterRules(
  all: readonly (readonly [Site, Meaning | undefined])[],
): Drafted<ParameterRule>[] {
  const known = all.flatMap(([site, meaning]) => (meaning ? [{ site, meaning }] : []));
  const groups = groupBy(known, ({ meaning }) => JSON.stringify(meaning)).sort(
    (a, b) => Number(b[0].meaning.sure) - Number(a[0].meaning.sure) || a.length - b.length,
  );
  const left = new Set(all.map(([site]) => site));
  return groups.flatMap((group) => {
    const { meaning } = group[0];
    const members = group.map(({ site }) => site);
    for (const site of members) left.delete(site);
    // Whoever takes a doubtful rule up will check what it matches, so it stays short.
    const found = matchesFor(members, meaning.sure ? [...left] : [], meaning.part);
    return found.map((match) => ({
      ...meaning,
      part: { ...match, ...meaning.part },
      matches: members
        .filter((site) => matches(match, site))
        .map((site) => `${site.decl.name}(${label(site)})`),
    }));
  });
}
