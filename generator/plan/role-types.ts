// What a parameter is for.
import type { FunctionDecl } from "../model/types.js";
import type { NumberCodec, Value } from "./value-types.js";

export type HelperArgument =
  | { readonly kind: "literal"; readonly value: string | number | boolean | null }
  | { readonly kind: "parameter"; readonly index: number }
  | { readonly kind: "function" | "record" | "handle" | "enum" | "constant"; readonly name: string }
  | { readonly kind: "call" | "unchecked" | "options" | "args" };

export interface HelperPlan {
  readonly name: string;
  readonly args: readonly HelperArgument[];
}

/** Another function of the library, which a wrapper calls for an answer. */
export interface Callee {
  readonly decl: FunctionDecl;
  readonly params: readonly Value[];
  readonly result: Value;
}

export type Length =
  /** It ends at a null pointer, or a zero. */
  | { readonly kind: "null" }
  /** The callee takes the call's leading arguments. */
  | { readonly kind: "function"; readonly callee: Callee }
  | { readonly kind: "fixed"; readonly count: number }
  | { readonly kind: "parameter" | "ask"; readonly index: number }
  | { readonly kind: "helper"; readonly helper: HelperPlan };

/** What frees memory that C allocated. */
export type Release =
  | { readonly kind: "libc" }
  | {
      readonly kind: "function";
      readonly name: string;
      readonly args: readonly ("pointer" | "address" | "count" | { readonly handle: string })[];
      readonly params: readonly Value[];
    };

export type Direction = "input" | "output" | "inout";

interface Freed {
  readonly release?: Release;
  readonly freeOnFailure?: boolean;
}

/** Who has something after a call: the parameter at an index, the result, or the library (null). */
export type Owner = number | "return" | null;

/** Where a handle that C gives comes from. */
export type Origin =
  /** The handles of these parameters free it. */
  | { readonly kind: "borrowed"; readonly owners: readonly number[] }
  /** It lives within handles of the classes `parents`, found from the parameters `sources`. */
  | {
      readonly kind: "owned" | "unknown";
      readonly parents: readonly string[];
      readonly sources: readonly number[];
    };

/** What one parameter is for. */
export type Role = { readonly nullable?: boolean; readonly owner?: Owner } & (
  | {
      readonly kind: "value";
      readonly value: Value;
      /** The input array that it counts. */ readonly counts?: number;
    }
  | {
      readonly kind: "handle";
      readonly handle: string;
      readonly value: Value;
      /** The call frees it. */
      readonly closes: boolean;
      readonly freeOnFailure?: boolean;
    }
  /** It points to a struct that we allocate and C sets up, which is then a handle. */
  | {
      readonly kind: "struct";
      readonly direction: "output" | "inout";
      readonly handle: string;
      readonly record: string;
      readonly origin?: Origin;
      readonly freeOnFailure?: boolean;
    }
  /** It points to one value, in scratch memory. */
  | (Freed & {
      readonly kind: "slot";
      readonly direction: Direction;
      readonly value: Value;
      readonly size: number;
      readonly align: number;
      readonly handle?: string;
      readonly origin?: Origin;
      readonly counts?: number;
      /** It is a status or a length, and so not among the outputs. */
      readonly hidden?: boolean;
    })
  /** It points to a run of values whose length is known only at the call. */
  | (Freed & {
      readonly kind: "array";
      readonly direction: Direction;
      readonly element: Value | "bytes" | "text";
      readonly length: Length;
      /** For text: its characters are wide. */
      readonly unit?: 2 | 4;
      /** Its elements are handles of this class, which the call frees if it `closes`. */
      readonly handle?: string;
      readonly closes?: boolean;
    })
  /** C stores a pointer to text, to one element or, with a length, to a list. */
  | (Freed & {
      readonly kind: "allocated";
      readonly element?: Value;
      readonly length?: Length;
      readonly unit?: 2 | 4;
    })
  | {
      readonly kind: "callback";
      readonly result: Value;
      readonly params: readonly { readonly name?: string; readonly value: Value }[];
      readonly lifetime: "call" | "process";
      readonly onThrow?: number;
      /** Its entry in {@link Plan.functionTypes}, if rules describe that. */
      readonly type?: string;
    }
  | {
      readonly kind: "functionTable";
      readonly index: number;
      readonly length: number;
      readonly like: string;
    }
  | { readonly kind: "fixed"; readonly value: Value; readonly constant: string | null }
  | {
      readonly kind: "pointer";
      readonly to: string;
      readonly size?: number;
      readonly codec?: NumberCodec;
      readonly text?: boolean;
    }
);
