import type { BufferConfig, ElementName, VariantConfig } from "../config/types.js";
import { findRecord } from "../model/measure.js";
import type { CType, RecordDecl } from "../model/types.js";
import type { Context } from "./context.js";
import { isChar } from "./match.js";
import type { BufferPlan, IntegerField, NumberCodec, Value, VariantPlan } from "./types.js";
import { numberOf, valueOf } from "./values.js";

const BYTE: CType = { kind: "int", name: "unsigned char", size: 1, signed: false };

/** Finds the fields that a config names in one record, noting a fault for each that is not there. */
class Fields {
  complete = true;

  constructor(
    private readonly record: RecordDecl,
    private readonly where: string,
    private readonly context: Context,
  ) {}

  #find(path: string): { offset: number; type: CType } | undefined {
    let found = { offset: 0, type: { kind: "record", name: this.record.name } as CType };
    for (const name of path.split(".")) {
      const holder =
        found.type.kind === "record" ? findRecord(found.type.name, this.context.model) : undefined;
      const field = holder?.fields.find((field) => field.name === name);
      if (field?.offset === undefined) return undefined;
      found = { offset: found.offset + field.offset, type: field.type };
    }
    return found;
  }

  #lacks(what: string, path: string): void {
    this.complete = false;
    this.context.fault(this.where, `${this.record.name} has no ${what} field "${path}"`);
  }

  integer(name: string): IntegerField {
    const field = this.#find(name);
    const type = field?.type.kind === "bool" ? BYTE : field?.type;
    const value = type && type.kind !== "float" ? numberOf(type, this.context) : undefined;
    if (!value) this.#lacks("integer", name);
    const codec =
      value?.codec === "int64"
        ? "safeInt64"
        : value?.codec === "uint64"
          ? "safeUint64"
          : value?.codec;
    return {
      name,
      offset: field?.offset ?? 0,
      value: { ...value, kind: "number", codec: codec ?? "int32", wide: undefined },
    };
  }

  /** A pointer, or a union of nothing but pointers. */
  pointer(path: string): { offset: number; to?: CType } {
    const field = this.#find(path);
    if (field?.type.kind === "pointer") return { offset: field.offset, to: field.type.to };
    const union =
      field?.type.kind === "record" ? findRecord(field.type.name, this.context.model) : undefined;
    if (!union?.fields.every(({ type, offset }) => type.kind === "pointer" && offset === 0))
      this.#lacks("pointer", path);
    return { offset: field?.offset ?? 0 };
  }

  /** The entries of a table whose keys are enumerators or constants, with their values. */
  keyed<T>(table: Readonly<Record<string, T>>): { enumerator: string; value: string; entry: T }[] {
    return Object.entries(table).flatMap(([enumerator, entry]) => {
      const value =
        this.context.integer(enumerator) ??
        this.context.unknown(this.where, "enumerator", enumerator);
      return value === undefined ? [] : [{ enumerator, value, entry }];
    });
  }
}

/** The integer field that counts a list. A fault is noted if there is none of that name. */
export function countField(
  record: RecordDecl,
  name: string,
  where: string,
  context: Context,
): IntegerField {
  return new Fields(record, where, context).integer(name);
}

const TEXT_CODECS: Partial<Record<ElementName, NumberCodec>> = { char: "int8", uchar: "uint8" };

export function planBuffer(
  record: RecordDecl,
  config: BufferConfig,
  context: Context,
): BufferPlan | undefined {
  const fields = new Fields(record, `buffers.${record.name}`, context);
  const plan: BufferPlan = {
    kind: "buffer",
    dimensions: config.shape.map((name) => fields.integer(name)),
    datatype: fields.integer(config.datatype),
    data: fields.pointer(config.data).offset,
    elementSize: config.elementSize === undefined ? undefined : fields.integer(config.elementSize),
    rows: (config.rows ?? []).map((name) => fields.pointer(name).offset),
    lent: Object.entries(config.lent ?? {}).map(([name, value]) => [fields.integer(name), value]),
    types: fields.keyed(config.types).map(({ entry, ...tag }) => ({
      ...tag,
      codec: TEXT_CODECS[entry] ?? (entry as NumberCodec),
      text: entry in TEXT_CODECS,
    })),
  };
  return fields.complete ? plan : undefined;
}

export function planVariant(
  record: RecordDecl,
  config: VariantConfig,
  context: Context,
): VariantPlan | undefined {
  const where = `variants.${record.name}`;
  const fields = new Fields(record, where, context);
  const cases = fields.keyed(config.cases).flatMap(({ entry, ...tag }) => {
    const { offset, to } = fields.pointer(entry);
    if (!to || to.kind === "void")
      return context.fault(where, `"${entry}" must point to values of a known type`) ?? [];
    const element: Value =
      to.kind === "pointer" && isChar(to.to) ? { kind: "string" } : valueOf(to, context);
    return [{ ...tag, offset, element }];
  });
  const plan: VariantPlan = {
    kind: "variant",
    tag: fields.integer(config.tag),
    count: fields.integer(config.count),
    cases,
  };
  return fields.complete ? plan : undefined;
}
