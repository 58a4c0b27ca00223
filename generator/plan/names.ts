import { memo } from "../memo.js";
import type { Declaration, FunctionDecl } from "../model/types.js";
import { NameScope, type Claim, type Renamed } from "./name-scope.js";
import {
  asIdentifier,
  camelCase,
  globals,
  kebabCase,
  keywords,
  pascalCase,
  withoutPrefix,
  withoutSuffix,
} from "../text/spelling.js";
import type { Plan } from "./types.js";
import { isBareEnum } from "./values.js";

/** The kinds of thing that have a name at the top of a module. */
export type SymbolKind =
  | "function"
  | "record"
  | "enum"
  | "handle"
  | "constant"
  | "variable"
  | "functionType"
  /** A record's plain object type (a buffer's generic type), and its tuple type. */
  | "init"
  | "tuple";

/** A name, and the file that declares it. */
export interface Named {
  readonly name: string;
  readonly file: string;
}

/** A function, or a type of function. */
interface Parameterised {
  readonly name: string;
  readonly params: readonly { readonly name?: string }[];
}

/** The TypeScript name of everything in a plan. */
export interface Names {
  symbol(kind: SymbolKind, cName: string): Named;
  field(record: string, cName: string): string;
  enumerator(cName: string): string;
  /** The names that a function's parameters would like; its wrapper settles clashes. */
  parametersOf(decl: Parameterised): readonly string[];
  /** The file for a declaration, without its extension. */
  fileOf(decl: Pick<Declaration, "header">): string;
  /** Whether a name is taken at the top of a module. */
  isTaken(name: string): boolean;
  /** Whether some wrapper's parameter may have this name. */
  isParameter(name: string): boolean;
  /** Whether some parameter or field may have this name. */
  isMember(name: string): boolean;
  readonly errorClass: string;
  readonly renamed: readonly Renamed[];
}

/** What generated modules themselves declare or import. */
export const OWN_NAMES: ReadonlySet<string> = new Set([
  "rt",
  "helpers",
  "library",
  "failure",
  "createPool",
  "Pooled",
  "enumName",
]);
const TYPE_KINDS: ReadonlySet<SymbolKind> = new Set(["handle", "record", "enum", "functionType"]);
const OWN_FILES = new Set(["index", "library", "pool", "raw", "external"]);

/** Enumerators of an enum with no name, less those that a macro hides. */
export function bareEnumerators({
  model,
}: Plan): (Declaration & { value: string; big: boolean })[] {
  const macros = new Set(model.constants.map(({ name }) => name));
  return model.enums
    .filter(isBareEnum)
    .flatMap(({ enumerators, header, size }) =>
      enumerators.map((member) => ({ ...member, header, big: size > 4 })),
    )
    .filter(({ name }) => !macros.has(name));
}

function nameFiles(declarations: readonly Declaration[]): Map<string, string> {
  const headers = [...new Set(declarations.flatMap(({ header }) => header ?? []))].sort();
  const scope = new NameScope((name) => OWN_FILES.has(name));
  return new Map(
    headers.map((header) => [
      header,
      scope.fresh(kebabCase(header.replace(/\.\w+$/, "")) || "header"),
    ]),
  );
}

/** Whether a shim adds a function that is neither declared with a symbol nor named in the config. */
const isExtra = ({ shim, renamedTo }: FunctionDecl): boolean =>
  shim !== undefined && shim !== "macro" && renamedTo === undefined;

