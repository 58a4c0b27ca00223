import { alignOf, sizeOf } from "../../model/measure.js";
import type { Field, RecordDecl } from "../../model/types.js";
import type { RuleName } from "../rules.js";
import { arrow, count, list } from "../words.js";
import type { Cause, Key } from "./cause.js";
import { bitsOf, describeField, placeOf, startOf } from "./layout.js";
import { reordered, type FieldMatch, type FieldPair } from "./match-fields.js";
import type { ModelIndex } from "./model-index.js";
import type { Pairing } from "./pair-types.js";
import { isSpare } from "./spare-names.js";
import { orRestated, typeCauses } from "./type-causes.js";

/** A record in both models. */
export interface Sides extends FieldMatch {
  readonly key: Key;
  readonly old: RecordDecl;
  readonly next: RecordDecl;
  readonly pairing: Pairing;
  readonly moved: readonly FieldPair[];
  /** Whether the members decide which registers a call uses. */
  readonly registersAtStake: () => boolean;
}

/** What changed in a record, judged by its fields' names. */
export function fieldCauses(sides: Sides): Cause[] {
  return [...memberCauses(sides), ...keptCauses(sides), ...placementCauses(sides)];
}

/** Members that came or went. */
function* memberCauses(sides: Sides): Generator<Cause> {
  const { key, old, next, pairing } = sides;
  for (const field of sides.removed) {
    const text = describeField(field);
    yield { rule: "field-removed", key, member: field.name, message: `removed ${text}`, old: text };
  }
  if (sides.added.length === 0) return;

  const still = old.size === next.size && old.align === next.align && sides.moved.length === 0;
  const widest = widestAt(sides.kept, pairing.next);
  for (const field of sides.added) {
    const text = describeField(field);
    const change = { key, member: field.name, message: `added ${text}`, new: text };
    // The members of an anonymous union are listed flat, and show only by sharing their bytes.
    const shares = bitsOf(field, pairing.next) <= (widest.get(startOf(field)) ?? -1);
    if (!still || !(shares || next.kind === "union")) yield { rule: "field-added", ...change };
    else if (!sides.registersAtStake()) yield { rule: "union-member-added", ...change };
    else {
      const message = `${change.message}, which may change the registers that pass it by value`;
      yield { rule: "record-passing-changed", ...change, message };
    }
  }
}

function widestAt(kept: readonly FieldPair[], model: ModelIndex): Map<number, number> {
  const widest = new Map<number, number>();
  for (const [, field] of kept) {
    widest.set(startOf(field), Math.max(widest.get(startOf(field)) ?? 0, bitsOf(field, model)));
  }
  return widest;
}

/** Members that stayed, with another name, width or type. */
function* keptCauses({ key, old, kept, pairing }: Sides): Generator<Cause> {
  const ruleFor = orRestated("field-type-changed");
  for (const [a, b] of kept) {
    const [member, label] = [a.name, `field ${a.name}`];
    if (a.name !== b.name) {
      const rule = isSpare(a, old) ? "reserved-field-used" : "field-renamed";
      yield { rule, key, member, message: `${label} is now ${b.name}`, old: a.name, new: b.name };
    }
    if (a.bitWidth !== b.bitWidth) {
      const [was, now] = [widthOf(a), widthOf(b)];
      const message = `${label}: ${arrow(was, now)}`;
      yield { rule: "bitfield-changed", key, member, message, old: was, new: now };
    }
    yield* typeCauses({ key, member, label, old: a.type, next: b.type, ruleFor }, pairing);
  }
}

function widthOf({ bitWidth }: Field): string {
  return bitWidth === undefined ? "no bitfield" : count(bitWidth, "bit");
}

/** Changes of offset, size and alignment, unless they merely follow from a change of members. */
function* placementCauses(sides: Sides): Generator<Cause> {
  const { key, old, next, kept, moved, pairing } = sides;
  const shift = (rule: RuleName, pairs: readonly FieldPair[], why: string): Cause => ({
    rule,
    key,
    message: `${why}: ${list(pairs.map(([a, b]) => `${a.name} ${arrow(placeOf(a), placeOf(b))}`))}`,
    old: pairs.map(([a]) => `${a.name} at ${placeOf(a)}`).join(", "),
    new: pairs.map(([, b]) => `${b.name} at ${placeOf(b)}`).join(", "),
  });

  const swapped = reordered(kept, next);
  if (swapped.length > 0) {
    yield shift("fields-reordered", swapped, "fields changed places");
    return;
  }

  // A member that came, went or changed in size accounts for what happens from there on.
  const from = [
    ...sides.removed,
    ...sides.added,
    ...kept.filter((pair) => resized(pair, pairing)).flat(),
  ].reduce((least, field) => Math.min(least, startOf(field)), Infinity);
  const unexplained = moved.filter(([a, b]) => Math.max(startOf(a), startOf(b)) < from);
  if (unexplained.length > 0) {
    const bits = unexplained[0][0].bitWidth !== undefined && old.align === next.align;
    yield bits
      ? shift("bitfield-changed", unexplained, "bits moved")
      : shift("record-packing-changed", unexplained, "packed differently");
  } else if (from !== Infinity) {
    return;
  } else if (old.align !== next.align) {
    const [a, b] = [String(old.align), String(next.align)];
    const message = `aligned to ${count(next.align ?? 1, "byte")}, not ${a}`;
    yield { rule: "record-alignment-changed", key, message, old: a, new: b };
  } else if (old.size !== next.size) {
    const [a, b] = [String(old.size), String(next.size)];
    yield { rule: "record-size-changed", key, message: `${b} bytes, not ${a}`, old: a, new: b };
  } else if (unnamedBits(old) !== unnamedBits(next) && sides.registersAtStake()) {
    const message = "unnamed bitfields changed, and so may the registers that pass it by value";
    const values = { old: unnamedBits(old), new: unnamedBits(next) };
    yield { rule: "record-passing-changed", key, message, ...values };
  }
}

function unnamedBits(record: RecordDecl): string {
  const spans = record.unnamedBits?.map((bits) => `${bits.bitWidth} at bit ${bits.bitOffset}`);
  return spans?.join(", ") || "none";
}

/** Whether a member takes other room. Whatever makes it so has a finding of its own. */
function resized([a, b]: FieldPair, { old, next }: Pairing): boolean {
  const differs = (measure: typeof sizeOf): boolean =>
    measure(a.type, old.model) !== measure(b.type, next.model);
  return a.bitWidth !== b.bitWidth || differs(sizeOf) || differs(alignOf);
}
