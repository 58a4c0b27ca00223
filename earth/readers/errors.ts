import { step } from "./steps.js";

/** Why a reader failed. A file that cannot be opened has Node's own code, such as `ENOENT`. */
export type ReaderErrorCode =
  | "UNKNOWN_FORMAT"
  | "TRUNCATED"
  | "DAMAGED"
  | "CHANGED"
  | "DISPOSED"
  | "UNKNOWN_GRID"
  | "UNKNOWN_VARIABLE"
  | "BAD_SLICE"
  | "BAD_REGION"
  | "BAD_UNITS"
  | "NO_COORDINATES"
  | "NO_TIME"
  | "UNSUPPORTED"
  | `E${string}`;

/** An error that is about a file, or about what was asked of it. */
export class ReaderError extends Error {
  override readonly name = "ReaderError";

  constructor(
    readonly code: ReaderErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export const quoted = (names: readonly string[]): string =>
  names.map((name) => JSON.stringify(name)).join(", ") || "none";

/** Whether a C library reported this, rather than a missing library or a fault of ours. */
const isNativeFailure = (error: unknown): error is Error & { code: string } =>
  error instanceof Error && "status" in error && "function" in error;

/** The answer, or undefined if the C library says that there is none. */
export function optional<T>(ask: () => T): T | undefined {
  try {
    return step(ask);
  } catch (error) {
    if (isNativeFailure(error)) return undefined;
    throw error;
  }
}

/** The answer to something that any sound file can answer. */
export function required<T>(file: string, what: string, ask: () => T): T {
  try {
    return step(ask);
  } catch (cause) {
    if (!isNativeFailure(cause)) throw cause;
    throw new ReaderError(
      "DAMAGED",
      `${file} may be damaged: cannot read ${what} (${cause.message})`,
      { cause },
    );
  }
}
