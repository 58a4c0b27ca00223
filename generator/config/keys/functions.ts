import type { HelperCall, Names } from "./parameters.js";

/** How functions behave. Every rule that matches applies; a later one overrides an earlier. */
export interface FunctionRule {
  /** The C function's name. */
  readonly function: Names;
  /** Functions to leave out. */
  readonly except?: Names;
  /** Only functions that return this C type. */
  readonly returnType?: Names;
  /** It touches no shared state, so it takes no lock. */
  readonly pure?: boolean;
  /** Gives it no wrapper, for this reason. It stays in the raw layer. */
  readonly skip?: string;
  /** Its wrapper is for the helpers, and is not exported. */
  readonly internal?: boolean;
  /** It relies on state that an earlier call left in C, so a pool does not offer it. */
  readonly stateful?: boolean;
  /**
   * The statuses that mean success here. With several, the status is one of the outputs.
   * @must list at least one
   * @must be whole
   */
  readonly ok?: readonly number[];
  /** The library is known not to export it. */
  readonly absent?: boolean;
  /** What the returned value means. `value` and `pointer` pass it on as it is. */
  readonly returns?:
    | "status"
    | "value"
    | "pointer"
    | "ignored"
    /** Text, and what frees it, as in the `free` of a parameter rule. */
    | { readonly string: { readonly free: string | false; readonly nullable?: boolean } }
    /** A handle that the caller now owns. */
    | { readonly handle: string };
  /** Statuses, by code or number, that still fill in the outputs. The error has those as `partial`. */
  readonly partial?: readonly string[];
  /** Checks that need several arguments. They run after the guards, and add up across rules. */
  readonly checks?: readonly HelperCall[];
  /**
   * Answers in the wrapper's place, after all checks and under the lock. The argument `call` is
   * the plain wrapper, and `options` is the caller's trailing options.
   */
  readonly wrap?: HelperCall;
  /**
   * With `wrap`: the result's type, which `helpers` exports, where it is not the plain one.
   * @must be an identifier
   */
  readonly wrapType?: string;
}

/** What a status is, and how to word it. */
export interface StatusConfig {
  /**
   * The values that mean success. `[0]` by default.
   * @must list at least one
   * @must be whole
   */
  readonly ok?: readonly number[];
  /** An enum, or the constants, that name the statuses. */
  readonly codes?: Names;
  /** What to tell the user, by code or by number. */
  readonly messages?: Readonly<Record<string, string>>;
  /** A function of the library that turns a status into text. */
  readonly describe?: string;
}
