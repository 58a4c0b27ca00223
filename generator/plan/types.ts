import type { BindingConfig, Guard } from "../config/types.js";
import type { AbiModel, FunctionDecl, Skipped, VariableDecl } from "../model/types.js";
import type { Callee, HelperPlan, Length, Origin, Release, Role } from "./role-types.js";
import type { Parts, RecordPlan, Unit, Value } from "./value-types.js";

export type * from "./role-types.js";
export type * from "./value-types.js";

export interface ParameterPlan {
  /** The C name, where it has one. */
  readonly name?: string;
  readonly role: Role;
  /** The rule that gave it its role, such as `parameters[2]`. */
  readonly where?: string;
  readonly guards: readonly Guard[];
}

export type Result = { readonly value: Value } & (
  | { readonly kind: "value" | "status" | "ignored" }
  /** A record that owns memory, and the function that frees it. */
  | { readonly kind: "owned"; readonly release: Release & { kind: "function" } }
  /** The same, by pointer. */
  | { readonly kind: "pointee"; readonly pointee: Value; readonly release: Release }
  | {
      readonly kind: "string";
      readonly unit: Unit;
      readonly release?: Release;
      readonly nullable?: boolean;
    }
  | {
      readonly kind: "list";
      readonly element: Value;
      readonly isBytes: boolean;
      readonly length: Length;
      readonly release?: Release;
      readonly nullable?: boolean;
    }
  | { readonly kind: "function"; readonly type: string }
  | {
      readonly kind: "handle";
      readonly handle: string;
      readonly origin: Origin;
      readonly nullable?: boolean;
    }
);

/** A status as koffi gives it: a number, unless none holds it. */
export type Status = number | bigint;

/** One way in which a returned value says that the call failed. */
export type FailureTest =
  | { readonly kind: "negative" | "errno" }
  /** In decimal. Null is a null pointer. */
  | { readonly kind: "equals"; readonly value: string | null }
  | { readonly kind: "function"; readonly callee: Callee };

/** A function that words a failure. `output` is the parameter in which the call left a handle. */
export interface Describer {
  readonly callee: Callee;
  readonly args: readonly ("status" | { readonly handle: string; readonly output?: number })[];
  readonly unit: Unit;
}

/** What a rule makes of one parameter of a function pointer. */
export type ArgumentPlan = { readonly nullable?: boolean } & (
  | { readonly as: "count" }
  | { readonly as: "fixed"; readonly role: Role & { kind: "fixed" } }
  | { readonly as: "handle"; readonly handle: string }
  | { readonly as: "handles"; readonly handle: string; readonly of: Value; readonly length: Length }
  | { readonly as: "text"; readonly unit: Unit; readonly length?: Length }
  | { readonly as: "value" | "box"; readonly of: Value }
  | { readonly as: "run"; readonly of: Value; readonly length: Length; readonly written: boolean }
);

/** A type of function pointer. */
export interface FunctionTypePlan {
  /** Its typedef, else its place, such as `record.field`. */
  readonly name: string;
  readonly header?: string;
  readonly result: Value;
  readonly params: readonly {
    readonly name?: string;
    readonly value: Value;
    readonly argument?: ArgumentPlan;
  }[];
  readonly onThrow?: number;
  readonly locked: boolean;
}

/** How one function is wrapped. */
export interface CallPlan {
  readonly decl: FunctionDecl;
  readonly params: readonly ParameterPlan[];
  readonly result: Result;
  /** The parameter where C stores its status. */
  readonly statusIndex?: number;
  readonly ok: readonly Status[];
  readonly partial: readonly Status[];
  readonly fails: readonly FailureTest[];
  /** Who keeps what the variadic arguments point to, if C goes on using it. */
  readonly restOwner?: number | null;
  /** Where `errno` goes, if it is captured. */
  readonly errno?: "error" | "output";
  readonly describer?: Describer;
  /** A callback may run while C is using its handles, and must not close them. */
  readonly guardsHandles: boolean;
  readonly locked: boolean;
  readonly internal: boolean;
  /** It cannot run in another process. */
  readonly local: boolean;
  readonly checks: readonly HelperPlan[];
  readonly wrap?: HelperPlan;
  readonly wrapType?: string;
}

export interface HandlePlan {
  readonly name: string;
  readonly header?: string;
  readonly value: Value;
  /** The struct that it points to, if that has fields. */
  readonly record?: string;
  /** What `dispose()` calls, and which parameter is the handle. */
  readonly close?: { readonly call: CallPlan; readonly own: number };
  /** In decimal, as its C type holds it. */
  readonly invalid?: string;
  readonly finalize: boolean;
}

/** A pointer that no rule describes, and so is passed through. */
export interface Undescribed {
  readonly function: string;
  /** Its C name, `#1` for the first if it has none, or `return`. */
  readonly parameter: string;
  readonly type: string;
}

/** Something in the config that cannot be right. */
export interface ConfigFault {
  /** Where it is, such as `guards[2]`. */
  readonly where: string;
  readonly message: string;
  /** The C name that the headers lack, if that is the fault. */
  readonly missing?: string;
}

/** Every decision about a binding. Declarations go by their C names; naming comes after. */
export interface Plan {
  readonly config: BindingConfig;
  readonly model: AbiModel;
  readonly records: ReadonlyMap<string, RecordPlan>;
  /** How each record that is passed by value travels. */
  readonly passedAs: ReadonlyMap<string, Parts>;
  readonly calls: ReadonlyMap<string, CallPlan>;
  /** How the entries of function tables are called, by the function that they are like. */
  readonly entries: ReadonlyMap<string, CallPlan>;
  /** Why koffi cannot call a function at all. */
  readonly uncallable: ReadonlyMap<string, string>;
  readonly handles: ReadonlyMap<string, HandlePlan>;
  readonly variables: readonly { readonly decl: VariableDecl; readonly value: Value }[];
  /** The C name of each status. */
  readonly statusCodes: ReadonlyMap<Status, string>;
  /** The function that words any `int` status. */
  readonly describe?: FunctionDecl;
  readonly functionTypes: ReadonlyMap<string, FunctionTypePlan>;
  /** What has no wrapper or field, and why. */
  readonly skipped: readonly Skipped[];
  readonly undescribed: readonly Undescribed[];
  /** Rules and guards that match nothing. */
  readonly stale: readonly ConfigFault[];
  readonly faults: readonly ConfigFault[];
}
