import { InputError } from "../errors.js";
import type { AbiModel, Skipped, SourceNotes } from "./types.js";

/** What a model skips, less the aliases, which are bound through what they name. */
export function unbound({ skipped, aliases = [] }: AbiModel): Skipped[] {
  const bound = new Set(aliases.map(({ name }) => name));
  return skipped.filter(({ name }) => !bound.has(name));
}

/** Refuses a model with nothing in it, which would pass for a binding that works. */
export function refuseEmpty(model: AbiModel, notes: SourceNotes | undefined, file: string): void {
  const { functions, variables, constants, records, enums, borrowed = [], skipped } = model;
  if ([functions, variables, constants, records, enums, borrowed].some((list) => list.length > 0))
    return;
  const [first] = skipped;
  const cause = first
    ? `all ${skipped.length > 1 ? `${skipped.length} ` : "its "}declarations are skipped (${first.name}: ${first.reason})`
    : "its files declare nothing; check -D, --only and exclude";
  throw new InputError(
    [`there is nothing to bind: ${cause}`, ...(notes?.warnings ?? [])].join(`\n${file}: `),
    file,
  );
}
