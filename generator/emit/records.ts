import { isBufferMember } from "../../runtime/memory/buffer.js";
import { NameScope } from "../plan/name-scope.js";
import { OWN_NAMES } from "../plan/names.js";
import { keywords } from "../text/spelling.js";
import type {
  BufferPlan,
  FieldsPlan,
  IntegerField,
  RecordPlan,
  Value,
  VariantPlan,
} from "../plan/types.js";
import { cName } from "./constants.js";
import type { Module } from "./module.js";
import { docComment, linesOf, list, literal, properties } from "./text.js";
import { arrayOf, asOutput, codecOf, readOf, typedArrayOf, typeOf } from "./value-code.js";

const METHODS = ["equals", "toArray", "with", "toJSON"];

/** Whether a parameter of this name would hide something that generated code needs. */
export function hidesSomething(name: string, module: Module): boolean {
  return (
    keywords.has(name) ||
    OWN_NAMES.has(name) ||
    (!/^[a-z]/.test(name) && module.names.isTaken(name))
  );
}

function shapeOf({ decl }: RecordPlan, module: Module): string[] {
  const parts = module.plan.passedAs.get(decl.name);
  return properties({
    name: literal(decl.name),
    size: String(decl.size),
    align: String(decl.align),
    passedAs: parts && literal(parts),
  });
}

function unionOf(types: readonly string[]): string {
  const distinct = [...new Set(types)];
  const line = distinct.join(" | ") || "never";
  return line.length <= 90 ? line : distinct.map((type) => `| ${type}`).join("\n");
}

/** The statement with which a constructor checks a field and sets it. */
function fieldCheck(
  field: string,
  given: string,
  owner: string,
  value: Value,
  module: Module,
): string {
  const isStruct =
    value.kind === "record" && module.plan.records.get(value.name)!.kind === "struct";
  // The layout tests this too, but its one test serves every class, and so is slow.
  const shortcut = isStruct
    ? `${given} instanceof ${module.value("record", value.name)} ? ${given} : `
    : "";
  const open = `this.${field} = ${shortcut}${codecOf(value, module)}.check(`;
  return list(open, [given, literal(`${owner}.${field}`)], `${asOutput(")", value, module)};`, 4);
}

function addFields(
  record: RecordPlan & FieldsPlan,
  name: string,
  doc: string[],
  module: Module,
): void {
  const owner = record.decl.name;
  const fieldNames = record.fields.map((field) => module.names.field(owner, field.name));
  const scope = new NameScope((local) => hidesSomething(local, module));
  const locals = scope.assign(fieldNames.map((field) => ({ cName: field, wanted: field })));
  const fields = record.fields.map(({ name: field, offset, value, overlaps }, i) => {
    const codec = codecOf(value, module);
    return {
      doc: docComment(
        [module.prose("field", `${owner}.${field}`), field !== fieldNames[i] && cName(field)],
        2,
      ),
      name: fieldNames[i],
      optional: overlaps,
      type: typeOf(value, "out", module),
      inputType: typeOf(value, "in", module),
      offset,
      codec,
      check: linesOf([fieldCheck(fieldNames[i], locals[i], name, value, module)]),
    };
  });

  const methods = record.holdsBuffers ? [...METHODS, "dispose"] : METHODS;
  const base = fieldNames.some((field) => methods.includes(field))
    ? "BareStruct"
    : record.holdsBuffers
      ? "BufferStruct"
      : "Struct";
  const [init, tuple] = [module.type("init", owner), module.type("tuple", owner)];
  const anyField = unionOf(fields.map((field) => field.type));
  const required = fields.filter((field) => !field.optional).map((field) => field.name);
  const shape = [
    ...shapeOf(record, module),
    ...(record.kind === "union" && required.length > 0 ? [`required: ${literal(required)}`] : []),
  ];
  const reads = record.fields.map(({ value, offset }) =>
    readOf(value, offset ? `at + ${offset}` : "at", module),
  );
  module.add(record.kind, {
    doc,
    name,
    init,
    tuple,
    fields,
    tupleType: list(
      `export type ${tuple} = [`,
      record.fields.map(({ value }, i) => `${locals[i]}: ${typeOf(value, "tuple", module)}`),
      "];",
    ),
    // TypeScript allows no comma after the last type argument.
    heading: list(
      `export class ${name} extends rt.${base}<`,
      [init, tuple, anyField],
      "> {",
    ).replace(",\n>", "\n>"),
    shape: linesOf([list("{", shape, "},", 4)]),
    signature: linesOf([
      list(
        "constructor(",
        fields.map((field, i) => `${locals[i]}: ${field.inputType}`),
        ") {",
        2,
      ),
    ]),
    read: linesOf([list(`return new ${name}(`, reads, ");", 4)]),
  });
}

const integerField = ({ offset, value }: IntegerField): string => `[${offset}, rt.${value.codec}]`;

/** The type of one value of a tag. */
function tagType(
  field: IntegerField,
  tag: { enumerator: string; value: string },
  module: Module,
): string {
  const decl = module.plan.model.enums.find(({ name }) => name === field.value.enum);
  const isMember =
    decl !== undefined &&
    decl.size <= 4 &&
    decl.enumerators.some(({ name }) => name === tag.enumerator);
  return isMember
    ? `typeof ${module.type("enum", decl.name)}.${module.names.enumerator(tag.enumerator)}`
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
      ...shapeOf(record, module),
      ...properties({
        className: literal(name),
        dimensions: `{ ${dimensions.map((dimension) => `${dimension.name}: ${dimension.field}`).join(", ")} }`,
        datatype: integerField(record.datatype),
        data: String(record.data),
        elementSize: record.elementSize && integerField(record.elementSize),
        rows: record.rows.length > 0 && literal(record.rows),
        lent:
          record.lent.length > 0 &&
          `[${record.lent.map(([field, value]) => `[${integerField(field)}, ${literal(value)}]`).join(", ")}]`,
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
      ...shapeOf(record, module),
      `tag: [${literal(tag)}, ${integerField(record.tag)}]`,
      `count: ${integerField(record.count)}`,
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
  const doc = docComment([module.prose("record", record.decl.name), cName(record.decl.name)]);
  if (record.kind === "buffer") addBuffer(record, name, doc, module);
  else if (record.kind === "variant") addVariant(record, name, doc, module);
  else addFields(record, name, doc, module);
}
