import type { BindingConfig } from "../config/types.js";
import { matcher } from "../model/select/own-files.js";
import { listOf, matchesFunction, matchesName, matchesType } from "../plan/match.js";
import type { CallPlan, Plan, Value } from "../plan/types.js";
import type { Policy } from "./drift/policy.js";

/** What a list says of a name. With `!` before it, a name is expressly not one. */
export function listedIn(names: readonly string[] = []): (name: string) => boolean | undefined {
  const denied = names.filter((name) => name.startsWith("!")).map((name) => name.slice(1));
  return (name) => (matchesName(denied, name) ? false : matchesName(names, name) || undefined);
}

/** Keys whose values only choose or describe declarations, and call none. */
const PASSIVE = new Set([
  "audit",
  "docs",
  "naming",
  "optional",
  "exclude",
  "except",
  "skip",
  "why",
]);

/** The words of the config that may name a function for the binding to call, such as one that frees. */
function wordsInUse(config: BindingConfig): Set<string> {
  const choosers = new Set<unknown>([config.functions, config.parameters, config.guards].flat());
  const text = JSON.stringify(config, function (key, value: unknown) {
    return PASSIVE.has(key) || (key === "function" && choosers.has(this)) ? undefined : value;
  });
  return new Set(text.match(/[\w$]+/g));
}

function leftOutTest({ config, model }: Plan): Policy["isLeftOut"] {
  const isExcluded = matcher(config.exclude ?? []);
  const inUse = wordsInUse(config);
  const skips = config.functions?.filter((rule) => rule.skip !== undefined) ?? [];
  const skipped = new Set(
    model.functions
      .filter(({ name, returns }) =>
        skips.some(
          (rule) =>
            matchesFunction(rule, name) &&
            (rule.returnType === undefined || matchesType(rule.returnType, returns)),
        ),
      )
      .map(({ name }) => name),
  );
  return (name) => isExcluded(name) || (skipped.has(name) && !inUse.has(name));
}

function frees(call: CallPlan | undefined, at: number | "result"): boolean {
  const given = at === "result" ? call?.result : call?.params[at]?.role;
  if (!given) return false;
  if ("release" in given && given.release) return true;
  return "origin" in given && given.origin?.kind === "owned";
}

/** The records that the binding makes room for itself, and those that it steps through in lists. */
function sizesReliedOn({ calls, records }: Plan): { single: Set<string>; listed: Set<string> } {
  const [single, listed] = [new Set<string>(), new Set<string>()];
  const add = (to: Set<string>, value: Value | string | undefined): unknown =>
    typeof value === "object" && value.kind === "record" && to.add(value.name);
  for (const { role } of [...calls.values()].flatMap(({ params }) => params)) {
    if (role.kind === "slot") add(single, role.value);
    else if (role.kind === "struct") single.add(role.record);
    else if ("element" in role) add(listed, role.element);
  }
  for (const { result } of calls.values()) if (result.kind === "list") add(listed, result.element);
  for (const record of records.values())
    for (const { value } of "fields" in record ? record.fields : [])
      if (value.kind === "list") add(listed, value.of);
  return { single, listed };
}

/** What a binding's config, as it applies to the model that was bound, means for a comparison. */
export function policyOf(plan: Plan): Policy {
  const { audit = {}, library } = plan.config;
  const { single, listed } = sizesReliedOn(plan);
  return {
    isRelease: listedIn([...(audit.versionConstants ?? []), ...listOf(library?.version?.constant)]),
    isCount: listedIn(audit.counts),
    isLeftOut: leftOutTest(plan),
    frees: (name, at) => frees(plan.calls.get(name), at),
    growth(record) {
      if (listed.has(record)) return undefined;
      if (matchesName(audit.libraryAllocated, record) && !single.has(record))
        return "library-allocated";
      return matchesName(audit.sizeVersioned, record) ? "size-versioned" : undefined;
    },
  };
}
