// The tests that a call has failed, and the errors that it then throws.
import type { Describer, FailureTest, Status } from "../plan/types.js";
import { braces, call, code, join, properties, rows, when } from "./code/code.js";
import type { Code, Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { contextOf } from "./lifetimes.js";
import { calleeOf } from "./natives.js";
import { literal } from "./text.js";
import { isBigValue, isSafe } from "./value-code.js";
import type { Wrapper } from "./wrapper.js";

/** The test that a status is none of `allowed`. */
export function isNone(allowed: readonly Status[], variable = "status"): string {
  const differs = (status: Status): string =>
    typeof status === "bigint"
      ? `BigInt(${variable}) !== ${status}n`
      : `${variable} !== ${literal(status)}`;
  return allowed.map(differs).join(" && ");
}

/** What the library has to say of a failure. `status` is null where there is none. */
function wordsOf({ callee, args, unit }: Describer, status: Printable, wrapper: Wrapper): Code {
  const given = args.map((arg) =>
    arg === "status"
      ? status
      : arg.output === undefined
        ? contextOf(arg.handle, wrapper)
        : wrapper.names[arg.output],
  );
  return call(rt.textFrom, calleeOf(callee, wrapper.module), unit, code`[${join(given)}]`);
}

/** How a call fails. */
export interface Failing {
  /** The method of `failure` that makes the error. It is `failure` itself for a status. */
  readonly way?: "noHandle" | "result";
  readonly status: Printable;
  /** The status is only a stand-in, which the library cannot word. */
  readonly isStandIn?: boolean;
  readonly partial?: Printable;
  /** What must be closed first. */
  readonly cleanups?: readonly Printable[];
}

/** The statements that end a failed call. The last throws. */
export function failing(how: Failing, wrapper: Wrapper): Printable[] {
  const { way, status, isStandIn, partial, cleanups = [] } = how;
  const { describer } = wrapper.call;
  const words = describer && wordsOf(describer, isStandIn ? "null" : status, wrapper);
  // A clean-up may close the handle that has the words.
  const reason = words && cleanups.length > 0 ? wrapper.fresh("reason") : undefined;
  const cause = properties({
    text: reason ?? words,
    errno: wrapper.watcher && `${wrapper.watcher}.errno`,
  });
  const failure = wrapper.module.shared("failure");
  const informed = cause.length > 0 ? code`${failure}.because(${braces(cause)})` : failure;
  return [
    ...(reason ? [code`const ${reason} = ${words!};`] : []),
    ...cleanups,
    wrapper.throwing(way ? code`${informed}.${way}` : informed, status, partial),
  ];
}

/** The statement that throws when C gave no handle. `absent` is what stands for none. */
export function noHandleCheck(
  name: string,
  absent: string,
  status: string,
  wrapper: Wrapper,
): Code {
  const thrown = failing({ way: "noHandle", status, isStandIn: absent === "null" }, wrapper);
  return code`if (${name} === ${absent}) {${rows(thrown)}}`;
}

function conditionOf(test: FailureTest, wrapper: Wrapper): Printable {
  const { value } = wrapper.call.result;
  // koffi gives a 64-bit integer as a number whenever one holds it.
  const isWide = value.kind === "number" && (isBigValue(value) || isSafe(value.codec));
  const exact = isWide ? code`${rt.int64}.fromNative(result)` : "result";
  if (test.kind === "function") return code`${calleeOf(test.callee, wrapper.module)}.call(result)`;
  if (test.kind !== "equals")
    return test.kind === "errno" ? `${wrapper.watcher}.errno !== 0` : code`${exact} < 0`;
  if (value.kind === "bool") return test.value === "1" ? "result" : "!result";
  const isBig = test.value !== null && (isWide || value.kind === "pointer");
  return code`${exact} === ${test.value ?? "null"}${isBig ? "n" : ""}`;
}

/** The failing result as a status. */
function statusOfResult({ call: { result } }: Wrapper): Pick<Failing, "status" | "isStandIn"> {
  const { value } = result;
  if (value.kind === "number") return { status: isBigValue(value) ? "result as number" : "result" };
  const standIns: Partial<Record<typeof value.kind, string>> = {
    bool: "Number(result)",
    pointer: "result && BigInt.asIntN(64, result)",
    string: "result === null ? null : 0",
  };
  return { status: standIns[value.kind] ?? "0", isStandIn: true };
}

/** The statement that throws if the returned value says that the call failed. */
export function resultCheck(partial: Printable | undefined, wrapper: Wrapper): Code[] {
  const { fails } = wrapper.call;
  if (fails.length === 0) return [];
  const conditions = fails.map((test) => conditionOf(test, wrapper));
  const how = { way: "result", partial, cleanups: wrapper.onFailure } as const;
  return [when(join(conditions, " || "), failing({ ...how, ...statusOfResult(wrapper) }, wrapper))];
}
