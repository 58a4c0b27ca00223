// How a call shows that it failed, and who can say why.
import type { FunctionRule } from "../config/types.js";
import { spellType } from "../model/spell.js";
import type { CType, FunctionDecl } from "../model/types.js";
import { whyUncallable } from "./by-value.js";
import type { Context } from "./context.js";
import { handleAt, handleValue } from "./handles.js";
import { listOf } from "./match.js";
import { unitOf } from "./text.js";
import type { Describer, FailureTest, ParameterPlan, Status } from "./types.js";
import { convertInteger, isPlainString, numberOf, valueOf } from "./values.js";

const isInteger = (type: CType): boolean =>
  (type.kind === "int" || type.kind === "enum") && type.size <= 8;

/** A status as koffi gives it: a number, unless none holds it. */
export function asStatus(decimal: string): Status {
  return Number.isSafeInteger(Number(decimal)) ? Number(decimal) : BigInt(decimal);
}

/** Statuses that the config gives as numbers or names, as C would compare them with one of `type`. */
export function planStatuses(
  given: readonly (number | string)[],
  type: CType | undefined,
  where: string,
  context: Context,
): Status[] {
  const codec = type && isInteger(type) ? numberOf(type, context)?.codec : undefined;
  return given.flatMap((status) => {
    const decimal =
      typeof status === "number" || /^-?\d+$/.test(status)
        ? String(BigInt(status))
        : (context.integer(status) ?? context.unknown(where, "status", status));
    return decimal === undefined
      ? []
      : asStatus((codec && convertInteger(decimal, codec)) ?? decimal);
  });
}

function testByFunction(
  test: FunctionDecl,
  type: CType,
  context: Context,
): FailureTest | undefined {
  const [param, ...others] = test.params;
  const sizeOf = (one: CType): number => ("size" in one ? one.size : 8);
  const fits =
    param &&
    others.length === 0 &&
    (isInteger(type) ? isInteger(param.type) : param.type.kind === type.kind) &&
    sizeOf(param.type) === sizeOf(type) &&
    (isInteger(test.returns) || test.returns.kind === "bool");
  if (!fits || whyUncallable(test, context.model)) return undefined;
  const [params, result] = [[handleValue(param.type, context)], valueOf(test.returns, context)];
  return { kind: "function", callee: { decl: test, params, result } };
}

function planTest(
  given: number | string | null,
  type: CType,
  where: string,
  context: Context,
): FailureTest | undefined | null {
  if (given === "errno") return { kind: "errno" };
  if (given === null) return type.kind === "pointer" ? { kind: "equals", value: null } : undefined;
  // Text is a string by the time that it is tested.
  if (isPlainString(type)) return undefined;
  const isSigned = type.kind === "float" || ("signed" in type && type.signed);
  if (given === "<0") return isSigned && numberOf(type, context) ? { kind: "negative" } : undefined;
  const test = typeof given === "string" ? context.functions.get(given) : undefined;
  if (test) return type.kind === "record" ? undefined : testByFunction(test, type, context);
  const decimal = typeof given === "number" ? String(BigInt(given)) : context.integer(given);
  if (decimal === undefined)
    return context.unknown(where, "integer constant or function", String(given)) ?? null;
  if (type.kind === "bool")
    return ["0", "1"].includes(decimal) ? { kind: "equals", value: decimal } : undefined;
  const codec = type.kind === "pointer" ? "uint64" : numberOf(type, context)?.codec;
  const value = codec && (type.kind === "float" ? decimal : convertInteger(decimal, codec));
  if (value === undefined) return undefined;
  return { kind: "equals", value: type.kind === "pointer" && value === "0" ? null : value };
}

/** The tests that say that a returned value is a failure. */
export function planFails(
  { fails = [], returns }: Pick<FunctionRule, "fails" | "returns">,
  decl: FunctionDecl,
  where: string,
  context: Context,
): FailureTest[] {
  if (returns === "status" && fails.length > 0)
    return (
      context.fault(where, 'a status has "ok"; "fails" is for a result that is the answer') ?? []
    );
  return fails.flatMap((given) => {
    const test = planTest(given, decl.returns, where, context);
    if (test === undefined)
      context.fault(
        where,
        `"fails" has ${JSON.stringify(given)}, which does not fit the ${spellType(decl.returns)} that ${decl.name} returns`,
      );
    return test ?? [];
  });
}

/** A function that words a failure, with what each of its parameters takes. */
function describerOf(decl: FunctionDecl, context: Context): Describer | undefined {
  const args = decl.params.map(({ type }, i) => {
    const handle = handleAt(decl, i, context);
    return handle !== undefined ? { handle } : isInteger(type) ? ("status" as const) : undefined;
  });
  const unit = decl.returns.kind === "pointer" ? unitOf(decl.returns.to) : undefined;
  const statuses = args.filter((arg) => arg === "status").length;
  if (!unit || statuses > 1 || !args.every((arg) => arg !== undefined)) {
    return context.fault(
      "status.describe",
      `${decl.name} must return text, and take only the status, handles, or nothing`,
    );
  }
  const params = decl.params.map(({ type }) => handleValue(type, context));
  return { callee: { decl, params, result: { kind: "pointer", to: "void" } }, args, unit };
}

/** The config's describers. `general` needs only an `int` status, and so serves every call. */
export function planDescribers(context: Context): { general?: FunctionDecl; others: Describer[] } {
  const all = listOf(context.config.status?.describe).flatMap((name) => {
    const decl = context.functions.get(name);
    return (decl && describerOf(decl, context)) ?? [];
  });
  const general = all.findIndex(
    ({
      args,
      unit,
      callee: {
        params: [value],
      },
    }) =>
      unit === 1 &&
      String(args) === "status" &&
      value.kind === "number" &&
      !value.codec.endsWith("64"),
  );
  return general < 0
    ? { others: all }
    : { general: all[general].callee.decl, others: all.slice(0, general) };
}

/** The first describer that a call can supply. A handle that it leaves open on failure will do too. */
export function describerFor(
  params: readonly ParameterPlan[],
  reachable: ReadonlySet<string>,
  hasStatus: boolean,
  { describers }: Context,
): Describer | undefined {
  const leftOpen = (handle: string): number =>
    params.findIndex(
      ({ role }) => role.kind === "slot" && role.handle === handle && role.freeOnFailure,
    );
  const found = describers.others.find(({ args }) =>
    args.every((arg) =>
      arg === "status" ? hasStatus : reachable.has(arg.handle) || leftOpen(arg.handle) >= 0,
    ),
  );
  const args = found?.args.map((arg) =>
    arg === "status" || leftOpen(arg.handle) < 0 ? arg : { ...arg, output: leftOpen(arg.handle) },
  );
  return found && { ...found, args: args! };
}
