import type { FunctionRule } from "../config/types.js";
import { spellType } from "../model/spell.js";
import type { FunctionDecl } from "../model/types.js";
import type { Context } from "./context.js";
import { handleOfType, handleValue, hasHandle } from "./handles.js";
import { planHelperCall } from "./helper-calls.js";
import { matchesFunction, matchesType } from "./match.js";
import { planParameters } from "./parameters.js";
import { ownedRelease, planRelease } from "./release.js";
import type {
  CallPlan,
  ParameterPlan,
  RecordPlan,
  Result,
  Role,
  Undescribed,
  Value,
} from "./types.js";
import { innermost, isPlainString, valueOf } from "./values.js";

type Behaviour = Omit<FunctionRule, "function">;

/** Every rule that is about a function, as one. */
export function behaviourOf(decl: FunctionDecl, context: Context): Behaviour {
  const rules = (context.config.functions ?? []).filter(
    (rule) =>
      matchesFunction(rule, decl.name) &&
      (rule.returnType === undefined || matchesType(rule.returnType, decl.returns)),
  );
  rules.forEach((rule) => context.used.add(rule));
  return Object.assign({}, ...rules, { checks: rules.flatMap((rule) => rule.checks ?? []) });
}

/** What the returned value means. Undefined for a pointer that nothing describes. */
function planResult(
  decl: FunctionDecl,
  { returns }: Behaviour,
  where: string,
  context: Context,
): Result | undefined {
  const type = decl.returns;
  const value = valueOf(type, context, `${decl.name}.return`);
  const misfit = (meaning: string): undefined =>
    context.fault(where, `${decl.name} returns ${spellType(type)}, which cannot be ${meaning}`);
  if (type.kind === "void" || returns === "ignored") return { kind: "ignored", value };
  if (returns === "status")
    return value.kind === "number" ? { kind: "status", value } : misfit("a status");
  if (returns === "value" || returns === "pointer") return { kind: "value", value };
  if (returns === "function" || (returns && "list" in returns)) return misfit("that");
  if (returns && "handle" in returns) {
    if (type.kind !== "int" && type.kind !== "pointer") return misfit("a handle");
    return hasHandle(returns.handle, where, context)
      ? { kind: "handle", handle: returns.handle, owned: true, value: handleValue(type, context) }
      : undefined;
  }
  if (returns) {
    if (type.kind !== "pointer") return misfit("text");
    const release = planRelease(returns.string.free, type, false, where, context);
    if (release?.kind === "function" && release.args.includes("address"))
      return context.fault(where, `${release.name} must take the pointer itself`);
    return {
      kind: "string",
      release: release ?? undefined,
      nullable: returns.string.nullable,
      value,
    };
  }
  const handle = handleOfType(type, context);
  if (handle) return { kind: "handle", handle, owned: false, value: handleValue(type, context) };
  const release = ownedRelease(type, context);
  if (release?.kind === "function") return { kind: "owned", free: release.name, value };
  if (isPlainString(type)) return { kind: "value", value: { kind: "string" } };
  return type.kind === "pointer" ? undefined : { kind: "value", value };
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

function staysInProcess(role: Role, records: ReadonlyMap<string, RecordPlan>): boolean {
  if (role.kind === "array" || role.kind === "allocated")
    return holdsAddress(role.element, records);
  if (role.kind === "value" || role.kind === "slot")
    return ("handle" in role && role.handle !== undefined) || holdsAddress(role.value, records);
  return role.kind !== "fixed";
}

const asksFirst = (params: readonly ParameterPlan[]): boolean =>
  params.some(({ role }) => role.kind === "array" && role.length.kind === "ask");

/** Whether a first call, made to learn a length, leaves nothing behind. */
function isRepeatable(params: readonly ParameterPlan[], result: Result): boolean {
  const leavesTrace = (role: Role): boolean => {
    // An array whose length is asked for is null in the first call.
    if (role.kind === "array" && role.length.kind === "ask") return false;
    if (role.kind === "handle") return role.closes;
    return (
      ("direction" in role && role.direction === "inout") ||
      ("release" in role && role.release !== undefined) ||
      (role.kind === "slot" && role.handle !== undefined)
    );
  };
  const givesOwned =
    result.kind === "owned" ||
    (result.kind === "handle" && result.owned) ||
    (result.kind === "string" && result.release !== undefined);
  return !givesOwned && !params.some(({ role }) => leavesTrace(role));
}

export function planCall(
  decl: FunctionDecl,
  behaviour: Behaviour,
  records: ReadonlyMap<string, RecordPlan>,
  context: Context,
): { call: CallPlan; undescribed: Undescribed[] } {
  const where = `the rules for ${decl.name}`;
  const { params, statusIndex, undescribed } = planParameters(decl, context);
  const described = planResult(decl, behaviour, where, context);
  if (!described)
    undescribed.push({
      function: decl.name,
      parameter: "return",
      type: spellType(decl.returns, { typedefs: true }),
    });
  const result = described ?? { kind: "value", value: valueOf(decl.returns, context) };
  const wrap =
    behaviour.wrap === undefined
      ? undefined
      : planHelperCall(behaviour.wrap, decl, where, context, true);
  const returnsAddress =
    result.kind === "handle" ||
    ((result.kind === "value" || result.kind === "owned") && holdsAddress(result.value, records));
  if (asksFirst(params) && !isRepeatable(params, result)) {
    context.fault(
      where,
      `with an "ask" length ${decl.name} is called twice, so it cannot also change an argument, close a handle or give something to free`,
    );
  }
  const call: CallPlan = {
    decl,
    params,
    result,
    statusIndex,
    ok: (behaviour.ok ?? context.config.status?.ok ?? [0]).flatMap((status) =>
      typeof status === "number"
        ? status
        : Number(context.integer(status) ?? context.unknown(where, "status", status)),
    ),
    partial: (behaviour.partial ?? [])
      .flatMap(
        (code) =>
          (/^-?\d+$/.test(code) ? BigInt(code) : context.integer(code)) ??
          context.unknown(where, "status", code) ??
          [],
      )
      .map(Number),
    locked: context.config.lock !== false && !behaviour.pure,
    internal: behaviour.internal ?? false,
    local:
      behaviour.stateful ??
      (returnsAddress || params.some(({ role }) => staysInProcess(role, records))),
    checks: (behaviour.checks ?? []).flatMap(
      (text) => planHelperCall(text, decl, where, context) ?? [],
    ),
    wrap,
    wrapType: wrap && behaviour.wrapType,
  };
  return { call, undescribed };
}
