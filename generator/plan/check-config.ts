import type { ParameterMatch } from "../config/types.js";
import { findRecord } from "../model/measure.js";
import type { Skipped } from "../model/types.js";
import type { Context } from "./context.js";
import { listOf } from "./match.js";
import { isInput } from "./parameters.js";
import { unitOf } from "./text.js";
import type { CallPlan, ConfigFault, HelperPlan } from "./types.js";

function rulesOf({ config }: Context): [where: string, rule: ParameterMatch][] {
  return (["parameters", "guards", "functions"] as const).flatMap((key) =>
    (config[key] ?? []).map((rule, i): [string, ParameterMatch] => [`${key}[${i}]`, rule]),
  );
}

function declares(name: string, context: Context): boolean {
  const { model, config } = context;
  const dot = name.lastIndexOf(".");
  const [owner, member] = [name.slice(0, dot), name.slice(dot + 1)];
  const members =
    dot < 0 ? [] : (findRecord(owner, model)?.fields ?? context.functions.get(owner)?.params ?? []);
  return (
    name.includes("*") ||
    members.some((candidate, i) => candidate.name === member || member === `#${i + 1}`) ||
    (member === "return" && context.functions.has(owner)) ||
    (dot >= 0 && context.isOptional(owner)) ||
    context.functions.has(name) ||
    [...context.functionTypes.values()].some((type) => type.name === name) ||
    context.enums.has(name) ||
    context.constants.has(name) ||
    context.integer(name) !== undefined ||
    findRecord(name, model) !== undefined ||
    Object.hasOwn(config.handles ?? {}, name) ||
    model.skipped.some((skipped) => skipped.name === name) ||
    model.variables.some((variable) => variable.name === name)
  );
}

/** Notes a fault for each C name in the config that the headers do not declare. */
export function checkNames(context: Context): void {
  const { config, model } = context;
  const expectFunction = (where: string, name: string | undefined): void => {
    if (name === undefined || name.includes("*") || context.functions.has(name)) return;
    if (!model.skipped.some((skipped) => skipped.name === name))
      context.unknown(where, "function", name);
  };
  const types = new Set([...context.functionTypes.values()].flatMap(({ aliases }) => aliases));
  const expectEither = (where: string, name: string): unknown =>
    types.has(name) || expectFunction(where, name);
  for (const [where, rule] of rulesOf(context))
    [...listOf(rule.function), ...listOf(rule.except)].forEach((name) => expectEither(where, name));
  config.borrow?.forEach((name) => expectEither("borrow", name));
  Object.entries(config.handles ?? {}).forEach(([name, { close }]) =>
    listOf(close).forEach((closer) => expectFunction(`handles.${name}`, closer)),
  );
  Object.entries(config.owned ?? {}).forEach(([name, free]) =>
    expectFunction(`owned.${name}`, free),
  );
  listOf(config.status?.describe).forEach((name) => expectFunction("status.describe", name));
  expectFunction("library.version", config.library?.version?.function);

  const reporter = context.functions.get(config.library?.version?.function ?? "");
  if (reporter && (reporter.returns.kind !== "pointer" || unitOf(reporter.returns.to) !== 1))
    context.fault("library.version", `${reporter.name} must return text`);
  const version = config.library?.version?.constant;
  if (version !== undefined && !context.constants.has(version))
    context.unknown("library.version", "constant", version);
  for (const key of ["buffers", "variants", "owned"] as const) {
    for (const name of Object.keys(config[key] ?? {})) {
      if (findRecord(name, model)?.size === undefined)
        context.unknown(key, "complete record", name);
    }
  }
  const named = {
    docs: Object.keys(config.docs ?? {}),
    "naming.rename": Object.keys(config.naming?.rename ?? {}),
    byteFields: config.byteFields ?? [],
    fields: Object.keys(config.fields ?? {}),
    integers: Object.keys(config.integers ?? {}).filter((key) => key.includes(".")),
    "status.codes": listOf(config.status?.codes),
    "status.messages": Object.keys(config.status?.messages ?? {}).filter((key) =>
      Number.isNaN(Number(key)),
    ),
  };
  for (const [where, names] of Object.entries(named)) {
    names
      .filter((name) => !declares(name, context))
      .forEach((name) => context.unknown(where, "name", name));
  }
  if (!config.helpers && config.guards?.some((guard) => guard.check ?? guard.convert)) {
    context.fault("guards", '"check" and "convert" need the config to name its "helpers" module');
  }
}

/** Every helper that a call uses. */
export function helpersOf(call: CallPlan): HelperPlan[] {
  const helpers = [...call.checks];
  call.params.forEach(({ role }) => {
    if ("length" in role && typeof role.length === "object" && role.length.kind === "helper")
      helpers.push(role.length.helper);
  });
  return call.wrap ? [...helpers, call.wrap] : helpers;
}

function brokenReference(call: CallPlan, calls: ReadonlyMap<string, CallPlan>): string | undefined {
  const args = helpersOf(call).flatMap((helper) => helper.args);
  const absent = args.find((arg) => arg.kind === "function" && !calls.has(arg.name));
  if (absent?.kind === "function") return `a helper takes ${absent.name}, which has no wrapper`;
  const params = args.flatMap((arg) => (arg.kind === "parameter" ? call.params[arg.index] : []));
  const output = params.find(({ role }) => !isInput(role) && !("counts" in role));
  return output && `a helper cannot take ${output.name}, which is not an input`;
}

/** Takes out each call whose helpers need something that will not be there, and notes the fault. */
export function dropBrokenCalls(calls: Map<string, CallPlan>, context: Context): Skipped[] {
  const dropped: Skipped[] = [];
  for (const [name, call] of calls) {
    const reason = brokenReference(call, calls);
    if (reason === undefined) continue;
    context.fault(`the rules for ${name}`, reason);
    calls.delete(name);
    dropped.push({ name, reason });
  }
  return dropped.length > 0 ? [...dropped, ...dropBrokenCalls(calls, context)] : [];
}

/** The rules and guards that applied to nothing, less those for functions that may be absent. */
export function staleRules(context: Context): ConfigFault[] {
  const excused = (rule: ParameterMatch): boolean =>
    rule.function !== undefined && listOf(rule.function).every((name) => context.isOptional(name));
  const rules = rulesOf(context)
    .filter(([, rule]) => !context.used.has(rule) && !excused(rule))
    .map(([where, { function: functions, name, type }]) => ({
      where,
      message: `matches nothing: ${JSON.stringify({ function: functions, name, type })}`,
    }));
  const fields = Object.entries(context.config.fields ?? {})
    .filter(([key, rule]) => !context.used.has(rule) && !context.isOptional(key.split(".")[0]))
    .map(([key]) => ({ where: `fields.${key}`, message: "matches no field of a struct" }));
  return [...rules, ...fields];
}
