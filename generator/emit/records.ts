import { isBufferMember } from "../../runtime/memory/buffer.js";
import type { BufferPlan, IntegerField, RecordPlan, VariantPlan } from "../plan/types.js";
import { code, join, properties, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { arrayOf } from "./code/types.js";
import { cName } from "./constants.js";
import type { Module } from "./module.js";
import { addFields, measuresOf } from "./structs.js";
import { docComment, literal } from "./text.js";
import { codecOf, typedArrayOf, typeOf } from "./value-code.js";

const integerField = ({ offset, value }: IntegerField): Code =>
  code`[${offset}, ${rt[value.codec]}]`;

/** The type of one value of a tag. */
function tagType(
  field: IntegerField,
  tag: { enumerator: string; value: string },
  module: Module,
): Printable {
  const decl = module.plan.model.enums.find(({ name }) => name === field.value.enum);
  const isMember =
    decl !== undefined &&
    decl.size <= 4 &&
    decl.enumerators.some(({ name }) => name === tag.enumerator);
  return isMember
    ? code`typeof ${module.type("enum", decl.name)}.${module.names.enumerator(tag.enumerator)}`
    : String(Number(tag.value));
}

function addBuffer(
  record: RecordPlan & BufferPlan,
  name: string,
  doc: string[],
  module: Module,
): void {
  const dimensions = record.dimensions.map((field) => ({
    name: module.names.field(record.decl.name, field.name),
    field: integerField(field),
  }));
  module.add("buffer", {
    doc,
    name,
    generic: module.type("init", record.decl.name),
    dimensions: dimensions.filter((dimension) => !isBufferMember(dimension.name)),
    shapeType: `readonly [${dimensions.map((dimension) => `${dimension.name}: number`).join(", ")}]`,
    properties: [
      ...measuresOf(record, module),
      ...properties({
        className: literal(name),
        dimensions: code`{ ${join(dimensions.map(({ name, field }) => code`${name}: ${field}`))} }`,
        datatype: integerField(record.datatype),
        data: record.data,
        elementSize: record.elementSize && integerField(record.elementSize),
        rows: record.rows.length > 0 && literal(record.rows),
        lent:
          record.lent.length > 0 &&
          code`[${join(record.lent.map(([field, value]) => code`[${integerField(field)}, ${literal(value)}]`))}]`,
      }),
    ],
    types: record.types.map((type) => ({
      tag: tagType(record.datatype, type, module),
      value: Number(type.value),
      label: literal(module.names.enumerator(type.enumerator) ?? type.enumerator),
      array: typedArrayOf(type.codec),
      text: type.text,
    })),
  });
}

function addVariant(
  record: RecordPlan & VariantPlan,
  name: string,
  doc: string[],
  module: Module,
): void {
  const tag = module.names.field(record.decl.name, record.tag.name);
  module.add("variant", {
    doc,
    name,
    tag,
    properties: [
      ...measuresOf(record, module),
      code`tag: [${literal(tag)}, ${integerField(record.tag)}]`,
      code`count: ${integerField(record.count)}`,
    ],
    cases: record.cases.map(({ element, offset, ...rest }) => ({
      tag: tagType(record.tag, rest, module),
      value: Number(rest.value),
      offset,
      type: arrayOf(element.kind === "string" ? "string" : typeOf(element, "out", module), true),
      element: element.kind === "string" ? '"string"' : codecOf(element, module),
    })),
  });
}

export function addRecord(record: RecordPlan, module: Module): void {
  const { name } = module.names.symbol("record", record.decl.name);
  const doc = docComment(
    [module.prose("record", record.decl.name), cName(record.decl.name)],
    0,
    module.tags("record", record.decl.name),
  );
  if (record.kind === "buffer") addBuffer(record, name, doc, module);
  else if (record.kind === "variant") addVariant(record, name, doc, module);
  else addFields(record, name, doc, module);
}
