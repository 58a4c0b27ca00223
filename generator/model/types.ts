/** The platforms whose C ABI we model. */
export type TargetName =
  | "x86_64-linux-gnu"
  | "aarch64-linux-gnu"
  | "arm64-apple-darwin"
  | "x86_64-apple-darwin"
  | "x86_64-windows-msvc";

/** What any use of a type may carry. */
export interface Qualified {
  readonly const?: true;
  readonly volatile?: true;
  readonly atomic?: true;
  /** Kept only below a pointer, where it is part of the type. */
  readonly restrict?: true;
  /** The typedef names that it was reached through, outermost first, less reserved `__` names. */
  readonly typedefs?: readonly string[];
}

/** `void`. */
export interface VoidType extends Qualified {
  readonly kind: "void";
}

/** `_Bool`. */
export interface BoolType extends Qualified {
  readonly kind: "bool";
}

/** An integer or character type. */
export interface IntType extends Qualified {
  readonly kind: "int";
  /** The standard spelling: `char`, `signed char`, `unsigned long`, `long long`, `__int128`… */
  readonly name: string;
  readonly size: number;
  readonly signed: boolean;
}

/** A real floating-point type. */
export interface FloatType extends Qualified {
  readonly kind: "float";
  /** `float`, `double`, `long double`, `_Float16`… */
  readonly name: string;
  readonly size: number;
}

/** `_Complex`: a pair of its element. */
export interface ComplexType extends Qualified {
  readonly kind: "complex";
  readonly of: FloatType | IntType;
}

/** A use of an enum. */
export interface EnumType extends Qualified {
  readonly kind: "enum";
  /** The name of an entry in {@link AbiModel.enums}. */
  readonly name: string;
  readonly size: number;
  readonly signed: boolean;
}

/** A use of a struct or union. */
export interface RecordType extends Qualified {
  readonly kind: "record";
  /** The name of an entry in {@link AbiModel.records}. */
  readonly name: string;
}

/** A pointer, or a parameter that has decayed to one. */
export interface PointerType extends Qualified {
  readonly kind: "pointer";
  readonly to: CType;
  /** For a parameter written as an array, `T name[N]`: N. */
  readonly length?: number;
}

/** An array. */
export interface ArrayType extends Qualified {
  readonly kind: "array";
  readonly of: CType;
  /** Absent for a flexible array. */
  readonly length?: number;
}

/** What a function pointer points to. */
export interface FunctionType extends Qualified, Signature {
  readonly kind: "function";
}

/** A type with a size but no meaning to us, such as a vector or `va_list`. */
export interface OpaqueType extends Qualified {
  readonly kind: "opaque";
  readonly name: string;
  readonly size: number;
  /** Absent where it equals the size. */
  readonly align?: number;
}

/** A C type with its typedefs resolved. */
export type CType =
  | VoidType
  | BoolType
  | IntType
  | FloatType
  | ComplexType
  | EnumType
  | RecordType
  | PointerType
  | ArrayType
  | FunctionType
  | OpaqueType;

/** A function's parameter. A declaration need not name it. */
export interface Parameter {
  readonly name?: string;
  /** Arrays and functions have decayed to pointers. */
  readonly type: CType;
  /** The header says that it is never null. */
  readonly nonnull?: true;
}

/** What a function takes and returns. */
export interface Signature {
  readonly returns: CType;
  readonly params: readonly Parameter[];
  readonly variadic?: true;
  /** Declared with `()`, which says nothing of the parameters. */
  readonly unprototyped?: true;
  /** A calling convention other than the target's own, such as `ms_abi`. */
  readonly convention?: string;
}

/** What every top-level declaration has. */
export interface Declaration {
  readonly name: string;
  /** The declaring file's base name. Absent for a type of another library that ours needs. */
  readonly header?: string;
}

/** A member. It has `offset`, or else `bitOffset` and `bitWidth`, from the start of the record. */
export interface Field {
  readonly name: string;
  readonly type: CType;
  readonly offset?: number;
  readonly bitOffset?: number;
  readonly bitWidth?: number;
  /** For a bitfield that gcc passes by value as a whole integer, which must be aligned: its size. */
  readonly unitSize?: number;
}

/**
 * A struct or union, named by its typedef, else its tag. One with neither is named after the
 * place that declares it (`outer.member`). Names are unique among records.
 */
export interface RecordDecl extends Declaration {
  readonly kind: "struct" | "union";
  /** As `sizeof` takes it; null if C cannot name it. */
  readonly spelling: string | null;
  /** Absent if incomplete. */
  readonly size?: number;
  readonly align?: number;
  /** Members of anonymous members are listed flat. */
  readonly fields: readonly Field[];
  /** Unnamed bitfields, which hold nothing but bear on how the record is passed by value. */
  readonly unnamedBits?: readonly {
    readonly bitOffset: number;
    readonly bitWidth: number;
    readonly unitSize?: number;
  }[];
}

/** A member of an enum. */
export interface Enumerator {
  readonly name: string;
  /** In decimal, since it may not fit a double. */
  readonly value: string;
}

/** An enum, named like a record. One declared bare is named `(FIRST_ENUMERATOR)`. */
export interface EnumDecl extends Declaration {
  readonly spelling: string | null;
  readonly size: number;
  readonly signed: boolean;
  readonly enumerators: readonly Enumerator[];
}

