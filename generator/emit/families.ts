// Functions that differ in nothing but their symbol share the code that calls C.
import type { CallPlan, Plan } from "../plan/types.js";
import type { Module } from "./module.js";

const known = new WeakMap<Plan, Map<CallPlan, CallPlan>>();

/** What a wrapper does around the shared code. Any other part of a plan must be the same. */
const OUTSIDE = {
  decl: undefined,
  checks: undefined,
  wrap: undefined,
  wrapType: undefined,
  internal: undefined,
  local: undefined,
} satisfies Partial<CallPlan>;

/** All that decides how a function is called, if it can share that. */
function shapeOf(call: CallPlan, { names }: Module): string | undefined {
  const { decl, params, wrap } = call;
  // A function that needs no lock is short, and sharing would slow it.
  if (!call.locked || decl.variadic || decl.linkName) return undefined;
  if (wrap && !wrap.args.some(({ kind }) => kind === "unchecked")) return undefined;
  // What is declared for these names their function.
  if (params.some(({ role }) => role.kind === "callback" || role.kind === "functionTable"))
    return undefined;
  // A status may be a bigint, which JSON lacks.
  const statuses = { ok: call.ok.map(String), partial: call.partial.map(String) };
  const shared = { ...call, ...OUTSIDE, ...statuses, params: params.map(({ role }) => role) };
  return JSON.stringify([names.fileOf(decl), names.parametersOf(decl), shared]);
}

function findFamilies(module: Module): Map<CallPlan, CallPlan> {
  const firsts = new Map<string, CallPlan>();
  const families = new Map<CallPlan, CallPlan>();
  for (const call of module.plan.calls.values()) {
    const shape = shapeOf(call, module);
    if (shape === undefined) continue;
    const first = firsts.get(shape);
    if (first) families.set(first, first).set(call, first);
    else firsts.set(shape, call);
  }
  return families;
}

/** The first function of a call's family, if it has one. */
export function familyOf(call: CallPlan, module: Module): CallPlan | undefined {
  if (!known.has(module.plan)) known.set(module.plan, findFamilies(module));
  return known.get(module.plan)!.get(call);
}
