import type { TargetName } from "../model/types.js";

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
  /** The C function's name. */
  readonly function?: Names;
  /** Functions to leave out. */
  readonly except?: Names;
  /** The parameter's C name; `#1` is the first, for those that have none. */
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
   * - `string`: NUL-terminated text that C reads.
   * - `input`, `output`, `inout`: points to one value, or with a length to several.
   * - `allocated`: C stores a pointer to a string or, with a length, to a list that it allocated.
   * - `status`: C stores its status here rather than returning it.
   * - `handle`: an integer that is one of `handles`.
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
    | "callback"
    | "functionTable"
    | "fixed"
    | "pointer";
  /**
   * How many elements: a number, the parameter that counts them (the first of these names that
   * exists; `<` is the nearest pointer to an integer before this one), a helper's answer, or the
   * count that C stores in the parameter `ask` when it is first called with this one null.
   * `T name[N]` needs none. An output of `char` is text, and this is its capacity in bytes.
   */
  readonly length?: number | Names | { readonly helper: HelperCall } | { readonly ask: string };
  /** Gives a `char` array as bytes, not text. */
  readonly bytes?: boolean;
  /** An input, an allocated string or a handle that may be null. */
  readonly nullable?: boolean;
  /**
   * For `allocated`, or an `output` list of strings: `"free"` for C's own, false for memory that C
   * keeps, or a function of the library. That takes the pointer or its address, and the count if it has two parameters.
   */
  readonly free?: string | false;
  /** C leaves this output allocated when it fails. By default it has freed it. */
  readonly freeOnFailure?: boolean;
  /** For `handle`, or an `output` that is one: its name in `handles`. */
  readonly handle?: string;
  /** For `callback`: how long C may go on calling it. */
  readonly lifetime?: "call" | "process";
  /** For `callback`: what C gets when it throws. 0 by default. */
  readonly onThrow?: number;
  /** For `functionTable`: the parameter that holds the index. */
  readonly index?: string;
  /** For `functionTable`: a declared function with the entries' signature, and their rules. */
  readonly like?: string;
  /** For `fixed`: a number, a constant's name, or null. */
  readonly value?: number | string | null;
}

/** A check on an argument before C sees it. Every guard that matches applies, in order. */
export interface Guard extends ParameterMatch {
  /** What goes wrong without it, in a few words. It ends the error's message. */
  readonly why: string;
  /** Limits on a number, or on each element of an array. NaN is outside any limit. */
  readonly min?: number;
  readonly max?: number;
  /** Refuses NaN and the infinities. */
  readonly finite?: boolean;
  /** The only values allowed. */
  readonly oneOf?: readonly (number | string)[];
  /** The longest text, in UTF-8 bytes. */
  readonly maxBytes?: number;
  /** The text names a local file that can be read, or one that may be written; never a URL. */
  readonly file?: "read" | "write";
  /** A helper `(value, name)` that throws when the checked value will not do. */
  readonly check?: string;
  /** A helper `(value, name)` that turns the unchecked argument into what C takes. */
  readonly convert?: string;
  /** With `convert`: the types that callers may pass, such as `["Date", "string"]`. */
  readonly accepts?: readonly string[];
}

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
  /** The statuses that mean success here. With several, the status is one of the outputs. */
  readonly ok?: readonly number[];
  /** The library is known not to export it. */
  readonly absent?: boolean;
  /** What the returned value means. `value` and `pointer` pass it on as it is. */
  readonly returns?:
    | "status"
    | "value"
    | "pointer"
    | "ignored"
    /** Text, and what frees it, as in {@link ParameterRule.free}. */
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
  /** With `wrap`: the result's type, which `helpers` exports, where it is not the plain one. */
  readonly wrapType?: string;
}

/** What a status is, and how to word it. */
export interface StatusConfig {
  /** The values that mean success. `[0]` by default. */
  readonly ok?: readonly number[];
  /** An enum, or the constants, that name the statuses. */
  readonly codes?: Names;
  /** What to tell the user, by code or by number. */
  readonly messages?: Readonly<Record<string, string>>;
  /** A function of the library that turns a status into text. */
  readonly describe?: string;
}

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
  /** The dimensions, outermost first. */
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
  /** Other fields to set when the buffer is lent to C. */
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
  /** The integer that a failed open returns. A null pointer always means failure. */
  readonly invalid?: number;
  /** Closes it when it is garbage collected. Leave off if other handles depend on it. */
  readonly finalize?: boolean;
}

/** Where a shared library is. Folders may hold `$VARIABLE`, `~` and `*`. */
export interface LibrarySearch {
  /** Names without `lib` or the extension (`z`), file names (`libz.so.1`), or paths. */
  readonly names: readonly string[];
  /** An environment variable that gives the file, and overrides the search. */
  readonly env?: string;
  /** Folders to try before the loader's own path. */
  readonly dirs?: readonly string[];
}

