// The fields that the config's `fields` calls text or lists.
import type { FieldRule } from "../config/types.js";
import { spellType } from "../model/spell.js";
import type { Field, RecordDecl } from "../model/types.js";
import type { Context } from "./context.js";
import { countField } from "./described-records.js";
import { matchesName } from "./match.js";
import { elementOf, unitOf } from "./text.js";
import type { Value } from "./types.js";
import { storedValueOf } from "./values.js";

function valueByRule(
  { as, length, nullable }: FieldRule,
  record: RecordDecl,
  { name, type, offset }: Field,
  where: string,
  context: Context,
): Value | undefined {
  if (type.kind === "array") {
    const unit = as === "string" && length === undefined ? unitOf(type.of) : undefined;
    return unit && { kind: "text", size: type.length ?? 0, ...(unit !== 1 && { unit }) };
  }
  if (type.kind !== "pointer" || offset === undefined) return undefined;
  if (as === "pointer")
    return length === undefined
      ? ({ ...storedValueOf(type, context), isMeant: true } as Value)
      : undefined;
  const unit = as === "string" ? unitOf(type.to) : undefined;
  if (length === undefined || (unit && length === "NULL"))
    return unit && { kind: "storedText", unit };
  const of = elementOf(type.to, true, context, `${record.name}.${name}`);
  if (!of || (as === "string" && !unit && of.kind !== "storedText")) return undefined;
  if (length === "NULL") return { kind: "list", of, nullable };
  const count = countField(record, length, where, context);
  return { kind: "list", of, unit, nullable, count: { ...count, offset: count.offset - offset } };
}

/** A field's value, if a rule in `fields` describes it. */
export function describedField(
  record: RecordDecl,
  field: Field,
  overlaps: boolean,
  context: Context,
): Value | undefined {
  const place = `${record.name}.${field.name}`;
  for (const [key, rule] of Object.entries(context.config.fields ?? {})) {
    if (!matchesName(key, place)) continue;
    const where = `fields.${key}`;
    const value = valueByRule(rule, record, field, where, context);
    // Every member of a union is decoded, and the pointers of all but one may be anything.
    const isUnsafe = overlaps && (value?.kind === "list" || value?.kind === "storedText");
    if (value && !isUnsafe) return context.used.add(rule) && value;
    if (key !== place) continue;
    context.used.add(rule);
    context.fault(
      where,
      isUnsafe
        ? "it shares memory with another field, so it may not be a pointer at all"
        : `${JSON.stringify(rule)} does not fit ${spellType(field.type)}`,
    );
  }
  return undefined;
}
