import type { Enumerator } from "../../model/types.js";
import { commonStem, wordsOf } from "./names.js";
import type { ModelIndex } from "./model-index.js";
import type { Pairing } from "./pair-types.js";
import type { Policy } from "./policy.js";

/** `NEXT` beside `PREVIOUS` is a direction, and `COUNT` beside `SUM` a statistic. */
const COMPANIONS = {
  NEXT: /^(PREV|PREVIOUS|PRIOR|BACK|CUR|CURRENT|FIRST|START|BEGIN)$/,
  COUNT: /^(SUM|MEAN|AVG|AVERAGE|COUNT)$/,
};
const GENERIC = /^(TYPE|KIND|ENUM|VALUE|ITEM|ENTRY|ID|TOTAL|MAX)$/;
/** Values that only set an enum's width. */
const WIDENING = new Set(["2147483647", "4294967295"]);

const singular = (word: string): string => word.replace(/E?S$|E$/, "");

/** Whether a name says that it counts `others`, the names before it in the list called `list`. */
function namesACount(name: string, others: readonly string[], list: string): boolean {
  const words = wordsOf(name);
  const last = words.at(-1);
  const ends = others.map((other) => wordsOf(other).at(-1) ?? "");
  if (last === "NEXT") return !ends.some((word) => COMPANIONS.NEXT.test(word));
  if (last === "COUNT" && ends.some((word) => COMPANIONS.COUNT.test(word))) return false;
  if (last !== "COUNT" && !words.includes("NUM")) return false;
  if (last !== "COUNT" && others.some((other) => wordsOf(other).includes("NUM"))) return false;

  // After `INFO_NAME` and `INFO_OWNER`, `INFO_ROW_COUNT` asks for a count of something else.
  const stem = others.length > 1 ? commonStem(others) : wordsOf(others[0]).slice(0, -1);
  if (stem.length < 2 || !stem.every((word, i) => words[i] === word)) return true;
  const own = new Set([...stem, ...wordsOf(list), "COUNT", "NUM", "OF"].map(singular));
  return words.every((word) => own.has(singular(word)) || GENERIC.test(word.replace(/S$/, "")));
}

/** The names before `name`, if it ends the list and is above them all. */
function below(name: string, items: readonly Enumerator[]): Enumerator[] | undefined {
  const real = items.filter(({ value }) => !WIDENING.has(value));
  const [others, last] = [real.slice(0, -1), real.at(-1)];
  if (last?.name !== name || others.length === 0) return undefined;
  return others.every(({ value }) => BigInt(value) < BigInt(last.value)) ? others : undefined;
}

/** Whether an enumerator only counts those before it, in both models. */
export function endsEnum(name: string, { old, next }: Pairing, policy: Policy): boolean {
  return (
    policy.isCount(name) ??
    [old, next].every((model) => {
      const decl = model.enums.get(model.enumerators.get(name)?.of ?? "");
      const others = decl && below(name, decl.enumerators)?.map((other) => other.name);
      return !!others && namesACount(name, others, decl.name);
    })
  );
}

/** Whether a macro has followed the count of an enum, as `#define N_COUNT N_COUNT` does. */
function repeatsACount(name: string, pairing: Pairing, policy: Policy): boolean {
  const follows = (count: string): boolean =>
    [pairing.old, pairing.next].every(
      (model) => model.enumerators.get(count)?.value === model.constants.get(name)?.value,
    );
  return [...pairing.old.enumerators.keys()].some(
    (count) => follows(count) && endsEnum(count, pairing, policy),
  );
}

/** The macros that lead up to `name` with rising values, itself the last. */
function runUpTo(name: string, { model }: ModelIndex): Enumerator[] {
  const run: Enumerator[] = [];
  for (let i = model.constants.findIndex((c) => c.name === name); i >= 0; i--) {
    const constant = model.constants[i];
    if (constant.kind !== "int" || (run[0] && BigInt(constant.value) >= BigInt(run[0].value)))
      break;
    run.unshift(constant);
  }
  return run;
}

/**
 * The same for a list of macros. A macro may as well be the size of a buffer, so a count must be
 * one more than the last of an unbroken list, which has grown by new names.
 */
export function endsMacros(name: string, pairing: Pairing, policy: Policy): boolean {
  const said = policy.isCount(name);
  if (said !== undefined) return said;
  if (!wordsOf(name).some((word) => ["COUNT", "NUM", "NEXT"].includes(word))) return false;
  if (repeatsACount(name, pairing, policy)) return true;
  const { old, next } = pairing;
  const runs = [runUpTo(name, old), runUpTo(name, next)];
  const [was, now] = runs.map((run) => run.at(-1)?.value);
  if (was === undefined || now === undefined || BigInt(now) < BigInt(was)) return false;
  return runs.every((run) => {
    const others = run.slice(0, -1).map((other) => other.name);
    const unbroken = run.every(
      ({ value }, i) => BigInt(value) === BigInt(run[0].value) + BigInt(i),
    );
    const counts = wordsOf(name).at(-1) === "NEXT" || (unbroken && BigInt(run[0].value) <= 1n);
    return others.length > 1 && counts && namesACount(name, others, "");
  });
}
