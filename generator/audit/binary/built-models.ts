import type { AbiModel, FunctionDecl, VariableDecl } from "../../model/types.js";
import { indexModel, type ModelIndex } from "../drift/model-index.js";
import type { Compared } from "../types.js";
import { BuiltTypes, Forms } from "./built-types.js";
import { childrenOf, dataMembers, isRecord, typeOf, type Bare } from "./entries.js";
import type { DebugInfo, Entry } from "./read-dwarf.js";

/** What a library was built with, in the terms of the headers' model. */
export interface Built {
  /** One model, or several where the library's files disagree with each other. */
  readonly models: readonly AbiModel[];
  /** How many of the model's declarations the debug information describes. */
  readonly described: Compared;
}

/** The top-level entries of the units in C or C++. Assemblers and other languages have other types. */
function topLevel(info: DebugInfo): Entry[] {
  return info.units.flatMap(({ root }) => {
    const language = root?.attributes.language;
    return language === undefined || /\bC(\b|\d)/.test(language) ? (root?.children ?? []) : [];
  });
}

/** The library's own definitions, by symbol. `-g1` names functions, but says nothing of their types. */
function definitions(entries: readonly Entry[], info: DebugInfo): Map<string, Entry> {
  const found = new Map<string, Entry>();
  for (const entry of entries) {
    if (entry.tag !== "subprogram" && entry.tag !== "variable") continue;
    const declared = info.follow(entry, "specification");
    const attributes = { ...declared?.attributes, ...entry.attributes };
    const symbol = attributes.linkage_name ?? attributes.name;
    const typed =
      attributes.type ?? attributes.prototyped ?? childrenOf(entry, "formal_parameter")[0];
    if (symbol === undefined || !attributes.external || entry.attributes.declaration || !typed)
      continue;
    // An offset means something only in the section of the entry that holds it.
    const { unit } = entry.attributes.type || !declared ? entry : declared;
    found.set(symbol.replace(/^\*/, ""), { ...entry, attributes, unit });
  }
  return found;
}

/** Whether most of the shorter list's names are in the other, as a private namesake's would not be. */
function resembles(entries: readonly Entry[], declared: readonly { name: string }[]): boolean {
  const names = new Set(declared.map(({ name }) => name));
  const built = entries.flatMap(({ attributes }) => attributes.name ?? []);
  return 2 * built.filter((name) => names.has(name)).length > Math.min(built.length, names.size);
}

/** Finds by name the types that reach the library as `void *` or `int`, and so in no signature. */
function noteNamedTypes(entries: readonly Entry[], types: BuiltTypes, model: ModelIndex): void {
  for (const entry of entries) {
    const { name = "" } = entry.attributes;
    const inner = entry.tag === "typedef" ? typeOf(entry, types.info) : undefined;
    const bare: Bare = inner
      ? {
          ...inner,
          typedefs: [name, ...inner.typedefs],
          alignment: ownAlignment(entry) ?? inner.alignment,
        }
      : { entry, typedefs: [], isConst: false, atomic: false, lost: false };
    if (isRecord(bare.entry)) {
      const decl = model.records.get(name);
      const sameKind = decl?.spelling?.includes(" ") === !inner;
      if (decl?.header && sameKind && resembles(dataMembers(bare.entry), decl.fields))
        types.noteRecord(bare, decl);
    } else if (entry.tag === "enumeration_type") {
      const items = childrenOf(entry, "enumerator");
      const known = items.map((item) => model.enumerators.get(item.attributes.name ?? ""));
      const decl = model.enums.get(known.find(Boolean)?.of ?? "");
      if (decl?.header && resembles(items, decl.enumerators)) types.noteEnum(entry, decl);
    }
  }
}

const ownAlignment = ({ attributes }: Entry): number | undefined =>
  Number(attributes.alignment) || undefined;

/** The model with all that the debug information describes put in the place of what was declared. */
export function builtModels(model: AbiModel, info: DebugInfo): Built {
  const index = indexModel(model);
  const types = new BuiltTypes(info, index);
  const entries = topLevel(info);
  const defined = definitions(entries, info);

  const functions = new Forms<FunctionDecl>();
  for (const decl of model.functions) {
    const entry = defined.get(decl.linkName ?? decl.name);
    if (entry?.tag === "subprogram") functions.add({ ...decl, ...types.signature(entry, decl) });
  }
  const variables = new Forms<VariableDecl>();
  for (const decl of model.variables) {
    const entry = defined.get(decl.linkName ?? decl.name);
    if (entry?.tag !== "variable") continue;
    const type = types.of(entry, decl.type);
    variables.add({ ...decl, type: types.isReadOnly(entry) ? { ...type, const: true } : type });
  }
  types.finish();
  noteNamedTypes(entries, types, index);
  types.finish();

  const { records, enums } = types;
  const rounds = [...records.values(), ...enums.values()].reduce(
    (most, { size }) => Math.max(most, size),
    1,
  );
  const models = Array.from({ length: rounds }, (_, round) => ({
    ...model,
    records: replaced(model.records, records, round),
    enums: replaced(model.enums, enums, round),
    functions: replaced(model.functions, functions, round),
    variables: replaced(model.variables, variables, round),
  }));
  const among = (
    declared: readonly { name: string }[],
    forms: ReadonlyMap<string, unknown>,
  ): number => declared.filter(({ name }) => forms.has(name)).length;
  const described = {
    functions: functions.size,
    variables: variables.size,
    records: among(model.records, records),
    enums: among(model.enums, enums),
    constants: 0,
  };
  return { models, described };
}

function replaced<T extends { readonly name: string }>(
  declared: readonly T[],
  forms: Forms<T>,
  round: number,
): T[] {
  const all = new Map(declared.map((decl) => [decl.name, decl]));
  for (const [name, ofName] of forms) all.set(name, [...ofName.values()][round % ofName.size]);
  return [...all.values()];
}
