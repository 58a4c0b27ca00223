/** One name or several. In a name, `*` stands for any run of characters. */
export type Names = string | readonly string[];

/**
 * A call of a function that the config's `helpers` module exports, such as
 * `"checkSameShape(Source, Source_mask)"`. An argument is a number, a quoted string, or a C name:
 * a parameter (its checked value; `#1` is the first), a function (its wrapper), a record or handle (its class), an
 * enumerator or constant (its value).
 */
export type HelperCall = string;

/** Which parameters a rule or guard is about. Every key that is given must match. */
export interface ParameterMatch {
  /**
   * The C function's name. A function pointer's parameters are matched only by the exact name of its
   * typedef or, where it has none, by `record.field` or `function.parameter`.
   */
  readonly function?: Names;
  /** Functions to leave out. */
  readonly except?: Names;
  /** The parameter's C name; `#1` is the first, for those that have none, and `...` the variadic ones. */
  readonly name?: Names;
  /**
   * The C type, with or without its typedefs: `const char *`, `double[2]`. `{any}`, `{number}` and
   * `{record}` stand for a type name, and `[N]` for any declared length.
   */
  readonly type?: Names;
  /** The function also has a parameter of this name. */
  readonly beside?: Names;
}

/** What a parameter means. The first rule that matches decides. */
export interface ParameterRule extends ParameterMatch {
  /**
   * - `string`: NUL-terminated text that C reads, in `char` or in wide characters.
   * - `input`, `output`, `inout`: points to one value, or with a length to several.
   * - `allocated`: C stores a pointer to a string, to a record or, with a length, to a list.
   * - `status`: C stores its status here rather than returning it.
   * - `handle`: an integer or a pointer that is one of `handles`.
   * - `consumed`: a handle that the call frees.
   * - `callback`: a function that C calls.
   * - `functionTable`: C stores a function at `index` in a table of `length` entries.
   * - `fixed`: hidden from callers; C gets `value`.
   * - `pointer`: passed through as it is, on purpose.
   */
  readonly as:
    | "string"
    | "input"
    | "output"
    | "inout"
    | "allocated"
    | "status"
    | "handle"
    | "consumed"
    | "callback"
    | "functionTable"
    | "fixed"
    | "pointer";
  /**
   * How many elements: a number, the parameter that counts them (the first of these names that
   * exists; `<` is the nearest pointer to an integer before this one), a helper's answer, or the
   * count that C stores in the parameter `ask` when it is first called with this one null.
   * A name may also be a constant, `"NULL"` for a list that ends at a null pointer or a zero, or a
   * function of the library that takes this one's leading parameters and gives the count.
   * `T name[N]` needs none. An output of `char` is text, and this is its capacity in bytes.
   * @must be whole and positive
   */
  readonly length?: number | Names | { readonly helper: HelperCall } | { readonly ask: string };
  /** True gives a `char` array as bytes, not text. False gives an array of wide characters as text, not numbers. */
  readonly bytes?: boolean;
  /** An input, an allocated string or a handle that may be null. */
  readonly nullable?: boolean;
  /**
   * For `allocated`, or an `output` list of strings: `"free"` for C's own, false for memory that C
   * keeps, or a function of the library. That takes the pointer or its address, and may take the count, and handles that the call has.
   */
  readonly free?: string | false;
  /** When the call fails, C leaves this output allocated, or this handle with the caller. By default it does not. */
  readonly freeOnFailure?: boolean;
  /**
   * For a handle, an `input` list of them, or an `output` that is one: its name in `handles`. An
   * `output` or `inout` that points to the handle's own struct is allocated for C to set up.
   */
  readonly handle?: string;
  /**
   * The handle that has this once the call returns: another parameter, `"return"`, or false for the library. It frees a
   * handle, which is from then on borrowed. Memory and callbacks are kept until it is closed.
   */
  readonly owner?: string | false;
  /** For `callback`: how long C may go on calling it. */
  readonly lifetime?: "call" | "process";
  /** For `callback`: what C gets when it throws. 0 by default. */
  readonly onThrow?: number;
  /** For `functionTable`: the parameter that holds the index. */
  readonly index?: string;
  /** For `functionTable`: a declared function with the entries' signature, and their rules. */
  readonly like?: string;
  /** For `fixed`: a number, a constant's name, `sizeof(type)`, or null. */
  readonly value?: number | string | null;
}

/** A check on an argument before C sees it. Every guard that matches applies, in order. */
export interface Guard extends ParameterMatch {
  /** What goes wrong without it, in a few words. It ends the error's message. */
  readonly why: string;
  /** Limits on a number, or on each element of an array. NaN is outside any limit. */
  readonly min?: number;
  /** The upper limit. */
  readonly max?: number;
  /** Refuses NaN and the infinities. */
  readonly finite?: boolean;
  /**
   * The only values allowed.
   * @may be empty
   */
  readonly oneOf?: readonly (number | string)[];
  /**
   * The longest text, in UTF-8 bytes.
   * @must be whole
   */
  readonly maxBytes?: number;
  /** The text names a local file that can be read, or one that may be written; never a URL. */
  readonly file?: "read" | "write";
  /**
   * A helper `(value, name)` that throws when the checked value will not do.
   * @must be an identifier
   */
  readonly check?: string;
  /**
   * A helper `(value, name)` that turns the unchecked argument into what C takes.
   * @must be an identifier
   */
  readonly convert?: string;
  /**
   * With `convert`: the types that callers may pass, such as `["Date", "string"]`.
   * @must list at least one
   * @must be the name of a type
   */
  readonly accepts?: readonly string[];
}
