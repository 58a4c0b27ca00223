import type { CType, Field, RecordDecl } from "../../model/types.js";
import { bitsOf, startOf } from "./layout.js";
import type { ModelIndex } from "./model-index.js";
import { isSpare } from "./spare-names.js";

/** A run of bits, from the start of the outermost record. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A field of a record, or of a record that it holds. */
export interface Member extends Span {
  /** The names that lead to it, such as `u.addr`. */
  readonly path: string;
  readonly field: Field;
  readonly spare: boolean;
  readonly parent?: Member;
  /** Whether its own fields follow it in the list. */
  readonly opened: boolean;
}

/** A record's members, and those of each held record that `open` chooses. */
export function membersOf(
  record: RecordDecl,
  model: ModelIndex,
  open: (held: RecordDecl, path: string) => boolean,
  parent?: Member,
): Member[] {
  return record.fields.flatMap((field) => {
    const path = parent ? `${parent.path}.${field.name}` : field.name;
    const start = (parent?.start ?? 0) + startOf(field);
    const held = heldBy(field.type, model);
    const spare = parent?.spare || isSpare(field, record);
    const opened = held !== undefined && held.fields.length > 0 && open(held, path);
    const member = { path, field, start, end: start + bitsOf(field, model), spare, parent, opened };
    return [member, ...(opened ? membersOf(held, model, open, member) : [])];
  });
}

export function heldBy(type: CType, model: ModelIndex): RecordDecl | undefined {
  return type.kind === "record" && !type.atomic ? model.records.get(type.name) : undefined;
}

export function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

/** Whether these spans together leave no bit of `span` out. */
export function covered(span: Span, spans: readonly Span[]): boolean {
  let reached = span.start;
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (start <= reached) reached = Math.max(reached, end);
  }
  return span.end > span.start && reached >= span.end;
}

/** The unnamed bitfields of a record and of its opened members. */
export function unnamedSpans(
  record: RecordDecl,
  members: readonly Member[],
  model: ModelIndex,
): Span[] {
  const within = (held: RecordDecl | undefined, base: number): Span[] =>
    (held?.unnamedBits ?? []).map(({ bitOffset, bitWidth }) => ({
      start: base + bitOffset,
      end: base + bitOffset + bitWidth,
    }));
  return [
    ...within(record, 0),
    ...members.flatMap((m) => (m.opened ? within(heldBy(m.field.type, model), m.start) : [])),
  ];
}