/** A braced list of numbers, perhaps nested. */
export type NumberTable = readonly (number | NumberTable)[];

/** An object-like macro or a `static const`, as code after the `#include` sees it. */
export type ConstantDecl = Declaration &
  (
    | { readonly kind: "int"; readonly value: string; readonly type: IntType }
    /** What JSON cannot hold is text: `Infinity`, `-Infinity`, `NaN`, `-0`. */
    | { readonly kind: "float"; readonly value: number | string }
    | { readonly kind: "string"; readonly value: string }
    | { readonly kind: "table"; readonly value: NumberTable }
  );

/** A function that the library is to export. */
export interface FunctionDecl extends Declaration, Signature {
  /** The symbol, where an asm label makes it differ from the name. */
  readonly linkName?: string;
  /** The function that a macro of this name leads to. The signature and the symbol are its. */
  readonly renamedTo?: string;
  /**
   * It has no symbol, so the shim gives it one. In C it is an inline `function`, a `macro` that is
   * called like one, or a macro for a `value` that may differ at each use.
   */
  readonly shim?: "function" | "macro" | "value";
}

/** An `extern` variable. */
export interface VariableDecl extends Declaration {
  readonly type: CType;
  readonly linkName?: string;
  /** The variable that a macro of this name leads to. The type and the symbol are its. */
  readonly renamedTo?: string;
  /** In C it is a macro for a constant that needs code, which the shim runs. */
  readonly shim?: "constant";
}

/** A macro that is another name for a function or a variable of the model. */
export interface Alias extends Declaration {
  readonly of: string;
}

/** A declaration that has the `deprecated` attribute. */
export interface Deprecation {
  readonly kind: "function" | "variable" | "record" | "field" | "enum" | "enumerator";
  /** For a field, `RECORD.NAME`. */
  readonly name: string;
  /** The attribute's text. */
  readonly reason?: string;
}

/** Something that is declared but not bound, and why. */
export interface Skipped {
  readonly name: string;
  readonly reason: string;
}

/** What a linker would record of an ELF library in a program that uses the declarations. */
export interface LinkedLibrary {
  /** The file name that the config's first library name stands for, such as `libz.so`. */
  readonly name: string;
  /** The name that the library gives itself, such as `libz.so.1`. */
  readonly soname?: string;
  /** Its declared symbols that have a version, by link name, with the default version. */
  readonly symbols: readonly { readonly name: string; readonly version: string }[];
}

/** A library's binary interface, in declaration order. It holds no paths and no line numbers. */
export interface AbiModel {
  readonly format: 1;
  readonly target: TargetName;
  /** Absent if the library was not found, or has neither a soname nor symbol versions. */
  readonly library?: LinkedLibrary;
  readonly records: readonly RecordDecl[];
  readonly enums: readonly EnumDecl[];
  readonly constants: readonly ConstantDecl[];
  readonly functions: readonly FunctionDecl[];
  readonly variables: readonly VariableDecl[];
  /** Functions of other libraries that the config asks for by name. */
  readonly borrowed?: readonly FunctionDecl[];
  /** Typedefs of functions, or of pointers to them, that the config asks for by name. */
  readonly functionTypes?: readonly VariableDecl[];
  readonly aliases?: readonly Alias[];
  readonly deprecated?: readonly Deprecation[];
  /** What has no declaration of its own above. That includes the aliases. */
  readonly skipped: readonly Skipped[];
}

/** An attribute as the compiler sees it, such as `access` with `write_only`, `2` and `3`. */
export interface Attribute {
  /** Without its underscores or its namespace. */
  readonly name: string;
  /** The text of each argument, with macros expanded. */
  readonly args: readonly string[];
}

/**
 * What the headers say beyond the ABI; never stored. Keys are `record:NAME`, `field:RECORD.NAME`,
 * `enum:NAME`, `enumerator:NAME`, `constant:NAME`, `function:NAME` and `variable:NAME`.
 */
export interface SourceNotes {
  /** Comment text without its markers. */
  readonly comments: ReadonlyMap<string, string>;
  readonly locations: ReadonlyMap<string, { readonly file: string; readonly line: number }>;
  /** From all of a thing's declarations. A parameter's key is `parameter:FUNCTION.#1`. */
  readonly attributes?: ReadonlyMap<string, readonly Attribute[]>;
  /** Where the model is less than what C sees, and what to do about it. */
  readonly warnings?: readonly string[];
}

/** Which header to read, and how. */
export interface HeaderRequest {
  readonly header: string;
  readonly includeDirs?: readonly string[];
  /** Searched after the system's folders, so that they shadow none of its headers. */
  readonly lateIncludeDirs?: readonly string[];
  /** Headers to read first, for one that does not include all that it needs. They are not bound. */
  readonly includeFirst?: readonly string[];
  /** `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  /** The host by default. */
  readonly target?: TargetName;
  /** Globs for the files whose declarations are bound. One without a slash matches base names. */
  readonly only?: readonly string[];
  /** Globs for declarations to leave out. */
  readonly exclude?: readonly string[];
  /** Functions from outside the bound files to list in {@link AbiModel.borrowed}, and {@link AbiModel.functionTypes}. */
  readonly borrow?: readonly string[];
  /** Whether to collect comments. True by default. */
  readonly comments?: boolean;
  /** Binds what has no symbol too. `macros` are prototypes for function-like macros. */
  readonly shim?: { readonly macros?: readonly string[] };
}
