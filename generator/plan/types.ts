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
  /** A `safe…` one that also takes a bigint. */
  readonly wide?: boolean;
}

/** The bytes in one character. */
export type Unit = 1 | 2 | 4;

/** What is known of the memory behind a pointer. */
export interface Pointee {
  /** The least that C will touch, in bytes. Absent if only C can make one. */
  readonly size?: number;
  /** The only typed array that fits. */
  readonly codec?: NumberCodec;
  /** It may be given text, in characters of this size. */
  readonly unit?: Unit;
}

/** What a C type is in JavaScript. */
export type Value =
  | NumberValue
  | { readonly kind: "void" | "bool" }
  /** `const char *`, as text. */
  | { readonly kind: "string" }
  | { readonly kind: "wideString"; readonly unit: 2 | 4 }
  /** A pointer to text that lies in memory, and may be null. */
  | { readonly kind: "storedText"; readonly unit: Unit }
  /** An array of `size` characters, which are wide if it has a unit. */
  | { readonly kind: "text"; readonly size: number; readonly unit?: 2 | 4 }
  /** A pointer field that is a list or, with a unit, counted text. The count's offset is from the pointer. */
  | {
      readonly kind: "list";
      readonly of: Value;
      readonly count?: IntegerField;
      readonly unit?: Unit;
      readonly nullable?: boolean;
    }
  | { readonly kind: "array"; readonly of: Value; readonly length: number }
  | {
      readonly kind: "pointer";
      readonly to: string;
      /** What a box may aim it at, if not just anything. */
      readonly pointee?: Pointee;
      /** Its entry in {@link Plan.functionTypes}. */
      readonly function?: string;
      /** The config says that it is only an address. */
      readonly isMeant?: boolean;
    }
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
  /** It holds text or lists by pointer, whose memory a call must keep. */
  readonly holdsLinks: boolean;
  /** A copy holds addresses that may be freed with the original. */
  readonly mayDangle: boolean;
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
