import type { TargetName } from "../../model/types.js";
import type { AuditConfig } from "./audit.js";
import type { FunctionRule, StatusConfig } from "./functions.js";
import type { HomeConfig, LibraryConfig } from "./library.js";
import type { BufferConfig, FieldRule, HandleConfig, VariantConfig } from "./ownership.js";
import type { Guard, ParameterRule } from "./parameters.js";

/** Everything that a header cannot say about a library. Paths are relative to the config file. */
export interface BindingConfig {
  /** In a JSON config: the path of `misr-bindgen/dist/config.schema.json`, for editors. */
  readonly $schema?: string;
  /**
   * Names the output folder and the error class.
   * @must be letters, digits, dots, dashes and underscores
   */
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
  /** The one folder that the library is installed under, if it has one. */
  readonly home?: HomeConfig;
  /** The platform, or several, of which the binding picks one when it loads. The host by default. */
  readonly target?: TargetName | readonly TargetName[];
  /** Globs for the files whose declarations are bound. */
  readonly only?: readonly string[];
  /** Declarations to leave out of the model. */
  readonly exclude?: readonly string[];
  /** Functions of other libraries to bind too, looked up through this one, and function typedefs that no declaration uses. */
  readonly borrow?: readonly string[];
  /** Names, or globs, that the config may use though some supported releases lack them. */
  readonly optional?: readonly string[];
  /** Compiles a small C library, so that inline functions and constants that need code are bound too. */
  readonly shim?:
    | boolean
    | {
        /** Prototypes for function-like macros, such as `int twice(int x)`. */
        readonly macros?: readonly string[];
      };
  /** The shared library. */
  readonly library?: LibraryConfig;
  /** The snapshot file. `abi.json` beside the config by default. */
  readonly snapshot?: string;
  /** Where `generate` writes. `generated/<name>` by default. */
  readonly out?: string;
  /** A folder of templates that replace ours of the same name. */
  readonly templates?: string;
  /** The module that exports the helpers: a relative path or a package's export. */
  readonly helpers?: string;
  /** How C names become TypeScript names. */
  readonly naming?: {
    /** Dropped from functions, types and enumerators. The longest that fits goes. */
    readonly prefixes?: readonly string[];
    /** Dropped from parameters and fields. */
    readonly suffixes?: readonly string[];
    /**
     * TypeScript names by C name. A field is `record.field`; a parameter `function.parameter`, where `function` may be `*`.
     * @must be an identifier
     */
    readonly rename?: Readonly<Record<string, string>>;
  };
  /** The JavaScript type of 64-bit integers, by C type, `record.field`, or `function.parameter`. */
  readonly integers?: Readonly<Record<string, "number" | "bigint">>;
  /** `char` array fields, as `record.field`, that hold bytes rather than text. */
  readonly byteFields?: readonly string[];
  /** Fields that are text or lists, as `record.field`, where `*` stands for any run of characters. */
  readonly fields?: Readonly<Record<string, FieldRule>>;
  /** Whether calls from several threads must take turns. True by default. */
  readonly lock?: boolean;
  /** What a status is, and how to word it. */
  readonly status?: StatusConfig;
  /** What pointer parameters mean. The first rule that matches decides. */
  readonly parameters?: readonly ParameterRule[];
  /** Checks on arguments before C sees them. */
  readonly guards?: readonly Guard[];
  /** How functions behave, and what they return. */
  readonly functions?: readonly FunctionRule[];
  /** Buffer records, by C name. */
  readonly buffers?: Readonly<Record<string, BufferConfig>>;
  /** Tagged records, by C name. */
  readonly variants?: Readonly<Record<string, VariantConfig>>;
  /** For each record that owns memory when C fills it in or returns it, the function that frees that memory. */
  readonly owned?: Readonly<Record<string, string>>;
  /**
   * Handles, by the name of their class.
   * @must have identifiers as keys
   */
  readonly handles?: Readonly<Record<string, HandleConfig>>;
  /**
   * Doc lines by C name; a field is `record.field`. They take the place of the header's comments.
   * @may be empty
   */
  readonly docs?: Readonly<Record<string, string>>;
  /** Whether to carry the header's comments into TSDoc. True by default. */
  readonly comments?: boolean;
  /** What the audit lets through. */
  readonly audit?: AuditConfig;
}
