import { findRecord, sizeOf } from "../model/measure.js";
import type { Field, RecordDecl, Skipped } from "../model/types.js";
import type { Context } from "./context.js";
import { planBuffer, planVariant } from "./described-records.js";
import { describedField } from "./field-rules.js";
import { matchesName } from "./match.js";
import type { FieldPlan, FieldsPlan, RecordPlan, Value } from "./types.js";
import { bytesValue, enumOf, innermost, isBigInt, storedValueOf, valueOf } from "./values.js";

function fieldValue(
  record: RecordDecl,
  { name, type, bitOffset = 0, bitWidth }: Field,
  overlaps: boolean,
  context: Context,
): Value {
  const place = `${record.name}.${name}`;
  if (bitWidth === undefined)
    return (overlaps ? valueOf : storedValueOf)(
      type,
      context,
      place,
      matchesName(context.config.byteFields, place),
    );
  const shift = bitOffset % 8;
  if (type.kind !== "int" && type.kind !== "enum")
    return { kind: "bits", shift, width: bitWidth, signed: false, as: "boolean" };
  const as = isBigInt(type, context.config.integers, place) ? "bigint" : "number";
  return { kind: "bits", shift, width: bitWidth, signed: type.signed, as, ...enumOf(type) };
}

/** Which of these ranges of bits share some with another. */
function overlapping(ranges: readonly (readonly [start: number, end: number])[]): Set<number> {
  const found = new Set<number>();
  let furthest: number | undefined;
  for (const i of [...ranges.keys()].sort((a, b) => ranges[a][0] - ranges[b][0])) {
    if (furthest !== undefined && ranges[i][0] < ranges[furthest][1]) found.add(i).add(furthest);
    if (furthest === undefined || ranges[i][1] > ranges[furthest][1]) furthest = i;
  }
  return found;
}

function planFields(
  record: RecordDecl,
  context: Context,
  skipped: Skipped[],
  heldBy: (value: Value) => RecordPlan | undefined,
): FieldsPlan {
  const width = (field: Field): number => field.bitWidth ?? sizeOf(field.type, context.model) * 8;
  const start = (field: Field): number => field.bitOffset ?? field.offset! * 8;
  for (const field of record.fields.filter((field) => width(field) === 0)) {
    skipped.push({
      name: `${record.name}.${field.name}`,
      reason: `it has no size of its own; it starts at offset ${field.offset}`,
    });
  }
  const sized = record.fields.filter((field) => width(field) > 0);
  const shared = overlapping(sized.map((field) => [start(field), start(field) + width(field)]));
  const fields = sized.map((field, i): FieldPlan => {
    const value =
      describedField(record, field, shared.has(i), context) ??
      fieldValue(record, field, shared.has(i), context);
    // Every member of a union is decoded, and the pointers of all but one may be anything.
    const unsafe = shared.has(i) && heldBy(value)?.followsPointers;
    return {
      name: field.name,
      offset: Math.floor(start(field) / 8),
      value: unsafe ? bytesValue(width(field) / 8) : value,
      overlaps: shared.has(i),
    };
  });
  return { kind: shared.size > 0 ? "union" : "struct", fields };
}

const isLink = ({ kind }: Value): boolean => kind === "list" || kind === "storedText";

/** Whether some value in a record, or in what it holds or lists, passes a test. */
function reaches(
  start: string,
  test: (value: Value) => boolean,
  records: ReadonlyMap<string, RecordPlan>,
): boolean {
  const seen = new Set([start]);
  const passes = (value: Value): boolean => {
    if (value.kind === "array" || value.kind === "list") return passes(value.of);
    if (value.kind === "record") seen.add(value.name);
    return test(value);
  };
  for (const name of seen) {
    const record = records.get(name)!;
    if ("fields" in record && record.fields.some((field) => passes(field.value))) return true;
  }
  return false;
}

/** Plans the form of each complete record, after those that it holds, and lists the fields left out. */
export function planRecords(context: Context): Skipped[] {
  const { model, config, records } = context;
  const skipped: Skipped[] = [];

  function heldBy(whole: Value): RecordPlan | undefined {
    const value = innermost(whole);
    return value.kind === "record" ? plan(findRecord(value.name, model)!) : undefined;
  }

  function plan(decl: RecordDecl): RecordPlan {
    const known = records.get(decl.name);
    if (known) return known;
    const own = <T>(table: Readonly<Record<string, T>> = {}): T | undefined =>
      Object.hasOwn(table, decl.name) ? table[decl.name] : undefined;
    const [buffer, variant] = [own(config.buffers), own(config.variants)];
    const form =
      (buffer && planBuffer(decl, buffer, context)) ??
      (variant && planVariant(decl, variant, context)) ??
      planFields(decl, context, skipped, heldBy);
    const values = "fields" in form ? form.fields.map((field) => innermost(field.value)) : [];
    const inner = values.flatMap((value) => heldBy(value) ?? []);
    const holdsLinks = values.some(isLink) || inner.some((record) => record.holdsLinks);
    const planned = {
      ...form,
      decl,
      holdsBuffers: form.kind === "buffer" || inner.some((record) => record.holdsBuffers),
      holdsLinks,
      holdsPointers: false,
      mayDangle: false,
      followsPointers:
        !("fields" in form) || holdsLinks || inner.some((record) => record.followsPointers),
    };
    records.set(decl.name, planned);
    return planned;
  }

  model.records.filter((decl) => decl.size !== undefined).forEach(plan);
  // Lists may lead back to their own record, so these wait until all are planned.
  const isData = (value: Value): boolean =>
    value.kind === "pointer" && !value.isMeant && value.to !== "function";
  for (const [name, record] of records) {
    const holdsPointers = reaches(name, ({ kind }) => kind === "pointer", records);
    records.set(name, { ...record, holdsPointers, mayDangle: reaches(name, isData, records) });
  }
  return skipped;
}
