import { checkObject, show } from "../support/checks.js";
import { looseName } from "../support/compare.js";
import type { Entry } from "./backend.js";
import { ReaderError } from "./errors.js";
import type { Labels } from "./labels.js";

/** An index for each extra dimension that has been fixed. */
export type Indices = readonly (number | undefined)[];

/** A number is an index, and text is a label. */
type Choice = number | string;

/** Splits `"Albedo[1][AN]"` into a name and what is in its brackets. */
export function splitSlice(text: string): { name: string; indices: Choice[] } {
  const suffix = /(?:\[[^[\]]+\])+$/.exec(text);
  if (!suffix) return { name: text, indices: [] };
  const indices = suffix[0]
    .slice(1, -1)
    .split("][")
    .map((inside) => (/^ *-?\d+ *$/.test(inside) ? Number(inside) : inside));
  return { name: text.slice(0, suffix.index), indices };
}

function listOf({ name, shown }: Labels): string {
  const some = shown.length > 9 ? [...shown.slice(0, 4), "…", ...shown.slice(-2)] : shown;
  return `${name}=${some.join(", ")}`;
}

function describe({ info, labels }: Entry, free: readonly number[]): string {
  const dimensions = free.map((at) => info.dimensions[at]);
  const ranges = dimensions.map(({ name, size }) => `${name} (0 to ${size - 1})`);
  const lists = dimensions.flatMap((dimension) => labels?.(dimension).map(listOf) ?? []);
  return (ranges.join(", ") || "none") + (lists.length ? `, or by label ${lists.join("; ")}` : "");
}

/** `band` is enough for `Band_Dim` and `NBandDim`. */
const isCalled = (name: string, key: string): boolean =>
  [name, name.replace(/^N(?=[A-Z])|_?Dim$/g, "")].map(looseName).includes(looseName(key));

/** Each dimension and index that a label could mean. */
function meanings(entry: Entry, free: number[], label: string, key?: string): number[][] {
  return free.flatMap((at) => {
    const dimension = entry.info.dimensions[at];
    const all = entry.labels?.(dimension) ?? [];
    const named = all.filter(({ name }) => key === undefined || isCalled(name, key));
    const asked = named.length === 0 && isCalled(dimension.name, key ?? "") ? all : named;
    const found = new Set(asked.flatMap((labels) => labels.find(label.trim())));
    return Array.from(found, (index) => [at, index]);
  });
}

export function addIndices(
  entry: Entry,
  fixed: Indices,
  given: readonly Choice[] | Readonly<Record<string, Choice>>,
): Indices {
  checkObject(given, "indices");
  const { name, dimensions } = entry.info;
  const result = [...fixed];
  const free = (of: Indices): number[] =>
    dimensions.flatMap((_, at) => (of[at] === undefined ? [at] : []));
  const refuse = (cause: string): never => {
    const left = describe(entry, free(fixed));
    throw new ReaderError("BAD_SLICE", `"${name}" ${cause}. Its extra dimensions are: ${left}`);
  };
  for (const [key, choice] of Object.entries(given)) {
    if (typeof choice === "string") {
      const [, along, label] = Array.isArray(given)
        ? /^(?:([^=]+)=)?(.*)$/s.exec(choice)!
        : [choice, key, choice];
      const found = meanings(entry, free(result), label, along);
      const what = `${show(label)}${along ? ` along ${along}` : ""}`;
      if (found.length === 0) refuse(`has no label ${what}`);
      if (found.length > 1) refuse(`has ${found.length} slices that match ${what}`);
      result[found[0][0]] = found[0][1];
      continue;
    }
    const at = Array.isArray(given)
      ? (free(result)[0] ?? refuse(`cannot take ${given.length} indices`))
      : (free(result).find((at) => dimensions[at].name === key) ??
        refuse(`has no dimension "${key}" to slice`));
    if (!Number.isInteger(choice) || choice < 0 || choice >= dimensions[at].size) {
      refuse(`has no index ${show(choice)} along ${dimensions[at].name}`);
    }
    result[at] = choice;
  }
  return result;
}

/** A dimension of one element needs no choosing. */
export function completeIndices(entry: Entry, fixed: Indices): number[] {
  const { name, dimensions } = entry.info;
  const open = dimensions.flatMap(({ size }, at) =>
    fixed[at] === undefined && size !== 1 ? [at] : [],
  );
  if (open.length === 0) return dimensions.map((_, at) => fixed[at] ?? 0);
  const example = name + dimensions.map((_, at) => `[${fixed[at] ?? 0}]`).join("");
  throw new ReaderError(
    "BAD_SLICE",
    `"${name}" needs an index along ${describe(entry, open)}, as in "${example}"`,
  );
}
