import type { FunctionRule } from "../config/types.js";
import { spellType } from "../model/spell.js";
import type { FunctionDecl } from "../model/types.js";
import type { Context } from "./context.js";
import { helpersOf } from "./check-config.js";
import { describerFor, planFails, planStatuses } from "./failures.js";
import { planHelperCall } from "./helper-calls.js";
import { planLength } from "./lengths.js";
import { givenHandle, Lifetimes } from "./lifetimes.js";
import { matchesType } from "./match.js";
import { planParameters } from "./parameters.js";
import { planResult } from "./results.js";
import type {
  CallPlan,
  ParameterPlan,
  RecordPlan,
  Result,
  Role,
  Undescribed,
  Value,
} from "./types.js";
import { innermost, narrowed, valueOf } from "./values.js";

type Behaviour = Omit<FunctionRule, "function"> & {
  /** Where in the config the rule is that has the last word on a key. */
  whereOf(key: keyof FunctionRule): string;
};

/** Every rule that is about a function, as one. */
export function behaviourOf(decl: FunctionDecl, context: Context): Behaviour {
  const { functions = [] } = context.config;
  const rules = context.rulesAbout
    .functions(decl.name)
    .map((position) => functions[position])
    .filter(({ returnType }) => returnType === undefined || matchesType(returnType, decl.returns));
  rules.forEach((rule) => context.used.add(rule));
  const whereOf = (key: keyof FunctionRule): string => {
    const rule = rules.findLast((one) => key in one);
    return rule ? `functions[${functions.indexOf(rule)}]` : "functions";
  };
  const checks = rules.flatMap((rule) => rule.checks ?? []);
  return Object.assign({}, ...rules, { checks, whereOf });
}

function holdsAddress(
  whole: Value | string | undefined,
  records: ReadonlyMap<string, RecordPlan>,
): boolean {
  const value = typeof whole === "object" ? innermost(whole) : undefined;
  return (
    value?.kind === "pointer" ||
    (value?.kind === "record" && records.get(value.name)!.holdsPointers)
  );
}

function returnsAddress(result: Result, records: ReadonlyMap<string, RecordPlan>): boolean {
  if (result.kind === "list") return holdsAddress(result.element, records);
  if (result.kind === "pointee") return holdsAddress(result.pointee, records);
  if (result.kind === "handle" || result.kind === "function") return true;
  return (
    (result.kind === "value" || result.kind === "owned") && holdsAddress(result.value, records)
  );
}

function staysInProcess(role: Role, records: ReadonlyMap<string, RecordPlan>): boolean {
  if (role.owner !== undefined || givenHandle(role)) return true;
  if (role.kind === "array" || role.kind === "allocated")
    return holdsAddress(role.element, records);
  if (role.kind === "value" || role.kind === "slot")
    return ("handle" in role && role.handle !== undefined) || holdsAddress(role.value, records);
  return role.kind !== "fixed";
}

/** Whether a first call, made to learn a length, leaves nothing behind. */
function isRepeatable(params: readonly ParameterPlan[], result: Result): boolean {
  const leavesTrace = (role: Role): boolean => {
    // An array whose length is asked for is null in the first call.
    if (role.kind === "array" && role.length.kind === "ask") return false;
    if (role.owner !== undefined || role.kind === "struct") return true;
    return (
      ("closes" in role && role.closes === true) ||
      ("direction" in role && role.direction === "inout") ||
      ("release" in role && role.release !== undefined) ||
      (role.kind === "slot" && role.handle !== undefined)
    );
  };
  const givesOwned =
    (result.kind === "handle" && result.origin.kind === "owned") ||
    ("release" in result && result.release !== undefined);
  return !givesOwned && !params.some(({ role }) => leavesTrace(role));
}

/** A parameter as helpers know it. */
function narrowedParameter(param: ParameterPlan): ParameterPlan {
  const { role } = param;
  if (role.kind === "value" || role.kind === "slot")
    return { ...param, role: { ...role, value: narrowed(role.value) } };
  return role.kind === "array" && typeof role.element === "object"
    ? { ...param, role: { ...role, element: narrowed(role.element) } }
    : param;
}

/** The parameter that counts the list that a function returns. */
function resultCountOf(
  decl: FunctionDecl,
  { returns }: Behaviour,
  context: Context,
): number | undefined {
  if (typeof returns !== "object" || !("list" in returns)) return undefined;
  const length = planLength(returns.list, decl, -1, "", context);
  return length?.kind === "parameter" ? length.index : undefined;
}

