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
  /** The function that closes it. */
  readonly close: string;
  /** Its C type, if a pointer. Every parameter of that type is then this handle. */
  readonly type?: string;
  /**
   * The integer that a failed open returns. A null pointer always means failure.
   * @must be whole
   */
  readonly invalid?: number;
  /** Closes it when it is garbage collected. Leave off if other handles depend on it. */
  readonly finalize?: boolean;
}
