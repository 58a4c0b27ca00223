import type { BindingConfig } from "../config/types.js";
import { findRecord } from "../model/measure.js";
import type { AbiModel, CType, Signature, Skipped } from "../model/types.js";
import { withoutAliases } from "./aliases.js";
import { partsOf, whyUncallable } from "./by-value.js";
import { isDescribed, planFunctionType } from "./callbacks.js";
import { behaviourOf, planCall } from "./calls.js";
import { checkNames, dropBrokenCalls, staleRules } from "./check-config.js";
import { Context } from "./context.js";
import { planHandles } from "./closers.js";
import { asStatus, planDescribers } from "./failures.js";
import { givenHandle } from "./lifetimes.js";
import { matchesName } from "./match.js";
import { planRecords } from "./records.js";
import type {
  CallPlan,
  FunctionTypePlan,
  Parts,
  Plan,
  Role,
  Status,
  Undescribed,
} from "./types.js";
import { hasSize, storedValueOf } from "./values.js";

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
  context.usedFunctionTypes.forEach(({ signature }) => visitAll(signature));
  return passed;
}

function statusCodes({ config, model }: Context): Map<Status, string> {
  const isCode = (name: string): boolean => matchesName(config.status?.codes, name);
  const named = [
    ...model.enums.flatMap((decl) =>
      decl.enumerators.filter(({ name }) => isCode(decl.name) || isCode(name)),
    ),
    ...model.constants.filter(({ kind, name }) => kind === "int" && isCode(name)),
  ];
  // Of two names for one value, the first stands.
  return new Map(named.reverse().map(({ name, value }) => [asStatus(String(value)), name]));
}

/** The functions that only the runtime calls. One whose record comes back as an address is still needed. */
function releasersOf(context: Context): Set<string | false | undefined> {
  const { owned = {}, parameters = [] } = context.config;
  const isHandedOut = (record: string): boolean =>
    [...context.functions.values()].some((decl) => {
      const type = decl.returns;
      if (type.kind !== "pointer" || type.to.kind !== "record" || type.to.name !== record)
        return false;
      if (type.to.const || behaviourOf(decl, context).skip !== undefined) return false;
      return planCall(decl, behaviourOf(decl, context), context).call.result.kind === "value";
    });
  return new Set([
    ...Object.entries(owned).flatMap(([record, free]) => (isHandedOut(record) ? [] : free)),
    ...parameters.map((rule) => rule.free),
  ]);
}

/** The types of function pointer that the binding uses, that rules describe, or that the config borrows. */
function planFunctionTypes(context: Context): Map<string, FunctionTypePlan> {
  const { functionTypes, usedFunctionTypes, model } = context;
  const borrowed = (model.functionTypes ?? []).map(({ name }) => name);
  for (const found of functionTypes.values())
    if (isDescribed(found, context) || borrowed.includes(found.name)) usedFunctionTypes.add(found);
  // Planning one may add others, which the loop then meets.
  const planned = new Map<string, FunctionTypePlan>();
  for (const found of usedFunctionTypes) planned.set(found.name, planFunctionType(found, context));
  return planned;
}

/** Where C can call back at all, any call may do so through a callback that it stored earlier. */
function guardHandles(calls: Map<string, CallPlan>, hasFunctionTypes: boolean): void {
  const roles = (call: CallPlan): Role[] => call.params.map(({ role }) => role);
  const takesCallbacks = [...calls.values()].flatMap(roles).some(({ kind }) => kind === "callback");
  if (!hasFunctionTypes && !takesCallbacks) return;
  for (const [name, call] of calls)
    if (roles(call).some(givenHandle)) calls.set(name, { ...call, guardsHandles: true });
}

/** Decides how everything in a model is bound. Faults in the config are listed, not thrown. */
export function planBinding(model: AbiModel, written: BindingConfig): Plan {
  const config = withoutAliases(written, model);
  const context = new Context(config, model);
  checkNames(context);
  const skippedFields = planRecords(context);
  const { records } = context;
  context.describers = planDescribers(context);
  const releasers = releasersOf(context);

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
    const planned = planCall(decl, behaviour, context);
    calls.set(name, planned.call);
    undescribed.push(...planned.undescribed);
  }
  skipped.push(...dropBrokenCalls(calls, context));
  // A table's entries are called as their model is, even if that has no wrapper of its own.
  const likes = (config.parameters ?? []).flatMap(
    ({ like = "" }) => context.functions.get(like) ?? [],
  );
  const entries = likes.map(
    (decl) => planCall(decl, { ...behaviourOf(decl, context), wrap: undefined }, context).call,
  );

  const closer = (name: string): CallPlan => {
    const decl = context.functions.get(name)!;
    return calls.get(name) ?? planCall(decl, behaviourOf(decl, context), context).call;
  };

  const unsized = model.variables.filter(({ type }) => !hasSize(type, context));
  const variables = model.variables
    .filter(({ type }) => hasSize(type, context))
    .map((decl) => ({ decl, value: storedValueOf(decl.type, context, decl.name) }));
  const handles = planHandles(closer, records, context);
  const functionTypes = planFunctionTypes(context);
  guardHandles(calls, functionTypes.size > 0);
  return {
    config,
    model,
    records,
    passedAs: passedRecords(context),
    calls,
    entries: new Map(entries.map((call) => [call.decl.name, call])),
    uncallable,
    handles,
    variables,
    functionTypes,
    describe: context.describers.general,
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
