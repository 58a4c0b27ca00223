// What C types and records are in JavaScript.
import type { RecordDecl } from "../model/types.js";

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
