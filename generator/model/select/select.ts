import { basename } from "node:path";
import type { Scanned } from "../../parse/scan.js";
import type { SourceFile } from "../../parse/tokens.js";
import type { FunctionOf, Span } from "../declare/c-type.js";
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
import { choose } from "./choose.js";
import type { ConstantValue } from "./constants.js";
import { defined, Exporter } from "./export.js";
import { nameDefinitions, type Definition } from "./names.js";
import { Notes } from "./notes.js";
import { OPAQUE, reach } from "./reach.js";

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
  const used = [...choice.entities.map(({ entity }) => entity), ...choice.borrowed].map(
    ({ type }) => type,
  );
  const depths = reach(choice.definitions, used, isOwn);
  const needed = [...scope.definitions].filter((def) => depths.has(def));
  const names = nameDefinitions(needed);
  const exporter = new Exporter(names);
  const notes = new Notes(({ file }) => request.comments !== false && own.has(file));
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
      notes.add(`record:${name}`, def.span);
      for (const member of def.layout?.members ?? [])
        if (member.name) notes.add(`field:${name}.${member.name}`, member.span, def.span);
    } else if (def.underlying) {
      const enumerators = def.enumerators.filter((item) => !choice.isExcluded(item.name));
      if (enumerators.length === 0 && roots.has(def) && name.startsWith("(")) continue;
      enums.push(exporter.enum({ ...def, enumerators }, headerOf(def.span), name));
      notes.add(`enum:${name}`, def.span);
      for (const item of enumerators) notes.add(`enumerator:${item.name}`, item.span, def.span);
    }
  }

  const constants = choice.constants.map(({ name, span, outcome }) => {
    notes.add(`constant:${name}`, span);
    return { name, header: headerOf(span), ...(outcome as ConstantValue) };
  });

  const symbol = (
    { name, linkName = scanned.renamed.get(name) }: Entity,
    header?: string,
  ): Pick<FunctionDecl, "name" | "header" | "linkName"> =>
    defined({ name, header, linkName: linkName === name ? undefined : linkName });
  const functions: FunctionDecl[] = [];
  const variables: VariableDecl[] = [];
  for (const { entity, span } of choice.entities) {
    const { name, type } = entity;
    if (type.kind === "function")
      functions.push({ ...symbol(entity, headerOf(span)), ...exporter.signature(type) });
    else variables.push({ ...symbol(entity, headerOf(span)), type: exporter.type(type) });
    notes.add(`${type.kind === "function" ? "function" : "variable"}:${name}`, span);
  }
  const borrowed = choice.borrowed.map((entity) => ({
    ...symbol(entity),
    ...exporter.signature(entity.type as FunctionOf),
  }));

  const model = defined<AbiModel>({
    format: 1,
    target: scope.target.name,
    records,
    enums,
    constants,
    functions,
    variables,
    borrowed: borrowed.length > 0 ? borrowed : undefined,
    skipped,
  });
  return { model, notes: { comments: notes.comments, locations: notes.locations } };
}
