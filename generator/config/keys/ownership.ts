import type { Names } from "./parameters.js";

/** The element types that a buffer can hold. `char` and `uchar` are bytes that also read as text. */
export type ElementName =
  | "char"
  | "uchar"
  | "int8"
  | "uint8"
  | "int16"
  | "uint16"
  | "int32"
  | "uint32"
  | "int64"
  | "uint64"
  | "float32"
  | "float64";

/** A record that describes an array in C's memory. Apart from `types`, values name its fields. */
export interface BufferConfig {
  /**
   * The dimensions, outermost first.
   * @must list at least one
   */
  readonly shape: readonly string[];
  /** The pointer to the elements, in row-major order. */
  readonly data: string;
  /** The enum field that says what the elements are. */
  readonly datatype: string;
  /** The element type for each enumerator. For a typed array, the last that fits is the default. */
  readonly types: Readonly<Record<string, ElementName>>;
  /** The size of an element in bytes. */
  readonly elementSize?: string;
  /** Pointers to the table of rows, for C that indexes `rows[i][j]`. */
  readonly rows?: readonly string[];
  /**
   * Other fields to set when the buffer is lent to C.
   * @must be whole
   */
  readonly lent?: Readonly<Record<string, number>>;
}

/** A record whose tag says which of several lists it holds. */
export interface VariantConfig {
  /** The enum field that says which. */
  readonly tag: string;
  /** The field that counts the values. */
  readonly count: string;
  /** For each enumerator, the pointer to the values, such as `data.s`. */
  readonly cases: Readonly<Record<string, string>>;
}

/** Something that C opens and that must be closed. */
export interface HandleConfig {
  /**
   * The functions that close it, of which `dispose()` calls the first. That one's other parameters
   * must be handles, which are then its parents, or `fixed`. With none, it is only ever borrowed.
   * @must list at least one
   */
  readonly close?: Names;
  /** The handles that it lives within. It keeps those that opened it alive, and is closed before them. */
  readonly parent?: Names;
  /** Its C type, if a pointer. Every parameter of that type is then this handle. */
  readonly type?: string;
  /**
   * The integer that a failed open returns. A null pointer always means failure.
   * @must be whole
   */
  readonly invalid?: number;
  /** Closes it when it is garbage collected. Handles that depend on it must name it as their `parent`. */
  readonly finalize?: boolean;
}

/** What a record's field holds. */
export interface FieldRule {
  /** `string`: a pointer to text, or an array of wide characters that is text. `pointer`: an address that outlasts the record. */
  readonly as?: "string" | "pointer";
  /** A pointer to a list: the field that counts it, or `"NULL"` if it ends at a null pointer or a zero. */
  readonly length?: string;
  /** A list whose pointer may be null, whatever its count. */
  readonly nullable?: boolean;
}
