// Several targets' plans as one, from which everything gets one name and the user one list of notices.
import type { BindingConfig } from "../config/types.js";
import type { AbiModel, EnumDecl, Skipped } from "../model/types.js";
import { withAgreedIntegers, withAgreedSpelling } from "./agreed-integers.js";
import { nameAll, type Names } from "./names.js";
import { planBinding } from "./plan.js";
import { planLike } from "./twins.js";
import type { Plan } from "./types.js";

/** Each item once. Of those with one key, the first stands. */
function distinct<T>(items: readonly T[], key: (item: T) => unknown): T[] {
  const seen = new Set<unknown>();
  return items.filter((item) => !seen.has(key(item)) && seen.add(key(item)));
}

function uniteEnums(all: readonly EnumDecl[]): EnumDecl[] {
  const members = distinct(
    all.flatMap(({ name, enumerators }) => enumerators.map((member) => ({ owner: name, member }))),
    ({ member }) => member.name,
  );
  return distinct(all, ({ name }) => name).map((decl) => ({
    ...decl,
    enumerators: members.filter(({ owner }) => owner === decl.name).map(({ member }) => member),
  }));
}

/** Objects of one kind as one: their maps and lists hold all that any has. */
function unite<T extends object>(all: readonly T[]): T {
  const keys = new Set(all.flatMap((one) => Object.keys(one))) as Set<keyof T>;
  const united = [...keys].map((key) => {
    const values = all.map((one) => one[key]).filter((value) => value !== undefined);
    if (values[0] instanceof Map) {
      const entries = (values as Map<unknown, unknown>[]).flatMap((map) => [...map]);
      return [key, new Map(distinct(entries, ([name]) => name))];
    }
    if (!Array.isArray(values[0])) return [key, values[0]];
    const items = values.flat() as { name?: string; decl?: { name: string } }[];
    return [key, distinct(items, (item) => item.decl?.name ?? item.name ?? JSON.stringify(item))];
  });
  return Object.fromEntries(united) as T;
}

/** A reason that holds on only some targets names them. */
function uniteSkipped(
  models: readonly AbiModel[],
  lists: readonly (readonly Skipped[])[],
): Skipped[] {
  const keyOf = ({ name, reason }: Skipped): string => `${name} ${reason}`;
  const sets = lists.map((list) => new Set(list.map(keyOf)));
  return distinct(lists.flat(), keyOf).map((skipped) => {
    const on = models.filter((_, i) => sets[i].has(keyOf(skipped))).map(({ target }) => target);
    if (on.length === models.length) return skipped;
    return { ...skipped, reason: `${skipped.reason} (on ${on.join(", ")})` };
  });
}

/** A plan for each model. An alias that stands for different things on two targets is left out. */
export function planTargets(models: readonly AbiModel[], config: BindingConfig): Plan[] {
  const all = models.flatMap(({ aliases = [] }) => aliases);
  const meanings = new Map(all.map(({ name, of }) => [name, of]));
  const unsure = new Set(all.filter((a) => meanings.get(a.name) !== a.of).map(({ name }) => name));
  const skipped = [...unsure].map((name) => ({
    name,
    reason: "it names something else on each target",
  }));
  const spelt = withAgreedSpelling(models);
  const agreed = withAgreedIntegers(config, spelt);
  const inFull: Plan[] = [];
  const planOf = (model: AbiModel): Plan => {
    for (const twin of inFull) {
      const plan = planLike(twin, model);
      if (plan) return plan;
    }
    inFull.push(planBinding(model, agreed));
    return inFull.at(-1)!;
  };
  return spelt.map((model) => {
    const plan = planOf(model);
    if (unsure.size === 0) return plan;
    const aliases = model.aliases?.filter(({ name }) => !unsure.has(name));
    return { ...plan, model: { ...plan.model, aliases }, skipped: [...plan.skipped, ...skipped] };
  });
}

export function unitePlans(plans: readonly Plan[]): Plan {
  if (plans.length === 1) return plans[0];
  const models = plans.map(({ model }) => model);
  const united = unite(plans);
  const onAll = <T>(list: (plan: Plan) => readonly T[], test: (item: T) => boolean): boolean =>
    plans.every((plan) => list(plan).some(test));
  const model = {
    ...unite(models),
    enums: uniteEnums(models.flatMap(({ enums }) => enums)),
    skipped: uniteSkipped(
      models,
      models.map(({ skipped }) => skipped),
    ),
  };
  return {
    ...united,
    model,
    skipped: uniteSkipped(
      models,
      plans.map(({ skipped }) => skipped),
    ),
    // A config may speak of what only one target has.
    faults: united.faults.filter(
      ({ missing }) =>
        !missing ||
        onAll(
          (plan) => plan.faults,
          (fault) => fault.missing === missing,
        ),
    ),
    stale: united.stale.filter(({ where }) =>
      onAll(
        (plan) => plan.stale,
        (rule) => rule.where === where,
      ),
    ),
  };
}

/** A target's names. Those at the top of a module are the same on every target. */
export function namesOn(plan: Plan, united: Names): Names {
  // A target whose code is another's may never ask.
  let named: Names | undefined;
  const own = (): Names => (named ??= nameAll(plan));
  return {
    ...united,
    field: (record, cName) => own().field(record, cName),
    enumerator: (cName) => own().enumerator(cName),
    parametersOf: (decl) => own().parametersOf(decl),
    isParameter: (name) => united.isParameter(name) || own().isParameter(name),
    isMember: (name) => united.isMember(name) || own().isMember(name),
  };
}