/** The shared library behind a binding. Its `env` is `<NAME>_LIBRARY` by default. */
export interface LibraryConfig extends LibrarySearch {
  /** Libraries to load before this one, if they are there, so that symbols bind as they should. */
  readonly loadFirst?: readonly LibrarySearch[];
  /** How to refuse a library of another version. */
  readonly version?: {
    /** The function that returns the version as text. */
    readonly function: string;
    /** The constant that holds the headers' version. */
    readonly constant: string;
    /** How many leading numbers must agree. All by default. */
    readonly parts?: number;
  };
}

/** A library that is installed under one folder. */
export interface HomeConfig {
  /** The variable that names the folder. */
  readonly env: string;
  /** The usual folders, to try after it. */
  readonly defaults?: readonly string[];
  /** Where headers are, below the folder. */
  readonly includeDirs: readonly string[];
  /** Where the library is, below the folder. */
  readonly libDirs: readonly string[];
}

/** A drift finding that has been looked at and let through. */
export interface AcceptedFinding {
  readonly rule: string;
  readonly subject: string;
  readonly reason: string;
}

/** Everything that a header cannot say about a library. Paths are relative to the config file. */
export interface BindingConfig {
  /** Names the output folder and the error class. */
  readonly name: string;
  /** The library's name in prose. */
  readonly title?: string;
  /** What to tell someone who lacks the library. */
  readonly install?: string;
  /** The header to read: beside the config, or on the include path. */
  readonly header: string;
  /** Folders to search for headers. They may hold `$VARIABLE`, `~` and `*`. */
  readonly includeDirs?: readonly string[];
  /** The same, but searched after the system's folders, so that they shadow none of its headers. */
  readonly lateIncludeDirs?: readonly string[];
  /** Headers to read before it, for one that does not include what it needs. */
  readonly includeFirst?: readonly string[];
  /** `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  /** Packages whose include folders pkg-config adds, if it knows them. */
  readonly pkgConfig?: readonly string[];
  readonly home?: HomeConfig;
  /** The host by default. */
  readonly target?: TargetName;
  /** Globs for the files whose declarations are bound. */
  readonly only?: readonly string[];
  /** Declarations to leave out of the model. */
  readonly exclude?: readonly string[];
  /** Functions of other libraries to bind too, looked up through this one. */
  readonly borrow?: readonly string[];
  /** Names, or globs, that the config may use though some supported releases lack them. */
  readonly optional?: readonly string[];
  readonly library?: LibraryConfig;
  /** The snapshot file. `abi.json` beside the config by default. */
  readonly snapshot?: string;
  /** Where `generate` writes. `generated/<name>` by default. */
  readonly out?: string;
  /** A folder of templates that replace ours of the same name. */
  readonly templates?: string;
  /** The module that exports the helpers: a relative path or a package's export. */
  readonly helpers?: string;
  readonly naming?: {
    /** Dropped from functions, types and enumerators. The longest that fits goes. */
    readonly prefixes?: readonly string[];
    /** Dropped from parameters and fields. */
    readonly suffixes?: readonly string[];
    /** TypeScript names by C name. A field is `record.field`; a parameter `function.parameter`, where `function` may be `*`. */
    readonly rename?: Readonly<Record<string, string>>;
  };
  /** The JavaScript type of 64-bit integers, by C type, `record.field`, or `function.parameter`. */
  readonly integers?: Readonly<Record<string, "number" | "bigint">>;
  /** `char` array fields, as `record.field`, that hold bytes rather than text. */
  readonly byteFields?: readonly string[];
  /** Whether calls from several threads must take turns. True by default. */
  readonly lock?: boolean;
  readonly status?: StatusConfig;
  readonly parameters?: readonly ParameterRule[];
  readonly guards?: readonly Guard[];
  readonly functions?: readonly FunctionRule[];
  /** Buffer records, by C name. */
  readonly buffers?: Readonly<Record<string, BufferConfig>>;
  /** Tagged records, by C name. */
  readonly variants?: Readonly<Record<string, VariantConfig>>;
  /** For each record that owns memory when C fills it in, the function that frees that memory. */
  readonly owned?: Readonly<Record<string, string>>;
  /** Handles, by the name of their class. */
  readonly handles?: Readonly<Record<string, HandleConfig>>;
  /** Doc lines by C name; a field is `record.field`. They take the place of the header's comments. */
  readonly docs?: Readonly<Record<string, string>>;
  /** Whether to carry the header's comments into TSDoc. True by default. */
  readonly comments?: boolean;
  readonly audit?: {
    /** Constants that hold a version, besides those whose names say so. */
    readonly versionConstants?: readonly string[];
    readonly accept?: readonly AcceptedFinding[];
  };
}

/** Gives a config its type, for editors and the compiler. */
export function defineBinding(config: BindingConfig): BindingConfig {
  return config;
}
