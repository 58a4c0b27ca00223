import type { Macro, Scanned } from "../../parse/scan.js";
import type { SourceFile } from "../../parse/tokens.js";
import type { Entity, Scope } from "../declare/scope.js";
import type { HeaderRequest, Skipped } from "../types.js";
import { macroCandidates, staticCandidate, type Candidate } from "./constants.js";
import { aliasOf, type Definition } from "./names.js";
import { matcher } from "./own-files.js";
import { computedMacro, declaredMacros } from "./shimmed.js";
import { bindEntity, followMacro, obstacleOf, type Bound } from "./symbols.js";

/** The declarations to bind, before the types that they need are added. */
export interface Choice {
  readonly definitions: readonly Definition[];
  readonly constants: readonly Candidate[];
  readonly symbols: readonly Bound[];
  readonly borrowed: readonly Entity[];
  readonly aliases: readonly (Candidate & { readonly names: Entity })[];
  readonly skipped: readonly Skipped[];
  /** Functions that are bound, though C would use a macro of the same name. */
  readonly masked: readonly string[];
  /** What is skipped now, and a shim would bind. */
  readonly shimmable: readonly string[];
  isExcluded(name: string): boolean;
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

  const declared = [...scope.entities.keys()].flatMap((name) => {
    const entity = scope.entity(name)!;
    const span = entity.spans.find(({ file }) => own.has(file));
    return span && !isExcluded(name) && !failed.has(name) ? [{ entity, span }] : [];
  });
  const declaredNames = new Set(declared.map(({ entity }) => entity.name));
  const isOwnMacro = ({ name, file, guard }: Macro): boolean =>
    own.has(file) && !guard && !isExcluded(name);
  // Another library's macro matters where it has the name of one of ours.
  const relevant = [...macros.values()].filter(
    (macro) => isOwnMacro(macro) || declaredNames.has(macro.name),
  );
  const read = new Map(macroCandidates(relevant, macros, scope).map((each) => [each.name, each]));

  const shim = request.shim !== undefined;
  const given = declaredMacros(request.shim?.macros ?? [], macros, scope);
  const symbols = new Map<string, Bound>();
  const statics: Candidate[] = [];
  const masked: string[] = [];
  const shimmable: string[] = [];
  for (const { entity, span } of declared) {
    const { name } = entity;
    const macro = macros.get(name);
    if (entity.isStatic && entity.type.kind !== "function") {
      // A macro hides a variable of its name.
      if (!macro || macro.params !== undefined) statics.push(staticCandidate(entity, span, scope));
      continue;
    }
    const follow = (withShim: boolean): Bound | string | undefined =>
      macro
        ? followMacro(entity, span, macro, read.get(name)!, withShim)
        : bindEntity(entity, span, withShim);
    const followed = follow(shim);
    const outcome = followed ?? bindEntity(entity, span, shim);
    if (typeof outcome !== "string") {
      symbols.set(name, outcome);
      if (!followed && !given.some((each) => each.name === name)) masked.push(name);
    } else {
      skipped.set(name, outcome);
      if (typeof follow(true) === "object") shimmable.push(name);
    }
  }
  for (const each of given) {
    symbols.set(each.name, each);
    skipped.delete(each.name);
  }

  const borrowed = [...new Set(request.borrow)].flatMap((name) => {
    const entity = scope.entity(name);
    return entity?.type.kind === "function" && !obstacleOf(entity) && !symbols.has(name)
      ? [entity]
      : [];
  });

  const candidates = [
    ...relevant.filter(isOwnMacro).map(({ name }) => read.get(name)!),
    ...statics,
  ];
  const constants = candidates.filter(({ outcome }) => typeof outcome !== "string");
  const aliases: Choice["aliases"][number][] = [];
  for (const candidate of candidates) {
    const { name, outcome, names } = candidate;
    if (typeof outcome !== "string" || symbols.has(name) || skipped.has(name)) continue;
    const computed = computedMacro(candidate, own, scope);
    if (
      names &&
      names.name !== name &&
      (symbols.get(names.name)?.entity === names || borrowed.includes(names))
    ) {
      aliases.push({ ...candidate, names });
      skipped.set(name, outcome);
    } else if (computed && shim) {
      symbols.set(name, computed);
    } else {
      skipped.set(name, outcome);
      if (computed) shimmable.push(name);
    }
  }

  return {
    definitions,
    constants,
    symbols: [...symbols.values()],
    borrowed,
    aliases,
    skipped: [...skipped].map(([name, reason]) => ({ name, reason })),
    masked,
    shimmable,
    isExcluded,
  };
}
