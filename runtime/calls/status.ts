import { show, type NativeError, type NativeErrorDetails } from "../errors.js";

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
  function failure(status: number, name: string, inputs?: Inputs, partial?: unknown): NativeError {
    const [code = `STATUS_${status}`, advice = describe?.(status)] = table[status] ?? [];
    const message = `${showCall(name, inputs)} failed with ${code}${advice ? `: ${advice}` : ""}`;
    const error = new type(message, { code, status, function: name, partial });
    Error.captureStackTrace(error, failure);
    return error;
  }
  failure.noHandle = (status: number, name: string, inputs?: Inputs): NativeError =>
    new type(`${showCall(name, inputs)} could not open it`, {
      code: "NO_HANDLE",
      status,
      function: name,
    });
  return failure;
}
