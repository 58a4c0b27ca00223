import type { BindingConfig, Guard } from "../config/types.js";
import type { AbiModel, FunctionDecl, RecordDecl, Skipped, VariableDecl } from "../model/types.js";

/** A runtime codec for a C number. `safe…` are 64-bit integers that JavaScript sees as numbers. */
export type NumberCodec =
  `${"int" | "uint"}${8 | 16 | 32 | 64}` | "safeInt64" | "safeUint64" | "float32" | "float64";

export interface NumberValue {
  readonly kind: "number";
  readonly codec: NumberCodec;
  /** The enum that names its values. */
  readonly enum?: string;
}

/** What a C type is in JavaScript. */
export type Value =
  | NumberValue
  | { readonly kind: "void" | "bool" }
  /** `const char *`, as text. */
  | { readonly kind: "string" }
  | { readonly kind: "text"; readonly size: number }
  | { readonly kind: "array"; readonly of: Value; readonly length: number }
  | { readonly kind: "pointer"; readonly to: string }
  | { readonly kind: "record"; readonly name: string }
  | {
      readonly kind: "bits";
      readonly shift: number;
      readonly width: number;
      readonly signed: boolean;
      readonly as: "number" | "bigint" | "boolean";
      readonly enum?: string;
    };

/** Runs of elements that travel in the same registers as a record does. */
export type Parts = readonly (readonly [element: string, count: number])[];

export interface FieldPlan {
  readonly name: string;
  readonly offset: number;
  readonly value: Value;
  /** It shares memory with another field. */
  readonly overlaps: boolean;
}

export interface IntegerField {
  readonly name: string;
  readonly offset: number;
  readonly value: NumberValue;
}

export interface BufferPlan {
  readonly kind: "buffer";
  readonly dimensions: readonly IntegerField[];
  readonly datatype: IntegerField;
  readonly data: number;
  readonly elementSize?: IntegerField;
  readonly rows: readonly number[];
  readonly lent: readonly (readonly [IntegerField, number])[];
  readonly types: readonly {
    readonly enumerator: string;
    readonly value: string;
    readonly codec: NumberCodec;
    readonly text: boolean;
  }[];
}

export interface VariantPlan {
  readonly kind: "variant";
  readonly tag: IntegerField;
  readonly count: IntegerField;
  readonly cases: readonly {
    readonly enumerator: string;
    readonly value: string;
    readonly offset: number;
    readonly element: Value;
  }[];
}

export interface FieldsPlan {
  /** A union is any record whose fields overlap. */
  readonly kind: "struct" | "union";
  readonly fields: readonly FieldPlan[];
}

/** A complete record, and the form that it takes. */
export type RecordPlan = (FieldsPlan | BufferPlan | VariantPlan) & {
  readonly decl: RecordDecl;
  readonly holdsBuffers: boolean;
  readonly holdsPointers: boolean;
  /** Decoding it reads the memory that it points to. */
  readonly followsPointers: boolean;
};

export type HelperArgument =
  | { readonly kind: "literal"; readonly value: string | number | boolean | null }
  | { readonly kind: "parameter"; readonly index: number }
  | { readonly kind: "function" | "record" | "handle" | "enum" | "constant"; readonly name: string }
  | { readonly kind: "call" | "unchecked" | "options" | "args" };

export interface HelperPlan {
  readonly name: string;
  readonly args: readonly HelperArgument[];
}

export type Length =
  | { readonly kind: "fixed"; readonly count: number }
  | { readonly kind: "parameter" | "ask"; readonly index: number }
  | { readonly kind: "helper"; readonly helper: HelperPlan };

/** What frees memory that C allocated. */
export type Release =
  | { readonly kind: "libc" }
  | {
      readonly kind: "function";
      readonly name: string;
      readonly args: readonly ("pointer" | "address" | "count")[];
    };

export type Direction = "input" | "output" | "inout";

interface Freed {
  readonly release?: Release;
  readonly freeOnFailure?: boolean;
}

/** What one parameter is for. */
export type Role = { readonly nullable?: boolean } & (
  | {
      readonly kind: "value";
      readonly value: Value;
      /** The input array that it counts. */ readonly counts?: number;
    }
  | {
      readonly kind: "handle";
      readonly handle: string;
      readonly value: Value;
      readonly closes: boolean;
    }
  /** It points to one value, in scratch memory. */
  | (Freed & {
      readonly kind: "slot";
      readonly direction: Direction;
      readonly value: Value;
      readonly size: number;
      readonly align: number;
      readonly handle?: string;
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
    })
  /** C stores a pointer to text or, with a length, to a list. */
  | (Freed & { readonly kind: "allocated"; readonly element?: Value; readonly length?: Length })
  | {
      readonly kind: "callback";
      readonly result: Value;
      readonly params: readonly { readonly name?: string; readonly value: Value }[];
      readonly lifetime: "call" | "process";
      readonly onThrow?: number;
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

export interface ParameterPlan {
  /** The C name, where it has one. */
  readonly name?: string;
  readonly role: Role;
  readonly guards: readonly Guard[];
}

export type Result = { readonly value: Value } & (
  | { readonly kind: "value" | "status" | "ignored" }
  /** A record that owns memory, and the function that frees it. */
  | { readonly kind: "owned"; readonly free: string }
  | { readonly kind: "string"; readonly release?: Release; readonly nullable?: boolean }
  | { readonly kind: "handle"; readonly handle: string; readonly owned: boolean }
);

/** How one function is wrapped. */
export interface CallPlan {
  readonly decl: FunctionDecl;
  readonly params: readonly ParameterPlan[];
  readonly result: Result;
  /** The parameter where C stores its status. */
  readonly statusIndex?: number;
  readonly ok: readonly number[];
  readonly partial: readonly number[];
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
  readonly value: Value;
  readonly close: CallPlan;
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
  readonly statusCodes: ReadonlyMap<number, string>;
  /** What has no wrapper or field, and why. */
  readonly skipped: readonly Skipped[];
  readonly undescribed: readonly Undescribed[];
  /** Rules and guards that match nothing. */
  readonly stale: readonly ConfigFault[];
  readonly faults: readonly ConfigFault[];
}
