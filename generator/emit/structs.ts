import { NameScope } from "../plan/name-scope.js";
import { OWN_NAMES } from "../plan/names.js";
import type { FieldsPlan, RecordPlan, Value } from "../plan/types.js";
import { keywords } from "../text/spelling.js";
import { call, code, either, Final, join, properties, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { distinct } from "./code/types.js";
import { cName } from "./constants.js";
import type { Module } from "./module.js";
import { docComment, literal } from "./text.js";
import { asOutput, codecOf, isStruct, readOf, typeOf, withoutPointee } from "./value-code.js";

/** What `struct.hbs` and `union.hbs` get. */
export interface FieldsView {
  readonly doc: readonly string[];
  readonly name: string;
  readonly init: Printable;
  readonly tuple: Printable;
  readonly tupleMembers: readonly Printable[];
  readonly base: Printable;
  readonly typeArguments: readonly Printable[];
  readonly measures: readonly Printable[];
  readonly parameters: readonly Printable[];
  readonly reads: readonly Printable[];
  readonly fields: readonly {
    readonly doc: readonly string[];
    readonly name: string;
    readonly optional: boolean;
    readonly type: Printable;
    readonly inputType: Printable;
    readonly offset: number;
    readonly codec: Printable;
    /** The constructor's parameter, checked. */
    readonly checked: Printable;
  }[];
}

const METHODS = ["equals", "toArray", "with", "toJSON"];

/** Whether a parameter of this name would hide something that generated code needs. */
export function hidesSomething(name: string, module: Module): boolean {
  return (
    keywords.has(name) ||
    OWN_NAMES.has(name) ||
    (!/^[a-z]/.test(name) && module.names.isTaken(name))
  );
}

/** What the layout of every kind of record is told. */
export function measuresOf({ decl }: RecordPlan, module: Module): Printable[] {
  const parts = module.plan.passedAs.get(decl.name);
  return properties({
    name: literal(decl.name),
    size: decl.size,
    align: decl.align,
    passedAs: parts && literal(parts),
  });
}

function unionOf(types: readonly Printable[]): Printable {
  const members = distinct(types);
  if (members.length <= 1) return members[0] ?? "never";
  return either(join(members, " | "), () => code`| ${join(members, "\n| ")}`);
}

function checkedField(given: string, label: string, value: Value, module: Module): Printable {
  const check = call(code`${codecOf(withoutPointee(value), module)}.check`, given, literal(label));
  // The layout tests this too, but its one test serves every class, and so is slow.
  return isStruct(value, module)
    ? code`${given} instanceof ${module.value("record", value.name)} ? ${given} : ${check}`
    : asOutput(check, value, module);
}

export function addFields(
  record: RecordPlan & FieldsPlan,
  name: string,
  doc: string[],
  module: Module,
): void {
  const owner = record.decl.name;
  const fieldNames = record.fields.map((field) => module.names.field(owner, field.name));
  const scope = new NameScope((local) => hidesSomething(local, module));
  const locals = scope.assign(fieldNames.map((field) => ({ cName: field, wanted: field })));
  const fields = record.fields.map(({ name: field, offset, value, overlaps }, i) => ({
    doc: docComment(
      [module.prose("field", `${owner}.${field}`), field !== fieldNames[i] && cName(field)],
      2,
      module.tags("field", `${owner}.${field}`),
    ),
    name: fieldNames[i],
    optional: overlaps,
    type: typeOf(value, "out", module),
    inputType: typeOf(value, "in", module),
    offset,
    codec: codecOf(value, module),
    checked: checkedField(locals[i], `${name}.${fieldNames[i]}`, value, module),
  }));

  const methods = record.holdsBuffers ? [...METHODS, "dispose"] : METHODS;
  const base = fieldNames.some((field) => methods.includes(field))
    ? rt.BareStruct
    : record.holdsBuffers
      ? rt.BufferStruct
      : rt.Struct;
  const [init, tuple] = [module.type("init", owner), module.type("tuple", owner)];
  const required = fields.filter((field) => !field.optional).map((field) => field.name);
  module.add<FieldsView>(record.kind, {
    doc,
    name,
    init,
    tuple,
    fields,
    tupleMembers: record.fields.map(
      ({ value }, i) => code`${locals[i]}: ${typeOf(value, "tuple", module)}`,
    ),
    base,
    typeArguments: [init, tuple, new Final([code`${unionOf(fields.map((field) => field.type))}`])],
    measures: [
      ...measuresOf(record, module),
      ...(record.kind === "union" && required.length > 0 ? [`required: ${literal(required)}`] : []),
    ],
    parameters: fields.map((field, i) => code`${locals[i]}: ${field.inputType}`),
    reads: record.fields.map(({ value, offset }) =>
      readOf(value, offset ? `at + ${offset}` : "at", module),
    ),
  });
}
