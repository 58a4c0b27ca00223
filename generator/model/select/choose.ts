import type { Scanned } from "../../parse/scan.js";
import type { SourceFile } from "../../parse/tokens.js";
import type { Span } from "../declare/c-type.js";
import type { Entity, Scope } from "../declare/scope.js";
import type { HeaderRequest, Skipped } from "../types.js";
import { macroCandidates, staticCandidate, type Candidate } from "./constants.js";
import { aliasOf, type Definition } from "./names.js";
import { matcher } from "./own-files.js";

/** The declarations to bind, before the types that they need are added. */
export interface Choice {
  readonly definitions: readonly Definition[];
  readonly constants: readonly Candidate[];
  readonly entities: readonly { readonly entity: Entity; readonly span: Span }[];
  readonly borrowed: readonly Entity[];
  readonly skipped: readonly Skipped[];
  isExcluded(name: string): boolean;
}

function obstacleOf({ isStatic, isInline, obstacle }: Entity): string | undefined {
  if (isStatic) return `static ${isInline ? "inline " : ""}function, which has no symbol`;
  return isInline ? "inline function, which may have no symbol" : obstacle;
}

/** Whether a type is a declaration in its own right, and not only part of another. */
function standsAlone(def: Definition): boolean {
  return def.kind === "enum"
    ? def.underlying !== undefined
    : !!(def.tag ?? aliasOf(def) ?? (def.site && !def.site.owner));
}

/** Sorts the library's own declarations into bound, skipped and excluded. */
export function choose(
  scope: Scope,
  { macros }: Scanned,
  own: ReadonlySet<SourceFile>,
  request: HeaderRequest,
): Choice {
  const isExcluded = matcher(request.exclude ?? []);
  const skipped = new Map<string, string>();
  const failed = new Map(
    scope.failures.flatMap((failure) => failure.names.map((name) => [name, failure] as const)),
  );
  for (const [name, { span, reason }] of failed) {
    if (
      (own.has(span.file) || scope.entities.get(name)?.spans.some(({ file }) => own.has(file))) &&
      !isExcluded(name)
    )
      skipped.set(name, reason);
  }

  const definitions = [...scope.definitions].filter((def) => {
    const names = [def.tag, aliasOf(def)?.name].filter((name) => name !== undefined);
    return own.has(def.span.file) && standsAlone(def) && !names.some(isExcluded);
  });

  const entities: Choice["entities"][number][] = [];
  const statics: Candidate[] = [];
  for (const name of [...scope.entities.keys()]) {
    const entity = scope.entity(name)!;
    const span = entity.spans.find(({ file }) => own.has(file));
    if (!span || isExcluded(name) || failed.has(name)) continue;
    const obstacle = obstacleOf(entity);
    if (entity.isStatic && entity.type.kind !== "function")
      statics.push(staticCandidate(entity, span, scope));
    else if (obstacle) skipped.set(name, obstacle);
    else entities.push({ entity, span });
  }

  const chosen = [...macros.values()].filter(
    ({ name, file, guard }) => own.has(file) && !guard && !isExcluded(name),
  );
  const fromMacros = macroCandidates(chosen, macros, scope);
  // A macro hides a variable of its name.
  const isHidden = (name: string): boolean =>
    macros.has(name) && macros.get(name)!.params === undefined;
  const candidates = [...fromMacros, ...statics.filter(({ name }) => !isHidden(name))];
  const constants = candidates.filter(({ outcome }) => typeof outcome !== "string");
  const bound = new Set([
    ...entities.map(({ entity }) => entity.name),
    ...constants.map(({ name }) => name),
  ]);
  for (const { name, outcome } of candidates) {
    if (typeof outcome === "string" && !bound.has(name) && !skipped.has(name))
      skipped.set(name, outcome);
  }

  const borrowed = [...new Set(request.borrow)].flatMap((name) => {
    const entity = scope.entity(name);
    return entity?.type.kind === "function" && !obstacleOf(entity) && !bound.has(name)
      ? [entity]
      : [];
  });
  return {
    definitions,
    constants,
    entities,
    borrowed,
    skipped: [...skipped].map(([name, reason]) => ({ name, reason })),
    isExcluded,
  };
}
