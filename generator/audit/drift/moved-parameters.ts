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

/**
 * Finds parameters that changed places, from their names, since `lat, lon` and `lon, lat` differ
 * in nothing else. Both lists have the same length.
 */
export function movedParameters(old: readonly Parameter[], next: readonly Parameter[]): Move[] {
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
  const likely = exact.map((j, i) => j ?? search(i, (name) => related(before[i], name)));

  return likely.flatMap((j, i): Move[] => {
    if (j === undefined || j === i) return [];
    // A likeness alone is weak evidence, so the parameter that it displaces must have moved too.
    const sure = exact[i] !== undefined || (likely[j] !== undefined && likely[j] !== j);
    return sure ? [[i, j]] : [];
  });
}
