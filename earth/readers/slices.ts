import { checkObject, show } from "../support/checks.js";
import { ReaderError } from "./errors.js";
import type { Dimension, VariableInfo } from "./types.js";

/** An index for each extra dimension that has been fixed. */
export type Indices = readonly (number | undefined)[];

const describe = (dimensions: readonly Dimension[]): string =>
  dimensions.map(({ name, size }) => `${name} (0 to ${size - 1})`).join(", ") || "none";

/** Splits `"Albedo[1][5]"` into a name and indices. */
export function splitSlice(text: string): { name: string; indices: number[] } {
  const suffix = /(?:\[ *-?\d+ *\])+$/.exec(text);
  if (!suffix) return { name: text, indices: [] };
  return { name: text.slice(0, suffix.index), indices: suffix[0].match(/-?\d+/g)!.map(Number) };
}

export function addIndices(
  { name, dimensions }: VariableInfo,
  fixed: Indices,
  given: readonly number[] | Readonly<Record<string, number>>,
): Indices {
  checkObject(given, "indices");
  const free = dimensions.flatMap((_, at) => (fixed[at] === undefined ? [at] : []));
  const refuse = (cause: string): never => {
    const left = describe(free.map((at) => dimensions[at]));
    throw new ReaderError("BAD_SLICE", `"${name}" ${cause}. Its extra dimensions are: ${left}`);
  };
  const result = [...fixed];
  for (const [key, index] of Object.entries(given)) {
    const at = Array.isArray(given)
      ? (free[Number(key)] ?? refuse(`cannot take ${given.length} indices`))
      : (free.find((at) => dimensions[at].name === key) ??
        refuse(`has no dimension "${key}" to slice`));
    if (!Number.isInteger(index) || index < 0 || index >= dimensions[at].size) {
      refuse(`has no index ${show(index)} along ${dimensions[at].name}`);
    }
    result[at] = index;
  }
  return result;
}

/** A dimension of one element needs no choosing. */
export function completeIndices({ name, dimensions }: VariableInfo, fixed: Indices): number[] {
  const open = dimensions.filter(({ size }, at) => fixed[at] === undefined && size !== 1);
  if (open.length === 0) return dimensions.map((_, at) => fixed[at] ?? 0);
  const example = name + dimensions.map((_, at) => `[${fixed[at] ?? 0}]`).join("");
  throw new ReaderError(
    "BAD_SLICE",
    `"${name}" needs an index along ${describe(open)}, as in "${example}"`,
  );
}
