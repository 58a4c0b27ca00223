import { alignOf, findRecord, sizeOf } from "../model/measure.js";
import type { AbiModel, CType, RecordDecl } from "../model/types.js";
import { isChar } from "../plan/match.js";
import { isIdentifier } from "../text/spelling.js";
import { braces, code, PURE, type Printable } from "./code/code.js";
import { literal } from "./text.js";

type Form = "struct" | "union" | "pack" | "bytes";

/** koffi's name for a scalar, if it has one. */
export function koffiScalar(type: CType): string | undefined {
  if (type.kind === "void" || type.kind === "bool") return literal(type.kind);
  if (type.kind === "pointer") return '"void *"';
  if (type.kind === "float") return { 4: '"float"', 8: '"double"' }[type.size];
  if ((type.kind !== "int" && type.kind !== "enum") || type.size > 8) return undefined;
  return isChar(type) ? '"char"' : `"${type.signed ? "int" : "uint"}${type.size * 8}"`;
}

/** koffi takes `_` for padding, and an object literal takes `__proto__` for its prototype. */
const LOST_NAMES = ["_", "__proto__"];

const roundUp = (size: number, align: number): number => Math.ceil(size / align) * align;
const elementOf = (type: CType): CType => (type.kind === "array" ? elementOf(type.of) : type);

/** Writes records as koffi types. One that koffi cannot lay out as C does is its bytes. */
export class RawLayouts {
  readonly #forms = new Map<string, Form>();

  constructor(
    private readonly model: AbiModel,
    private readonly nameOf: (record: string) => string,
  ) {}

  #fits(type: CType): boolean {
    const element = elementOf(type);
    if (sizeOf(type, this.model) === 0 || element.atomic) return false;
    return element.kind === "record"
      ? this.formOf(findRecord(element.name, this.model)!) !== "bytes"
      : koffiScalar(element) !== undefined;
  }

  #decide(record: RecordDecl): Form {
    const { fields, kind } = record;
    const plain = fields.every(
      ({ name, type, offset }) =>
        offset !== undefined && !LOST_NAMES.includes(name) && this.#fits(type),
    );
    if (!plain || fields.length === 0 || record.unnamedBits?.length) return "bytes";
    const laidOut = (alignment: (type: CType) => number): boolean => {
      let [end, align] = [0, 1];
      for (const { type, offset } of fields) {
        if (offset !== (kind === "union" ? 0 : roundUp(end, alignment(type)))) return false;
        end = Math.max(end, offset + sizeOf(type, this.model));
        align = Math.max(align, alignment(type));
      }
      return align === record.align && roundUp(end, align) === record.size;
    };
    if (laidOut((type) => alignOf(type, this.model))) return kind;
    return kind === "struct" && laidOut(() => 1) ? "pack" : "bytes";
  }

  formOf(record: RecordDecl): Form {
    const form = this.#forms.get(record.name) ?? this.#decide(record);
    this.#forms.set(record.name, form);
    return form;
  }

  /** Whether koffi, given this record's own layout, picks the registers that C does. */
  passesWell(record: RecordDecl): boolean {
    const isPlain = (inner: RecordDecl): boolean =>
      this.formOf(inner) === "struct" &&
      inner.fields.every(
        ({ type }) =>
          type.kind !== "array" &&
          (type.kind !== "record" || isPlain(findRecord(type.name, this.model)!)),
      );
    return record.size! > 32 ? this.formOf(record) !== "bytes" : isPlain(record);
  }

  #member(type: CType): string {
    if (type.kind === "record") return this.nameOf(type.name);
    if (type.kind !== "array") return koffiScalar(type)!;
    // Without the hint, koffi cuts nested arrays short.
    return `${PURE}koffi.array(${this.#member(type.of)}, ${type.length}${type.of.kind === "array" ? ', "Array"' : ""})`;
  }

  /** The record as koffi takes it, and the offsets that koffi must then give. */
  layout(record: RecordDecl): { type: Printable; offsets: number[] } {
    const form = this.formOf(record);
    if (form === "bytes")
      return {
        type: `${PURE}koffi.struct({ bytes: ${PURE}koffi.array("uint8", ${record.size}) })`,
        offsets: [0],
      };
    const members = record.fields.map(
      ({ name, type }) => `${isIdentifier(name) ? name : literal(name)}: ${this.#member(type)}`,
    );
    return {
      type: code`${PURE}koffi.${form}(${braces(members)})`,
      offsets: record.fields.map(({ offset }) => offset!),
    };
  }
}
