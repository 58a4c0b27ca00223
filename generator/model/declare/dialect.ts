import { InputError } from "../../errors.js";
import { keywordsFor, type Keywords } from "../../parse/keywords.js";
import type { Scanned } from "../../parse/scan.js";
import { POINTER_SIZE, type Target } from "../targets.js";

/** The C of one compiler for one target. */
export interface Dialect {
  readonly target: Target;
  readonly clang: boolean;
  readonly microsoft: boolean;
  readonly keywords: Keywords;
  /** As in C23, one enumerator too wide for `int` gives them all the enum's type. */
  readonly uniformEnums: boolean;
  /** As in C23, `()` means `(void)`. */
  readonly emptyMeansVoid: boolean;
}

const ARCH_MACROS = { x64: "__x86_64__", arm64: "__aarch64__" };
const PLATFORM_MACROS = { linux: "__linux__", darwin: "__APPLE__", win32: "_WIN32" };

/** Reads the dialect from the predefined macros, and refuses a compiler that builds for another ABI. */
export function dialectOf({ predefined, unsupported }: Scanned, asked: Target): Dialect {
  // MinGW keeps the x87's long double, where Microsoft's compiler has a double.
  const isMinGw = asked.platform === "win32" && predefined.has("__MINGW32__");
  const target = isMinGw ? { ...asked, longDouble: { size: 16, precision: 64 } } : asked;
  const expected = {
    [ARCH_MACROS[target.arch]]: "1",
    [PLATFORM_MACROS[target.platform]]: "1",
    __SIZEOF_POINTER__: `${POINTER_SIZE}`,
    __SIZEOF_LONG__: `${target.longSize}`,
    __SIZEOF_LONG_DOUBLE__: `${target.longDouble.size}`,
    __LDBL_MANT_DIG__: `${target.longDouble.precision}`,
    __CHAR_UNSIGNED__: target.charSigned ? undefined : "1",
  };
  for (const [name, value] of Object.entries(expected)) {
    if (predefined.get(name) === value) continue;
    throw new InputError(
      `the C compiler does not build for ${target.name} (${name} is ${predefined.get(name) ?? "undefined"}); check CC`,
    );
  }
  for (const { pragma, file, line } of unsupported) {
    throw new InputError(
      `"${pragma}" changes the ABI in a way that is not supported`,
      file.path,
      line,
    );
  }
  const number = (name: string): number => parseInt(predefined.get(name) ?? "0");
  const clang = predefined.has("__clang__");
  const microsoft = target.layout === "microsoft";
  const c23 = number("__STDC_VERSION__") > 201710;
  return {
    target,
    clang,
    microsoft,
    keywords: keywordsFor({ clang, microsoft, c23 }),
    uniformEnums: clang ? c23 && number("__clang_major__") >= 20 : number("__GNUC__") >= 13,
    emptyMeansVoid: c23,
  };
}
