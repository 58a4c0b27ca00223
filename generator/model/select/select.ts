import { basename } from "node:path";
import { SHIM_PREFIX } from "../../../runtime/loading/shim-prefix.js";
import type { Scanned } from "../../parse/scan.js";
import type { SourceFile } from "../../parse/tokens.js";
import type { FunctionOf, Span, Type } from "../declare/c-type.js";
import type { Entity, Scope } from "../declare/scope.js";
import type {
  AbiModel,
  EnumDecl,
  FunctionDecl,
  HeaderRequest,
  RecordDecl,
  SourceNotes,
  VariableDecl,
} from "../types.js";
import { choose, type Choice } from "./choose.js";
import type { ConstantValue } from "./constants.js";
import { defined, Exporter } from "./export.js";
import { nameDefinitions, type Definition } from "./names.js";
import { Notes } from "./notes.js";
import { OPAQUE, reach } from "./reach.js";

const some = <T>(list: readonly T[]): readonly T[] | undefined =>
  list.length > 0 ? list : undefined;

function listed(names: readonly string[]): string {
  const rest = names.length - 4;
  return rest > 1 ? `${names.slice(0, 4).join(", ")} and ${rest} more` : names.join(", ");
}

function warningsOf({ masked, shimmable }: Choice): string[] {
  return [
    masked.length > 0 &&
      `C would use a macro of the same name, where the binding calls the function: ${listed(masked)}. To call a macro, give its prototype in a config's shim.macros`,
    shimmable.length > 0 && `--shim would bind what has no symbol: ${listed(shimmable)}`,
  ].filter((warning) => warning !== false);
}

/** A callback that travels through `...` or `void *` has a typedef that no declaration uses. */
function functionTypedefs(
  names: readonly string[] = [],
  scope: Scope,
): { name: string; type: Type }[] {
  return [...new Set(names)].flatMap((name) => {
    const type = scope.typedefs.get(name);
    return type && (type.kind === "pointer" ? type.to : type).kind === "function"
      ? { name, type }
      : [];
  });
}

/** Builds the model of the library's own declarations, with the types that they need. */
export function selectModel(
  scope: Scope,
  scanned: Scanned,
  own: ReadonlySet<SourceFile>,
  request: HeaderRequest,
): { model: AbiModel; notes: SourceNotes } {
  const choice = choose(scope, scanned, own, request);
  const isOwn = ({ span }: Definition): boolean => own.has(span.file);
  const headerOf = ({ file }: Span): string | undefined =>
    own.has(file) ? basename(file.path) : undefined;
  const functionTypes = functionTypedefs(request.borrow, scope);
  const used = [...choice.symbols, ...choice.borrowed, ...functionTypes].map(({ type }) => type);
  const depths = reach(choice.definitions, used, isOwn);
  const needed = [...scope.definitions].filter((def) => depths.has(def));
  const names = nameDefinitions(needed);
  const exporter = new Exporter(names);
  const notes = new Notes(({ file }) => request.comments !== false && own.has(file), scope.target);
  const skipped = [...choice.skipped];

  const records: RecordDecl[] = [];
  const enums: EnumDecl[] = [];
  const roots = new Set(choice.definitions);
  for (const def of needed) {
    const name = names.get(def)!;
    if (def.kind !== "enum") {
      const withLayout = depths.get(def) !== OPAQUE;
      records.push(exporter.record(def, headerOf(def.span), withLayout));
      if (def.fault && withLayout)
        skipped.push({ name, reason: `it has no layout here: ${def.fault}` });
      notes.add("record", name, def);
      for (const member of def.layout?.members ?? [])
        if (member.name) notes.add("field", `${name}.${member.name}`, member, def.span);
    } else if (def.underlying) {
      const enumerators = def.enumerators.filter((item) => !choice.isExcluded(item.name));
      if (enumerators.length === 0 && roots.has(def) && name.startsWith("(")) continue;
      enums.push(exporter.enum({ ...def, enumerators }, headerOf(def.span), name));
      notes.add("enum", name, def);
      for (const item of enumerators) notes.add("enumerator", item.name, item, def.span);
    }
  }

  const constants = choice.constants.map(({ name, span, outcome }) => {
    notes.add("constant", name, { span });
    return { name, header: headerOf(span), ...(outcome as ConstantValue) };
  });

  const symbolOf = ({ name, linkName }: Entity): string =>
    linkName ?? scanned.renamed.get(name) ?? name;
  const linked = (name: string, symbol: string): Pick<FunctionDecl, "name" | "linkName"> =>
    symbol === name ? { name } : { name, linkName: symbol };
  const functions: FunctionDecl[] = [];
  const variables: VariableDecl[] = [];
  for (const { name, span, type, entity, shim } of choice.symbols) {
    const head = defined({
      ...linked(name, shim ? SHIM_PREFIX + name : symbolOf(entity!)),
      header: headerOf(span),
      renamedTo: entity?.name === name ? undefined : entity?.name,
      shim,
    });
    const kind = type.kind === "function" ? "function" : "variable";
    notes.add(kind, name, { span, modifiers: entity?.modifiers });
    if (type.kind === "function") {
      functions.push({ ...head, ...exporter.prototype(type) } as FunctionDecl);
      type.params.forEach((param, i) =>
        notes.addAttributes(`parameter:${name}.#${i + 1}`, param.modifiers),
      );
    } else variables.push({ ...head, type: exporter.type(type) } as VariableDecl);
  }
  const borrowed = choice.borrowed.map((entity) => ({
    ...linked(entity.name, symbolOf(entity)),
    ...exporter.prototype(entity.type as FunctionOf),
  }));
  const aliases = choice.aliases.map(({ name, span, names }) => {
    notes.add(names.type.kind === "function" ? "function" : "variable", name, { span });
    return { name, header: headerOf(span), of: names.name };
  });

  const model = defined<AbiModel>({
    format: 1,
    target: scope.target.name,
    records,
    enums,
    constants,
    functions,
    variables,
    borrowed: some(borrowed),
    functionTypes: some(
      functionTypes.map(({ name, type }) => ({ name, type: exporter.type(type) })),
    ),
    aliases: some(aliases),
    deprecated: some(notes.deprecated),
    skipped,
  });
  const { comments, locations, attributes } = notes;
  return { model, notes: { comments, locations, attributes, warnings: warningsOf(choice) } };
}
