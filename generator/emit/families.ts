// Functions that differ in nothing but their symbol share the code that calls C.
import type { CallPlan, Plan } from "../plan/types.js";
import type { Module } from "./module.js";

const known = new WeakMap<Plan, Map<CallPlan, CallPlan>>();

/** What a wrapper does around the shared code. Any other part of a plan must be the same. */
const OUTSIDE = new Set<string>([
  "decl",
  "params",
  "checks",
  "wrap",
  "wrapType",
  "internal",
  "local",
] satisfies (keyof CallPlan)[]);

/** All that decides how a function is called, if it can share that. */
function shapeOf(call: CallPlan, { names }: Module): string | undefined {
  const { decl, params, wrap } = call;
  // A function that needs no lock is short, and sharing would slow it.
  if (!call.locked || decl.variadic || decl.linkName) return undefined;
  if (wrap && !wrap.args.some(({ kind }) => kind === "unchecked")) return undefined;
  // What is declared for these names their function.
  if (params.some(({ role }) => role.kind === "callback" || role.kind === "functionTable"))
    return undefined;
  const named = params.map(({ name, role }, i) => [names.parameter(decl.name, name, i), role]);
  const rest = Object.entries(call).filter(([key]) => !OUTSIDE.has(key));
  return JSON.stringify([names.fileOf(decl), named, rest], (_, value: unknown) =>
    typeof value === "bigint" ? `${value}n` : value,
  );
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
