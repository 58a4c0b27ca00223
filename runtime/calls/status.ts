import { show, type NativeError, type NativeErrorDetails } from "../errors.js";
import type { Unit } from "../values/codec.js";
import { textAt } from "../values/stored-text.js";
import { nameErrno } from "./errno.js";
import type { NativeFunction } from "./native-function.js";

/** For each status: its C name, and what to tell the user. */
export type StatusTable = Readonly<
  Record<number, readonly [code: string | undefined, message?: string]>
>;

/** A call's inputs by name, for an error's message. */
export type Inputs = Readonly<Record<string, unknown>>;

/** Makes the errors for failed calls, from the status, the C name and the inputs. */
export interface Failure {
  (status: number, name: string, inputs?: Inputs, partial?: unknown): NativeError;
  /** For a function that should have opened something, and gave `value` instead. */
  noHandle(value: number, name: string, inputs?: Inputs): NativeError;
  /** For a function whose result says that it failed. `errno`, if it is set, is then the status. */
  result(
    value: number | bigint | null,
    name: string,
    inputs?: Inputs,
    partial?: unknown,
  ): NativeError;
  /** The same errors, with what was learned straight after the call. */
  because(cause: Cause): Failure;
}

/** What is known of a failure besides its status. */
export interface Cause {
  /** The library's own words. */
  readonly text?: string | null;
  readonly errno?: number;
}

/** A status of 64 bits as koffi gives one: a number, unless none holds it. */
export function exactStatus(status: number | bigint): number {
  return Number.isSafeInteger(Number(status)) ? Number(status) : (status as number);
}

/** What a function of the library says of a failure. It is not asked if an argument is missing. */
export function textFrom(ask: NativeFunction, unit: Unit, args: readonly unknown[]): string | null {
  return args.includes(null) ? null : textAt(ask.call(...args) as bigint | null, unit);
}

function showCall(name: string, inputs: Inputs = {}): string {
  const args = Object.entries(inputs).map(([key, value]) => `${key} = ${show(value)}`);
  return `${name}(${args.join(", ")})`;
}

/** Words a library's failures. `describe` asks the library about a status that the table does not explain. */
export function failures(
  type: new (message: string, details: NativeErrorDetails) => NativeError,
  table: StatusTable,
  describe?: (status: number) => string | null,
): Failure {
  function because({ text, errno }: Cause): Failure {
    const system = errno ? nameErrno(errno) : undefined;
    const make = (call: string, verdict: string, advice: Words, details: Details): NativeError => {
      const why = [text, advice, system?.text].filter(Boolean).join("; ");
      return new type(`${call} ${verdict}${why && `: ${why}`}`, { ...details, errno });
    };

    function failure(
      status: number,
      name: string,
      inputs?: Inputs,
      partial?: unknown,
    ): NativeError {
      const [named, told] = table[status] ?? [];
      const code = named ?? system?.code ?? `STATUS_${status}`;
      const advice = told ?? (text || (system && !named) ? undefined : describe?.(status));
      const details = { code, status, function: name, partial };
      const error = make(showCall(name, inputs), `failed with ${code}`, advice, details);
      Error.captureStackTrace(error, failure);
      return error;
    }
    const fromErrno = (name: string, inputs?: Inputs, partial?: unknown): NativeError | undefined =>
      system &&
      make(showCall(name, inputs), `failed with ${system.code}`, undefined, {
        code: system.code,
        status: errno!,
        function: name,
        partial,
      });
    const without = (code: string, verdict: string): Failure["noHandle"] => {
      return (status, name, inputs) =>
        fromErrno(name, inputs) ??
        make(showCall(name, inputs), verdict, undefined, { code, status, function: name });
    };
    failure.noHandle = without("NO_HANDLE", "could not open it");
    failure.result = ((value, name, inputs, partial) => {
      if (value === null) return without("NULL_RESULT", "gave a null pointer")(0, name, inputs);
      const status = typeof value === "bigint" ? exactStatus(value) : value;
      return fromErrno(name, inputs, partial) ?? failure(status, name, inputs, partial);
    }) satisfies Failure["result"];
    failure.because = because;
    return failure;
  }
  return because({});
}

type Words = string | null | undefined;
type Details = Omit<NativeErrorDetails, "errno">;
