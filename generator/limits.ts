import { InputError } from "./errors.js";

/** Bounds on the input, each far above what real headers need. docs/c-support.md lists them. */
export const LIMITS = {
  preprocessedBytes: 32 * 2 ** 20,
  preprocessorSeconds: 20,
  compilerMemoryBytes: 2 * 2 ** 30,
  /** Of brackets, declarators, expressions, typedefs and macros. */
  nesting: 256,
  /** The parts of one type, with its typedefs written out. */
  typeParts: 10_000,
  /** Tokens handled while expanding one macro, and all of a header's macros. */
  macroTokens: 500_000,
  allMacroTokens: 10_000_000,
} as const;

/** Input that is past one of the {@link LIMITS}. */
export class LimitError extends InputError {}
