import type { Parameter } from "../../model/types.js";

/** A parameter's old and new position. */
export type Move = readonly [from: number, to: number];

const SHORTEST_STEM = 3;

const plain = ({ name }: Parameter): string => (name ?? "").replaceAll("_", "").toLowerCase();

/** `lat` and `latitude`, or `lat` and `in_lat`. */
function related(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  return short.length >= SHORTEST_STEM && (long.startsWith(short) || long.endsWith(short));
}

/** For each parameter, the words of its name that no other has: `x` of `som_x, som_y`. */
function ownWords(params: readonly Parameter[]): string[][] {
  const words = params.map(({ name = "" }) =>
    name.split(/_|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase()),
  );
  const uses = new Map<string, number>();
  for (const word of words.flat()) uses.set(word, (uses.get(word) ?? 0) + 1);
  return words.map((own) => own.filter((word) => word !== "" && uses.get(word) === 1));
}

/**
 * Finds parameters that changed places, from their names, since `lat, lon` and `lon, lat` differ
 * in nothing else. Both lists have the same length.
 */
export function movedParameters(old: readonly Parameter[], next: readonly Parameter[]): Move[] {
  if (old.every(({ name }, i) => name === next[i].name)) return [];
  const [before, after] = [old.map(plain), next.map(plain)];

  function search(i: number, fits: (candidate: string, j: number) => boolean): number | undefined {
    if (fits(after[i], i)) return i;
    const found = after.flatMap((candidate, j) => (fits(candidate, j) ? [j] : []));
    return found.length === 1 ? found[0] : undefined;
  }

  const exact = before.map((name, i) => {
    if (name === "") return i;
    const spelled = search(i, (_, j) => next[j].name === old[i].name);
    return spelled ?? search(i, (candidate, j) => candidate === name && before[j] !== name);
  });
  const [oldWords, newWords] = [ownWords(old), ownWords(next)];
  const alike = (i: number, j: number): boolean =>
    related(before[i], after[j]) ||
    oldWords[i].some((a) => newWords[j].some((b) => a === b || related(a, b)));
  const likely = exact.map((to, i) => to ?? search(i, (_, j) => alike(i, j)));

  return likely.flatMap((j, i): Move[] => {
    if (j === undefined || j === i) return [];
    // A likeness alone is weak evidence, so the parameter that it displaces must have moved too.
    const sure = exact[i] !== undefined || (likely[j] !== undefined && likely[j] !== j);
    return sure ? [[i, j]] : [];
  });
}
