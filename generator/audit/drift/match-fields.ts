import type { Field, RecordDecl } from "../../model/types.js";
import { changesMeaning, compareTypes } from "./compare-types.js";
import { startOf } from "./layout.js";
import { byName } from "./model-index.js";
import type { Pairing } from "./pair-types.js";

/** A field in the old record and in the new. */
export type FieldPair = readonly [old: Field, next: Field];

export interface FieldMatch {
  /** In the old order. One that was renamed in place is among them. */
  readonly kept: readonly FieldPair[];
  readonly removed: readonly Field[];
  readonly added: readonly Field[];
}

export function matchFields(old: RecordDecl, next: RecordDecl, pairing: Pairing): FieldMatch {
  const [before, after] = [byName(old.fields), byName(next.fields)];
  const added = new Set(next.fields.filter(({ name }) => !before.has(name)));
  const addedAt = new Map([...added].reverse().map((field) => [startOf(field), field]));

  function renamed(field: Field): Field | undefined {
    const other = addedAt.get(startOf(field));
    if (!other || other.bitWidth !== field.bitWidth) return undefined;
    if (compareTypes(field.type, other.type, pairing).some(changesMeaning)) return undefined;
    return added.delete(other) ? other : undefined;
  }

  const kept: FieldPair[] = [];
  const removed: Field[] = [];
  for (const field of old.fields) {
    const other = after.get(field.name) ?? renamed(field);
    if (other) kept.push([field, other]);
    else removed.push(field);
  }
  return { kept, removed, added: [...added] };
}

/** The fields that are out of their old order. In a union, where order moves nothing, none are. */
export function reordered(kept: readonly FieldPair[], next: RecordDecl): FieldPair[] {
  const stayed = new Set(kept.map(([, field]) => field));
  const rank = new Map(next.fields.filter((f) => stayed.has(f)).map((field, i) => [field, i]));
  return kept.filter(([a, b], i) => rank.get(b) !== i && startOf(a) !== startOf(b));
}