/** The one pass that names things. */
export function nameAll(plan: Plan): Names {
  const { model, config } = plan;
  const { prefixes, suffixes, rename = {} } = config.naming ?? {};
  const chosen = (key: string): string | undefined =>
    Object.hasOwn(rename, key) ? rename[key] : undefined;
  const errorClass = `${pascalCase(config.name)}Error`;
  const renamed: Renamed[] = [];

  const value = (name: string): string => camelCase(withoutPrefix(name, prefixes));
  const type = (name: string): string => pascalCase(withoutPrefix(name, prefixes));
  const functions = [...plan.calls.values()].map((call) => call.decl);
  const variables = plan.variables.map((variable) => variable.decl);
  const groups: [SymbolKind, readonly Declaration[], (name: string) => string][] = [
    [
      "handle",
      [...plan.handles.keys()].map((name) => ({
        name,
        header: plan.handles.get(name)!.header,
      })),
      asIdentifier,
    ],
    ["function", functions.filter((decl) => !isExtra(decl)), value],
    ["record", [...plan.records.values()].map((record) => record.decl), type],
    ["enum", model.enums.filter((decl) => !isBareEnum(decl)), type],
    ["variable", variables.filter(({ shim }) => !shim), value],
    ["constant", [...model.constants, ...bareEnumerators(plan)], asIdentifier],
    // What a shim adds unasked displaces nothing that the binding has without it.
    ["variable", variables.filter(({ shim }) => shim), asIdentifier],
    ["function", functions.filter(isExtra), value],
  ];
  // The capital keeps a type apart from every local variable, and from TypeScript's own types.
  const cased = (kind: SymbolKind, name: string): string =>
    TYPE_KINDS.has(kind) ? name.replace(/^[a-z]/, (first) => first.toUpperCase()) : name;
  const entries = groups.flatMap(([kind, decls, spell], rank) =>
    decls.map((decl) => ({
      kind,
      decl,
      rank,
      cName: decl.name,
      wanted: cased(kind, chosen(decl.name) ?? spell(decl.name)),
      fallback: cased(kind, decl.name),
    })),
  );
  const files = nameFiles(entries.map((entry) => entry.decl));
  const fileOf = ({ header }: Pick<Declaration, "header">): string =>
    files.get(header ?? "") ?? "external";

  const top = new NameScope(
    (name) => keywords.has(name) || globals.has(name) || OWN_NAMES.has(name) || name === errorClass,
  );
  const symbols = new Map<string, Named>();
  top.assign(entries).forEach((name, i) =>
    symbols.set(`${entries[i].kind}:${entries[i].cName}`, {
      name,
      file: fileOf(entries[i].decl),
    }),
  );
  for (const cName of [...plan.records.keys()].sort()) {
    const { name, file } = symbols.get(`record:${cName}`)!;
    symbols.set(`init:${cName}`, {
      name: top.fresh(`${name}${plan.records.get(cName)!.kind === "buffer" ? "Of" : "Init"}`),
      file,
    });
    symbols.set(`tuple:${cName}`, { name: top.fresh(`${name}Tuple`), file });
  }

  // These come last, so that none takes a name from anything else.
  for (const decl of [...plan.functionTypes.values()].sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const place = decl.name.replace(/\.return$/, ".result").replace(/\.#?/g, "_");
    const name = top.fresh(cased("functionType", chosen(decl.name) ?? type(place)));
    symbols.set(`functionType:${decl.name}`, { name, file: fileOf(decl) });
  }

  const members = new Map<string, string>();
  const nameMembers = (owner: string, keyOf: (cName: string) => string, claims: Claim[]): void => {
    const scope = new NameScope((name) => name in Object.prototype);
    scope.assign(claims).forEach((name, i) => members.set(keyOf(claims[i].cName), name));
    renamed.push(...scope.renamed.map((entry) => ({ ...entry, cName: `${owner}.${entry.cName}` })));
  };
  const member = (owner: string, cName: string): string =>
    chosen(`${owner}.${cName}`) ??
    chosen(`*.${cName}`) ??
    camelCase(withoutSuffix(cName, suffixes));
  for (const [owner, { decl }] of plan.records) {
    nameMembers(
      owner,
      (cName) => `${owner}.${cName}`,
      decl.fields.map(({ name }) => ({ cName: name, wanted: member(owner, name) })),
    );
  }
  const fieldNames = new Set(members.values());
  for (const decl of model.enums) {
    nameMembers(
      decl.name,
      String,
      decl.enumerators.map(({ name }) => ({ cName: name, wanted: chosen(name) ?? value(name) })),
    );
  }

  const parametersOf = memo((decl: Parameterised) =>
    decl.params.map(
      ({ name }, i) =>
        chosen(`${decl.name}.#${i + 1}`) ??
        (name === undefined ? `arg${i + 1}` : member(decl.name, name)),
    ),
  );
  const parameters = new Set<string | undefined>();
  for (const { decl } of [...plan.calls.values(), ...plan.entries.values()])
    parametersOf(decl).forEach((name, i) => parameters.add(decl.params[i].name).add(name));

  return {
    symbol: (kind, cName) => symbols.get(`${kind}:${cName}`)!,
    field: (record, cName) => members.get(`${record}.${cName}`) ?? member(record, cName),
    enumerator: (cName) => members.get(cName)!,
    parametersOf,
    fileOf,
    isTaken: (name) => top.has(name),
    isParameter: (name) => parameters.has(name),
    isMember: (name) => parameters.has(name) || fieldNames.has(name),
    errorClass,
    renamed: [...top.renamed, ...renamed],
  };
}
