import { intType } from "./declare/basic-types.js";
import { findRecord, sizeOf } from "./measure.js";
import { TARGETS } from "./targets.js";
import type { AbiModel, CType, Field, RecordDecl } from "./types.js";

/** `type` and every type that it is built from. */
export function* partsOf(type: CType): Generator<CType> {
  const pending = [type];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    if (next.kind === "pointer") pending.push(next.to);
    else if (next.kind === "array") pending.push(next.of);
    else if (next.kind === "function")
      pending.push(next.returns, ...next.params.map((param) => param.type));
  }
}

const elementOf = (type: CType): CType => (type.kind === "array" ? elementOf(type.of) : type);

function* repeats(what: string, items: readonly { name: string }[]): Generator<string> {
  const seen = new Set<string>();
  for (const { name } of items) {
    if (seen.has(name)) yield `${what} ${name} is listed twice`;
    seen.add(name);
  }
}

function* references(model: AbiModel): Generator<string> {
  const enums = new Map(model.enums.map((decl) => [decl.name, decl]));
  const uses: { name: string; type: CType }[] = [
    ...model.records.flatMap(({ name, fields }) => fields.map(({ type }) => ({ name, type }))),
    ...[...model.functions, ...(model.borrowed ?? [])].map((decl) => ({
      name: decl.name,
      type: { ...decl, kind: "function" as const },
    })),
    ...model.variables,
    ...(model.functionTypes ?? []),
  ];
  for (const { name, type } of uses) {
    for (const part of partsOf(type)) {
      if (part.kind === "record" && !findRecord(part.name, model))
        yield `${name} uses the record ${part.name}, which is not listed`;
      if (part.kind === "enum") {
        const decl = enums.get(part.name);
        if (!decl) yield `${name} uses the enum ${part.name}, which is not listed`;
        else if (decl.size !== part.size || decl.signed !== part.signed)
          yield `${name} disagrees with the enum ${part.name} about its size or sign`;
      }
      if (part.kind === "int") {
        const { size, signed } = intType(part.name, TARGETS[model.target]);
        if (part.size !== size || part.signed !== signed)
          yield `${name} has a wrong type: ${part.name} is ${size} bytes and ${signed ? "signed" : "unsigned"} on ${model.target}`;
      }
    }
  }
}

function fieldFault(
  { type, offset, bitOffset, bitWidth }: Field,
  size: number,
  model: AbiModel,
): string | undefined {
  const element = elementOf(type);
  if (element.kind === "void" || element.kind === "function")
    return `cannot be of type ${element.kind}`;
  if (element.kind === "record" && findRecord(element.name, model)?.size === undefined)
    return `holds the incomplete record ${element.name}`;
  if (offset !== undefined && bitOffset === undefined && bitWidth === undefined) {
    return offset + sizeOf(type, model) > size ? "ends after its record" : undefined;
  }
  if (offset !== undefined || bitOffset === undefined || bitWidth === undefined)
    return "needs either offset, or bitOffset and bitWidth";
  if (!["int", "bool", "enum"].includes(type.kind)) return "is a bitfield but not an integer";
  if (bitWidth > 8 * sizeOf(type, model)) return "is wider than its type";
  return bitOffset + bitWidth > 8 * size ? "ends after its record" : undefined;
}

function* layout({ name, size, align, fields }: RecordDecl, model: AbiModel): Generator<string> {
  if ((size === undefined) !== (align === undefined))
    yield `${name} needs both size and align, or neither`;
  if (size === undefined && fields.length > 0) yield `${name} has fields but no size`;
  yield* repeats(`in ${name}, the field`, fields);
  for (const field of fields) {
    const fault = fieldFault(field, size ?? 0, model);
    if (fault) yield `${name}.${field.name} ${fault}`;
  }
}

/** Peels off records whose members are all peeled. What remains is in a cycle or holds one. */
function* cycles(model: AbiModel): Generator<string> {
  const waiting = new Map<string, number>();
  const holders = new Map<string, string[]>(model.records.map(({ name }) => [name, []]));
  for (const { name, fields } of model.records) {
    const held = fields.map(({ type }) => elementOf(type)).filter((type) => type.kind === "record");
    waiting.set(name, held.length);
    for (const type of held) holders.get(type.name)?.push(name);
  }
  const ready = [...waiting.keys()].filter((name) => waiting.get(name) === 0);
  for (const name of ready) {
    waiting.delete(name);
    for (const holder of holders.get(name)!) {
      waiting.set(holder, waiting.get(holder)! - 1);
      if (waiting.get(holder) === 0) ready.push(holder);
    }
  }
  if (waiting.size > 0)
    yield `records hold themselves by value, among ${[...waiting.keys()].slice(0, 5).join(", ")}`;
}

function* values({ enums, constants }: AbiModel): Generator<string> {
  const integers = [
    ...enums.flatMap((type) => type.enumerators.map((item) => ({ ...item, type }))),
    ...constants.filter((constant) => constant.kind === "int"),
  ];
  for (const { name, value, type } of integers) {
    const wrapped = (type.signed ? BigInt.asIntN : BigInt.asUintN)(8 * type.size, BigInt(value));
    if (wrapped !== BigInt(value)) yield `${name} is ${value}, which its type cannot hold`;
  }
}

function* aliases({
  aliases = [],
  functions,
  borrowed = [],
  variables,
}: AbiModel): Generator<string> {
  const symbols = new Set([...functions, ...borrowed, ...variables].map(({ name }) => name));
  for (const { name, of } of aliases) {
    if (!symbols.has(of)) yield `${name} is another name for ${of}, which is not listed`;
  }
}

/** The ways in which a well-shaped model contradicts itself. */
export function* inconsistencies(model: AbiModel): Generator<string> {
  yield* repeats("the record", model.records);
  yield* repeats("the enum", model.enums);
  yield* repeats(
    "the enumerator",
    model.enums.flatMap((decl) => decl.enumerators),
  );
  yield* repeats("the constant", model.constants);
  yield* repeats("the symbol", [...model.functions, ...model.variables, ...(model.aliases ?? [])]);
  yield* aliases(model);
  yield* references(model);
  yield* cycles(model);
  for (const record of model.records) yield* layout(record, model);
  yield* values(model);
}
