import type { BindingConfig } from "../config/types.js";
import { findRecord } from "../model/measure.js";
import type { AbiModel, CType, Signature, Skipped } from "../model/types.js";
import { partsOf, whyUncallable } from "./by-value.js";
import { behaviourOf, planCall } from "./calls.js";
import { checkNames, dropBrokenCalls, staleRules } from "./check-config.js";
import { Context } from "./context.js";
import { planHandles } from "./handles.js";
import { matchesName } from "./match.js";
import { planRecords } from "./records.js";
import type { CallPlan, Parts, Plan, Undescribed } from "./types.js";
import { hasSize, valueOf } from "./values.js";

function passedRecords(context: Context): Map<string, Parts> {
  const passed = new Map<string, Parts>();
  const visit = (type: CType): void => {
    if (type.kind === "pointer" && type.to.kind === "function") visitAll(type.to);
    if (type.kind !== "record" || passed.has(type.name)) return;
    const parts = partsOf(findRecord(type.name, context.model)!, context.model);
    if (typeof parts !== "string") passed.set(type.name, parts);
  };
  const visitAll = ({ returns, params }: Signature): void =>
    [returns, ...params.map((param) => param.type)].forEach(visit);
  context.functions.forEach(visitAll);
  return passed;
}

function statusCodes({ config, model }: Context): Map<number, string> {
  const isCode = (name: string): boolean => matchesName(config.status?.codes, name);
  const named = [
    ...model.enums.flatMap((decl) =>
      decl.enumerators.filter(({ name }) => isCode(decl.name) || isCode(name)),
    ),
    ...model.constants.filter(({ kind, name }) => kind === "int" && isCode(name)),
  ];
  // Of two names for one value, the first stands.
  return new Map(named.reverse().map(({ name, value }) => [Number(value), name]));
}

/** Decides how everything in a model is bound. Faults in the config are listed, not thrown. */
export function planBinding(model: AbiModel, config: BindingConfig): Plan {
  const context = new Context(config, model);
  checkNames(context);
  const { records, skipped: skippedFields } = planRecords(context);
  const releasers = new Set([
    ...Object.values(config.owned ?? {}),
    ...(config.parameters ?? []).map((rule) => rule.free),
  ]);

  const calls = new Map<string, CallPlan>();
  const uncallable = new Map<string, string>();
  const skipped: Skipped[] = [];
  const undescribed: Undescribed[] = [];
  for (const decl of context.functions.values()) {
    const { name } = decl;
    const behaviour = behaviourOf(decl, context);
    const impossible = whyUncallable(decl, model);
    if (impossible) uncallable.set(name, impossible);
    const reason =
      impossible ??
      behaviour.skip ??
      (releasers.has(name) ? "the runtime calls it to free memory" : undefined);
    if (reason !== undefined) {
      skipped.push({ name, reason });
      continue;
    }
    const planned = planCall(decl, behaviour, records, context);
    calls.set(name, planned.call);
    undescribed.push(...planned.undescribed);
  }
  skipped.push(...dropBrokenCalls(calls, context));
  // A table's entries are called as their model is, even if that has no wrapper of its own.
  const likes = (config.parameters ?? []).flatMap(
    ({ like = "" }) => context.functions.get(like) ?? [],
  );
  const entries = likes.map(
    (decl) =>
      planCall(decl, { ...behaviourOf(decl, context), wrap: undefined }, records, context).call,
  );

  const closer = (name: string): CallPlan => {
    const decl = context.functions.get(name)!;
    return calls.get(name) ?? planCall(decl, behaviourOf(decl, context), records, context).call;
  };

  const unsized = model.variables.filter(({ type }) => !hasSize(type, context));
  return {
    config,
    model,
    records,
    passedAs: passedRecords(context),
    calls,
    entries: new Map(entries.map((call) => [call.decl.name, call])),
    uncallable,
    handles: planHandles(closer, context),
    variables: model.variables
      .filter(({ type }) => hasSize(type, context))
      .map((decl) => ({ decl, value: valueOf(decl.type, context, decl.name) })),
    statusCodes: statusCodes(context),
    skipped: [
      ...skipped,
      ...skippedFields,
      ...unsized.map(({ name }) => ({
        name,
        reason: "its size is unknown; the raw layer gives its address",
      })),
    ],
    undescribed,
    stale: staleRules(context),
    faults: context.faults,
  };
}
