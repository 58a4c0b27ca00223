import type { AbiModel, Alias, FunctionDecl } from "../../model/types.js";
import { arrow } from "../words.js";
import type { Cause } from "./cause.js";

const namesIn = (...lists: (readonly { readonly name: string }[] | undefined)[]): Set<string> =>
  new Set(lists.flatMap((list) => list?.map(({ name }) => name) ?? []));

const symbolsIn = (model: AbiModel): Set<string> =>
  namesIn(model.functions, model.borrowed, model.variables);

/**
 * `old` as today's reader would have given it. Earlier releases listed aliases only as skipped and kept no
 * hints or soname, and to know more of one header is no drift. Hints never are, since they change no call.
 */
export function caughtUp(old: AbiModel, next: AbiModel): AbiModel {
  const [skipped, symbols] = [namesIn(old.skipped), symbolsIn(old)];
  for (const { name } of old.aliases ?? []) skipped.delete(name);
  const known = (next.aliases ?? []).filter(({ name, of }) => skipped.has(name) && symbols.has(of));
  const later = new Map(
    [...next.functions, ...(next.borrowed ?? [])].map((decl) => [decl.name, decl]),
  );
  const reasons = new Map(next.skipped.map((each) => [each.name, each]));
  const withHints = (decl: FunctionDecl): FunctionDecl => ({
    ...decl,
    params: decl.params.map((param, index) =>
      param.type.kind === "pointer" && later.get(decl.name)?.params[index]?.nonnull
        ? { ...param, nonnull: true }
        : param,
    ),
  });
  return {
    ...old,
    functions: old.functions.map(withHints),
    borrowed: old.borrowed?.map(withHints),
    aliases: known.length > 0 ? [...(old.aliases ?? []), ...known] : old.aliases,
    deprecated: old.deprecated ?? next.deprecated,
    library: old.library ?? next.library,
    skipped: old.skipped.map((each) => reasons.get(each.name) ?? each),
  };
}

/** Aliases that came, went or now lead elsewhere. A change to what they lead to has its own finding. */
export function* aliasCauses(released: AbiModel, next: AbiModel): Generator<Cause> {
  if (!released.aliases && !next.aliases) return;
  const old = caughtUp(released, next);
  const [was, now] = [old, next].map(
    ({ aliases = [] }) => new Map(aliases.map((each) => [each.name, each])),
  );
  const [oldSymbols, symbols] = [old, next].map(symbolsIn);
  const variables = namesIn(old.variables, next.variables);
  const kindOf = ({ of }: Alias): "variable" | "function" =>
    variables.has(of) ? "variable" : "function";
  for (const alias of was.values()) {
    const { name, of } = alias;
    const kind = kindOf(alias);
    const target = now.get(name)?.of ?? (symbols.has(name) ? name : undefined);
    const key = `${kind}:${name}` as const;
    if (target === undefined && symbols.has(of))
      yield { rule: `${kind}-removed`, key, message: `no longer another name for ${of}`, old: of };
    else if (target !== undefined && target !== of)
      yield {
        rule: "link-name-changed",
        key,
        message: `symbol ${arrow(of, target)}`,
        old: of,
        new: target,
      };
  }
  for (const alias of now.values()) {
    const { name, of } = alias;
    const kind = kindOf(alias);
    if (!was.has(name) && !oldSymbols.has(name) && oldSymbols.has(of))
      yield {
        rule: `${kind}-added`,
        key: `${kind}:${name}`,
        message: `another name for ${of}`,
        new: of,
      };
  }
}
