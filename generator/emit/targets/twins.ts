// Most targets of a binding differ in little, and emitting each in full would multiply the time.
import { isDeepStrictEqual } from "node:util";
import type { Plan } from "../../plan/types.js";
import { Module, type Source } from "../module.js";
import { addRecord } from "../records.js";

type Members = Readonly<Record<string, unknown>>;

const itemsAlike = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, i) => alike(item, b[i]));

/** Deep equality, but for the sign of C's `char`. Where that matters, the plan's codecs say so. */
function alike(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (a.constructor !== b.constructor) return false;
  if (Array.isArray(a)) return itemsAlike(a, b as unknown[]);
  if (a instanceof Map || a instanceof Set) return alike([...a], [...(b as Set<unknown>)]);
  if (a.constructor !== Object) return isDeepStrictEqual(a, b);
  const left = a as Members;
  const right = b as Members;
  const isChar = left.kind === "int" && left.name === "char";
  for (const key in left)
    if (!(isChar && key === "signed") && !alike(left[key], right[key])) return false;
  for (const key in right) if (!(key in left)) return false;
  return true;
}

/**
 * Where a target's modules are those of `twin` but for how records travel, a module with each such
 * record. Undefined if more may differ. Only library.ts names the target and its file.
 */
export function recordsApart(twin: Plan, source: Source): Module[] | undefined {
  const { plan, names } = source;
  const { target, library } = twin.model;
  const restated = { ...plan, passedAs: twin.passedAs, model: { ...plan.model, target, library } };
  if (!alike({ ...twin, model: { ...twin.model, library } }, restated)) return undefined;
  const modules = [...plan.records]
    .filter(([name]) => !alike(plan.passedAs.get(name), twin.passedAs.get(name)))
    .map(([name, record]) => {
      const module = new Module(names.symbol("record", name).file, source);
      addRecord(record, module);
      return module;
    });
  // A private declaration's name depends on those before it.
  return modules.every(({ items }) => items.length === 1) ? modules : undefined;
}
