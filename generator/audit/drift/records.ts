import { alignOf, sizeOf } from "../../model/measure.js";
import { spellType } from "../../model/spell.js";
import type { Field, RecordDecl } from "../../model/types.js";
import type { RuleName } from "../rules.js";
import { arrow, count, list } from "../words.js";
import { subjectOf, type Cause, type Key } from "./cause.js";
import {
  bitsOf,
  filledByIntegers,
  layoutOf,
  placeOf,
  recordsInRegisters,
  startOf,
} from "./layout.js";
import { matchFields, reordered, type FieldMatch, type FieldPair } from "./match-fields.js";
import type { ModelIndex } from "./model-index.js";
import type { Pairing } from "./pair-types.js";
import { orRestated, typeCauses } from "./type-causes.js";

/** A record in both models. */
interface Sides extends FieldMatch {
  readonly key: Key;
  readonly old: RecordDecl;
  readonly next: RecordDecl;
  readonly pairing: Pairing;
  readonly moved: readonly FieldPair[];
  /** Whether the members decide which registers a call uses. */
  readonly registersAtStake: () => boolean;
}

const RESERVED = /^_*(reserved|rsvd|unused|spare|pad|padding)_?\d*_*$/i;

export function* recordCauses(pairing: Pairing): Generator<Cause> {
  let inRegisters: Set<string> | undefined;
  for (const [from, to] of pairing.records) {
    const [old, next] = [pairing.old.records.get(from), pairing.next.records.get(to)];
    if (!old || !next || (old.size === undefined && next.size === undefined)) continue;
    const key: Key = `record:${from}`;
    const [was, now] = [outline(old), outline(next)];
    if (old.size === undefined || next.size === undefined) {
      const rule = old.size === undefined ? "record-completed" : "record-made-opaque";
      yield { rule, key, message: arrow(was, now), old: was, new: now };
      continue;
    }

    const match = matchFields(old, next, pairing);
    const sides: Sides = {
      ...{ key, old, next, pairing, ...match },
      moved: match.kept.filter(([a, b]) => startOf(a) !== startOf(b)),
      registersAtStake: () =>
        (inRegisters ??= recordsInRegisters(pairing.old)).has(from) &&
        !(filledByIntegers(old, pairing.old) && filledByIntegers(next, pairing.next)),
    };
    const causes: Cause[] =
      old.kind === next.kind
        ? [...memberCauses(sides), ...keptCauses(sides), ...placementCauses(sides)]
        : [{ rule: "record-kind-changed", key, message: arrow(was, now), old: was, new: now }];

    const first = causes.find((cause) => cause.key === key);
    const prefix = from === subjectOf(key) ? "" : `in ${from}, `;
    for (const cause of causes) {
      if (cause.key !== key) yield cause;
      else if (cause !== first) yield { ...cause, message: prefix + cause.message };
      else {
        const layout = { old: layoutOf(old), new: layoutOf(next) };
        yield { ...cause, message: prefix + cause.message, details: effects(sides), layout };
      }
    }
  }
}

function outline({ kind, size }: RecordDecl): string {
  return size === undefined ? `opaque ${kind}` : `${kind} of ${count(size, "byte")}`;
}

function effects({ old, next, moved }: Sides): string[] {
  const lines: string[] = [];
  if (old.size !== next.size) lines.push(`size ${arrow(old.size, next.size)} bytes`);
  if (old.align !== next.align) lines.push(`alignment ${arrow(old.align, next.align)}`);
  if (moved.length > 0) lines.push(`moves ${list(moved.map(([field]) => field.name))}`);
  return lines;
}

function describe(field: Field): string {
  const width = field.bitWidth === undefined ? "" : `:${field.bitWidth}`;
  return `${field.name} (${spellType(field.type)}${width}) at ${placeOf(field)}`;
}

/** Members that came or went. */
function* memberCauses(sides: Sides): Generator<Cause> {
  const { key, old, next, pairing } = sides;
  for (const text of sides.removed.map(describe)) {
    yield { rule: "field-removed", key, message: `removed ${text}`, old: text };
  }
  if (sides.added.length === 0) return;

  const still = old.size === next.size && old.align === next.align && sides.moved.length === 0;
  const widest = widestAt(sides.kept, pairing.next);
  for (const field of sides.added) {
    const text = describe(field);
    const change = { key, message: `added ${text}`, new: text };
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
function* keptCauses({ key, kept, pairing }: Sides): Generator<Cause> {
  const ruleFor = orRestated("field-type-changed");
  for (const [a, b] of kept) {
    const label = `field ${a.name}`;
    if (a.name !== b.name) {
      const rule = RESERVED.test(a.name) ? "reserved-field-used" : "field-renamed";
      yield { rule, key, message: `${label} is now ${b.name}`, old: a.name, new: b.name };
    }
    if (a.bitWidth !== b.bitWidth) {
      const [was, now] = [widthOf(a), widthOf(b)];
      const message = `${label}: ${arrow(was, now)}`;
      yield { rule: "bitfield-changed", key, message, old: was, new: now };
    }
    yield* typeCauses({ key, label, old: a.type, next: b.type, ruleFor }, pairing);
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
