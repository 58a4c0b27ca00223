import type { HelperCall, Names } from "./parameters.js";

/** How functions behave. Every rule that matches applies; a later one overrides an earlier. */
export interface FunctionRule {
  /** The C function's name, or the exact name of a type of function pointer. */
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
   * The statuses that mean success here, as numbers or constants' names. With several, the status is one of the outputs.
   * @must list at least one
   * @must be whole
   */
  readonly ok?: readonly (number | string)[];
  /**
   * The results that mean failure, where any other is the answer: a number, a constant's name, null
   * for a null pointer, `"<0"`, `"errno"` for whenever `errno` is set, or a function of the library
   * that takes the result and says whether it is an error.
   * @must list at least one
   * @must be whole
   */
  readonly fails?: readonly (number | string | null)[];
  /** Captures `errno`. It goes on the error if the call can fail, and is an output otherwise. */
  readonly errno?: boolean;
  /** For a type of function pointer: what C gets when a callback throws. 0 by default. */
  readonly onThrow?: number;
  /** The library is known not to export it. */
  readonly absent?: boolean;
  /** What the returned value means. `value` and `pointer` pass it on as it is, and `function` makes it callable. */
  readonly returns?:
    | "status"
    | "value"
    | "pointer"
    | "ignored"
    | "function"
    /** Text, and what frees it, as in the `free` of a parameter rule. */
    | { readonly string: { readonly free: string | false; readonly nullable?: boolean } }
    /** A list, which is copied. */
    | { readonly list: ReturnedList }
    /** A handle that the caller now owns, unless it is borrowed from the parameter `owner`, or from the library (false). */
    | { readonly handle: string; readonly owner?: string | false; readonly nullable?: boolean };
  /** Statuses, by code or number, that still fill in the outputs. The error has those as `partial`. */
  readonly partial?: readonly string[];
  /** Checks that need several arguments. They run after the guards, and add up across rules. */
  readonly checks?: readonly HelperCall[];
  /**
   * Answers in the wrapper's place, after all checks and under the lock. The argument `call` is
   * the plain wrapper, and `options` is the caller's trailing options. `unchecked` is `call` without
   * its checks and its lock, for a helper that passes on what it was given.
   */
  readonly wrap?: HelperCall;
  /**
   * With `wrap`: the result's type, where it is not the plain one. It is a type that `helpers`
   * exports, or a primitive such as `string`.
   * @must be an identifier
   */
  readonly wrapType?: string;
}

/** A list that a function returns. One of `void` or `char` is bytes. */
export interface ReturnedList {
  /**
   * How many elements, as in the `length` of a parameter rule.
   * @must be whole and positive
   */
  readonly length: number | Names;
  /** What frees it, as in the `free` of a parameter rule. */
  readonly free: string | false;
  /** A null pointer is null. */
  readonly nullable?: boolean;
}

/** What a status is, and how to word it. */
export interface StatusConfig {
  /**
   * The values that mean success, as numbers or constants' names. `[0]` by default.
   * @must list at least one
   * @must be whole
   */
  readonly ok?: readonly (number | string)[];
  /** An enum, or the constants, that name the statuses. */
  readonly codes?: Names;
  /** What to tell the user, by code or by number. */
  readonly messages?: Readonly<Record<string, string>>;
  /**
   * Functions of the library that word a failure, from its status or from a handle. A call uses the
   * first whose handles are among its own, or their parents.
   */
  readonly describe?: Names;
}
