import { sizeOf } from "../../model/measure.js";
import { spellType } from "../../model/spell.js";
import type { CType, Field, RecordDecl } from "../../model/types.js";
import type { Layout } from "../types.js";
import { elementOf, partsOf, typesOf, type ModelIndex } from "./model-index.js";

/** Where a field starts, in bits. */
export function startOf(field: Field): number {
  return field.bitOffset ?? 8 * (field.offset ?? 0);
}

export function bitsOf(field: Field, { model }: ModelIndex): number {
  return field.bitWidth ?? 8 * sizeOf(field.type, model);
}

/** `offset 8`, or `bit 67` for a bitfield. */
export function placeOf(field: Field): string {
  return field.bitOffset === undefined ? `offset ${field.offset}` : `bit ${field.bitOffset}`;
}

export function describeField(field: Field): string {
  const width = field.bitWidth === undefined ? "" : `:${field.bitWidth}`;
  return `${field.name} (${spellType(field.type)}${width}) at ${placeOf(field)}`;
}

export function layoutOf({ size = 0, align = 0, fields }: RecordDecl): Layout {
  return {
    size,
    align,
    fields: fields.map((field) => ({
      name: field.name,
      type: spellType(field.type),
      offset: Math.floor(startOf(field) / 8),
      ...(field.bitWidth !== undefined && { bit: startOf(field) % 8, width: field.bitWidth }),
    })),
  };
}

/** No target passes a larger record in registers. */
const LARGEST_IN_REGISTERS = 64;

/** The records whose members decide which registers a function or callback uses. */
export function recordsInRegisters(model: ModelIndex): Set<string> {
  const declared = [
    ...[...model.functions.values()].map((decl) => ({ ...decl, kind: "function" as const })),
    ...[...model.variables.values()].map(({ type }) => type),
    ...[...model.records.values()].flatMap(({ fields }) => fields.map(({ type }) => type)),
  ];
  const found = new Set<string>();
  for (const part of declared.flatMap((type) => [...partsOf(type)])) {
    if (part.kind !== "function") continue;
    for (const type of typesOf(part)) {
      if (type.kind === "record" && sizeOf(type, model.model) <= LARGEST_IN_REGISTERS)
        found.add(type.name);
    }
  }
  for (const name of found) {
    for (const { type } of model.records.get(name)?.fields ?? []) {
      const element = elementOf(type);
      if (element.kind === "record") found.add(element.name);
    }
  }
  return found;
}

/** Whether integers fill the record, which then goes in integer registers whatever joins them. */
export function filledByIntegers(record: RecordDecl, model: ModelIndex): boolean {
  let filled = 0;
  for (const field of record.fields.toSorted((a, b) => startOf(a) - startOf(b))) {
    const integer = isInteger(elementOf(field.type));
    if (!integer || startOf(field) > filled) continue;
    filled = Math.max(filled, startOf(field) + bitsOf(field, model));
  }
  return filled >= 8 * (record.size ?? 0);
}

/** For each byte of a record, the kinds of number in it: all that chooses its registers. */
export function registerClasses(record: RecordDecl, model: ModelIndex): string {
  const bytes = Array.from({ length: record.size ?? 0 }, () => new Set<string>());
  function mark(start: number, bits: number, kind: string): void {
    for (let at = start >> 3; 8 * at < start + bits; at++) bytes[at]?.add(kind);
  }
  function visit(type: CType, start: number): void {
    const bits = 8 * sizeOf(type, model.model);
    if (type.kind === "record") enter(model.records.get(type.name), start);
    else if (type.kind !== "array") mark(start, bits, isInteger(type) ? "i" : spellType(type));
    else
      for (let i = 0; i < (type.length ?? 0); i++)
        visit(type.of, start + (i * bits) / type.length!);
  }
  function enter(held: RecordDecl | undefined, start: number): void {
    for (const bits of held?.unnamedBits ?? []) mark(start + bits.bitOffset, bits.bitWidth, "i");
    for (const field of held?.fields ?? []) {
      if (field.bitWidth === undefined) visit(field.type, start + startOf(field));
      else mark(start + startOf(field), field.bitWidth, "i");
    }
  }
  enter(record, 0);
  // An integer takes the byte from any floating-point number that shares it.
  const classes = bytes.map((kinds) => (kinds.has("i") ? "i" : [...kinds].sort().join("|")));
  return classes.every((kind) => kind === "i" || kind === "") ? "integers" : classes.join();
}

function isInteger({ kind }: CType): boolean {
  return kind === "int" || kind === "enum" || kind === "bool" || kind === "pointer";
}