/** Notes a fault if a function that gives a length could not be handed the call's own arguments. */
function checkCounters(
  params: readonly ParameterPlan[],
  result: Result,
  where: string,
  context: Context,
): void {
  const check = ({
    role: holder,
    where: at = where,
  }: {
    role: Role | Result;
    where?: string;
  }): void => {
    const length =
      "length" in holder && typeof holder.length === "object" ? holder.length : undefined;
    if (length?.kind !== "function") return;
    const isShared = ({ role }: ParameterPlan): boolean =>
      role.kind === "handle" ? !role.closes : ["value", "fixed", "pointer"].includes(role.kind);
    if (!params.slice(0, length.callee.params.length).every(isShared))
      context.fault(
        at,
        `${length.callee.decl.name} gives a length, so it can take only plain inputs and handles that stay open`,
      );
  };
  check({ role: result });
  params.forEach(check);
}

export function planCall(
  decl: FunctionDecl,
  behaviour: Behaviour,
  context: Context,
): { call: CallPlan; undescribed: Undescribed[] } {
  const { whereOf } = behaviour;
  const where = whereOf("returns");
  const { records, config } = context;
  const planned = planParameters(decl, context, resultCountOf(decl, behaviour, context));
  const { statusIndex, undescribed } = planned;
  const lifetimes = new Lifetimes(decl, planned.params, context);
  const params = planned.params.map((param): ParameterPlan => {
    const { role } = param;
    const opens = (role.kind === "slot" || role.kind === "struct") && role.handle !== undefined;
    if (!opens) return param;
    return {
      ...param,
      role: { ...role, origin: lifetimes.originOf(role.handle!, true, param.where!, role.owner) },
    };
  });
  const described = planResult(behaviour.returns, { decl, where, lifetimes, context });
  if (!described)
    undescribed.push({
      function: decl.name,
      parameter: "return",
      type: spellType(decl.returns, { typedefs: true }),
    });
  const result = described ?? { kind: "value", value: valueOf(decl.returns, context) };
  lifetimes.check(result, where);
  checkCounters(params, result, where, context);
  const wrap =
    behaviour.wrap === undefined
      ? undefined
      : planHelperCall(behaviour.wrap, decl, whereOf("wrap"), context, true);
  const asking = params.find(({ role }) => role.kind === "array" && role.length.kind === "ask");
  if (asking && !isRepeatable(params, result)) {
    context.fault(
      asking.where!,
      `with an "ask" length ${decl.name} is called twice, so it cannot also change an argument, close a handle or give something to free`,
    );
  }

  const stored = statusIndex === undefined ? undefined : decl.params[statusIndex].type;
  const statusType =
    stored?.kind === "pointer" ? stored.to : result.kind === "status" ? decl.returns : undefined;
  const fails = planFails(behaviour, decl, whereOf("fails"), context);
  const needsHandle = [result, ...params.map(({ role }) => role)].some(
    (output) => "origin" in output && output.kind !== "struct" && !output.nullable,
  );
  const canFail = statusType !== undefined || fails.length > 0 || needsHandle;
  const hasStatus =
    statusType !== undefined || (fails.length > 0 && result.value.kind === "number");
  const readsErrno = behaviour.errno || fails.some(({ kind }) => kind === "errno");
  const call: CallPlan = {
    decl,
    params,
    result,
    statusIndex,
    ok: planStatuses(
      behaviour.ok ?? config.status?.ok ?? [0],
      statusType,
      behaviour.ok ? whereOf("ok") : "status.ok",
      context,
    ),
    partial: planStatuses(behaviour.partial ?? [], statusType, whereOf("partial"), context),
    fails,
    restOwner: lifetimes.restOwner(),
    errno: !readsErrno ? undefined : canFail ? "error" : "output",
    describer: canFail ? describerFor(params, lifetimes.reachable, hasStatus, context) : undefined,
    guardsHandles: false,
    locked: config.lock !== false && !behaviour.pure,
    internal: behaviour.internal ?? false,
    local:
      behaviour.stateful ??
      (returnsAddress(result, records) || params.some(({ role }) => staysInProcess(role, records))),
    checks: (behaviour.checks ?? []).flatMap(
      (text) => planHelperCall(text, decl, `the rules for ${decl.name}`, context) ?? [],
    ),
    wrap,
    wrapType: wrap && behaviour.wrapType,
  };
  const hasHelpers =
    helpersOf(call).length > 0 ||
    params.some(({ guards }) => guards.some((guard) => guard.check ?? guard.convert));
  return {
    call: hasHelpers ? { ...call, params: params.map(narrowedParameter) } : call,
    undescribed,
  };
}
