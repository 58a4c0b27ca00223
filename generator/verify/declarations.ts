import { spellType } from "../model/spell.js";
import type {
  AbiModel,
  CType,
  EnumDecl,
  Field,
  FunctionDecl,
  RecordDecl,
  VariableDecl,
} from "../model/types.js";
import { equalsInteger, holds, measures, sameType } from "./conditions.js";
import type { Check } from "./probe.js";
import type { TypeNames } from "./type-names.js";

function bitRange(bytes: Buffer): string {
  const bits: number[] = [];
  bytes.forEach((byte, index) => {
    for (let bit = 0; byte >> bit; bit++) if ((byte >> bit) & 1) bits.push(8 * index + bit);
  });
  return `${bits.length} bits from bit ${bits[0]}`;
}

function fieldChecks(
  { name, type, offset, bitOffset, bitWidth }: Field,
  record: RecordDecl,
  self: string,
  names: TypeNames,
): Check[] {
  const subject = record.name;
  if (offset !== undefined) {
    return [
      measures(subject, `the offset of ${name}`, `__builtin_offsetof(${self}, ${name})`, offset),
      ...typeChecks(subject, `${name} has type`, `((${self} *)0)->${name}`, type, names),
    ];
  }
  // C has no offsetof for bits, so the compiler sets them and we look.
  const range = `${bitWidth} bits from bit ${bitOffset}`;
  const signed = "signed" in type && type.signed;
  const isSigned = `(__typeof__((0, ((${self} *)0)->${name})))-1 < 0`;
  return [
    {
      subject,
      claim: `${name} is ${range}`,
      type: self,
      initializer: `{ .${name} = -1 }`,
      accepts: (bytes) => bitRange(bytes) === range,
      describe: bitRange,
    },
    holds(
      subject,
      `${name} is ${signed ? "signed" : "unsigned"}`,
      `(${isSigned}) == ${Number(signed)}`,
    ),
  ];
}

/** `expression` has `type`, and each scalar in it has the size and sign that the model gives. */
function typeChecks(
  subject: string,
  what: string,
  expression: string,
  type: CType,
  names: TypeNames,
): Check[] {
  const spelled = names.spell(type);
  return spelled
    ? [
        holds(
          subject,
          `${what} ${spellType(type)}`,
          [sameType(`__typeof__(${expression})`, spelled), ...names.facts(type)].join(" && "),
        ),
      ]
    : [];
}

export function recordChecks(record: RecordDecl, names: TypeNames): Check[] {
  const self = names.of("record", record.name);
  if (!self || record.size === undefined) return [];
  return [
    measures(record.name, "its size", `sizeof(${self})`, record.size),
    measures(record.name, "its alignment", `__alignof__(${self})`, record.align!),
    ...record.fields.flatMap((field) => fieldChecks(field, record, self, names)),
  ];
}

export function enumChecks(
  { name, size, signed, enumerators }: EnumDecl,
  names: TypeNames,
): Check[] {
  const self = names.of("enum", name);
  const values = enumerators.map((item) =>
    holds(name, `${item.name} is ${item.value}`, equalsInteger(item.name, item.value)),
  );
  if (!self) return values;
  return [
    measures(name, "its size", `sizeof(${self})`, size),
    holds(
      name,
      `it is ${signed ? "signed" : "unsigned"}`,
      `((${self})-1 < 0) == ${Number(signed)}`,
    ),
    ...values,
  ];
}

export function symbolChecks(decl: FunctionDecl | VariableDecl, names: TypeNames): Check[] {
  // A macro has no declaration to compare with.
  if (decl.shim && decl.shim !== "function") return [];
  const type: CType = "type" in decl ? decl.type : { ...decl, kind: "function" };
  return typeChecks(decl.name, "it has type", decl.renamedTo ?? decl.name, type, names);
}

/** Every name that the checks after the constants use, which a macro might hide. */
export function declaredNames({
  records,
  enums,
  functions,
  variables,
  borrowed = [],
}: AbiModel): Set<string> {
  const named = [
    ...records.flatMap((record) => record.fields),
    ...enums.flatMap((decl) => decl.enumerators),
    ...functions,
    ...variables,
    ...borrowed,
  ];
  const spelled = [...records, ...enums].flatMap(
    ({ spelling }) => spelling?.split(" ").at(-1) ?? [],
  );
  return new Set(
    [...named.map(({ name }) => name), ...spelled].filter((name) => name !== "defined"),
  );
}
