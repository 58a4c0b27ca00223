/** What a failed call reported. */
export interface NativeErrorDetails {
  readonly code: string;
  readonly status: number;
  readonly function: string;
  readonly partial?: unknown;
  readonly errno?: number;
}

/** A C function reported a failure. Each binding has its own subclass. */
export class NativeError extends Error {
  override name = "NativeError";
  /** The status's C name, or `STATUS_<number>` where it has none. */
  readonly code: string;
  /** The status as C gave it. One of 64 bits that a number cannot hold comes as a bigint. */
  readonly status: number;
  /** The C function's name. */
  readonly function: string;
  /** What the call would have returned, where C fills in its outputs despite failing. */
  declare readonly partial?: unknown;
  /** C's `errno` straight after the call, where the config asks for it. */
  declare readonly errno?: number;

  constructor(message: string, details: NativeErrorDetails) {
    super(message);
    this.code = details.code;
    this.status = details.status;
    this.function = details.function;
    if (details.partial !== undefined) this.partial = details.partial;
    if (details.errno !== undefined) this.errno = details.errno;
  }
}

/** Why a library or one of its symbols cannot be used. */
export type LibraryErrorCode = "LIBRARY_NOT_FOUND" | "LIBRARY_MISMATCH" | "SYMBOL_NOT_FOUND";

/** The shared library is missing, does not match the binding, or lacks a symbol. */
export class LibraryError extends Error {
  override name = "LibraryError";
  /** Which of these it is. */
  readonly code: LibraryErrorCode;

  constructor(code: LibraryErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** A value in a few words, for a message. It runs none of the value's own code. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > 200 ? `${value.slice(0, 80)}…${value.slice(-80)}` : value);
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `an array of ${value.length}`;
  const kind: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof kind === "string" && kind !== "Object" ? `a ${kind} object` : "an object";
}

export function wrongType(name: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${expected}, not ${show(value)}`);
}

export function outOfRange(
  name: string,
  expected: string,
  value: unknown,
  why?: string,
): RangeError {
  return new RangeError(`${name} must be ${expected}, not ${show(value)}${why ? `: ${why}` : ""}`);
}
