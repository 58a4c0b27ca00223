import type { BindingConfig } from "../config/types.js";
import type { AbiModel } from "../model/types.js";
import { camelCase, withoutPrefix } from "../text/spelling.js";
import { NameScope, type Renamed } from "./name-scope.js";
import type { Named, Names } from "./names.js";
import type { Plan } from "./types.js";

/** A second name for an export. */
export interface NamedAlias {
  readonly name: string;
  readonly of: Named;
  /** The C name of what it names. */
  readonly cTarget: string;
}

/** Names the aliases of what is exported. They come after everything else, so they displace nothing. */
export function nameAliases(
  { model, config, calls, variables }: Plan,
  names: Names,
): { aliases: NamedAlias[]; renamed: Renamed[] } {
  const { prefixes, rename = {} } = config.naming ?? {};
  const hasBox = new Set(variables.map(({ decl }) => decl.name));
  const claims = (model.aliases ?? []).flatMap(({ name: cName, of: cTarget }) => {
    if (!hasBox.has(cTarget) && calls.get(cTarget)?.internal !== false) return [];
    const of = names.symbol(hasBox.has(cTarget) ? "variable" : "function", cTarget);
    const wanted = Object.hasOwn(rename, cName)
      ? rename[cName]
      : camelCase(withoutPrefix(cName, prefixes));
    return wanted === of.name ? [] : [{ cName, wanted, of, cTarget }];
  });
  const scope = new NameScope((name) => names.isTaken(name));
  // A name that is merely taken is not reserved, and the C name is a better second choice.
  const chosen = scope.assign(
    claims.map((claim) =>
      names.isTaken(claim.wanted) ? { ...claim, wanted: claim.cName, rank: 1 } : claim,
    ),
  );
  return {
    aliases: claims.map(({ of, cTarget }, i) => ({ name: chosen[i], of, cTarget })),
    renamed: claims.flatMap(({ cName, wanted }, i) =>
      chosen[i] === wanted ? [] : { cName, wanted, name: chosen[i] },
    ),
  };
}

/** The keys under which a config names functions, at any depth. */
const FUNCTION_KEYS = new Set(["function", "except", "close", "free", "like", "describe", "fails"]);

/** A config with each alias that it names as a function replaced by that function. */
export function withoutAliases(config: BindingConfig, { aliases }: AbiModel): BindingConfig {
  if (!aliases) return config;
  const targets = new Map(aliases.map(({ name, of }) => [name, of]));
  const replace = (value: unknown, namesFunctions: boolean): unknown => {
    if (typeof value === "string") return (namesFunctions && targets.get(value)) || value;
    if (Array.isArray(value)) return value.map((item) => replace(item, namesFunctions));
    if (typeof value !== "object" || value === null) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, replace(item, FUNCTION_KEYS.has(key))]),
    );
  };
  const owned = Object.entries(config.owned ?? {}).map(([record, free]) => [
    record,
    replace(free, true),
  ]);
  const { docs, naming } = config;
  return {
    ...(replace(config, false) as BindingConfig),
    docs,
    naming,
    owned: config.owned && Object.fromEntries(owned),
  };
}
