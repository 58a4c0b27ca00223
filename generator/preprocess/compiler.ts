import { spawnSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { InputError } from "../errors.js";
import { isHost, TARGET_NAMES, TARGETS } from "../model/targets.js";
import type { TargetName } from "../model/types.js";

/** A C compiler that takes gcc's options. */
export interface Compiler {
  readonly command: string;
  /** Arguments that come before any others. */
  readonly args: string[];
  /** The first line of `--version`. Reading it runs the compiler. */
  readonly version: string;
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function exists(command: string): boolean {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const files =
    basename(command) === command ? folders.map((folder) => join(folder, command)) : [command];
  return files.some((file) => isProgram(file) || isProgram(`${file}.exe`));
}

/** `CC` is a program's path, spaces and all, or words with a shell's quotes. */
function splitWords(text: string): string[] {
  if (isProgram(text)) return [text];
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

function compiler([command, ...args]: readonly string[]): Compiler {
  let version: string | undefined;
  return {
    command,
    args,
    get version() {
      const options = { encoding: "utf8", timeout: 10_000 } as const;
      version ??=
        spawnSync(command, [...args, "--version"], options)
          .stdout?.split("\n")[0]
          .trim() || "unknown version";
      return version;
    },
  };
}

/** How the name of a gcc that builds for a target starts. */
const GCC_PREFIXES: Partial<Record<TargetName, string>> = {
  "x86_64-linux-gnu": "x86_64-linux-gnu-",
  "aarch64-linux-gnu": "aarch64-linux-gnu-",
  "x86_64-windows-msvc": "x86_64-w64-mingw32-",
};

const HEADER_ROOT = /^(--sysroot|-isysroot)/;
/** Unlike -ffreestanding, this leaves the built-in functions that a proof uses. */
const OWN_HEADERS = ["-U__STDC_HOSTED__", "-D__STDC_HOSTED__=0"];

/** The variable that names the compiler for one target, such as `CC_aarch64_linux_gnu`. */
export const compilerVariable = (target: TargetName): string => `CC_${target.replaceAll("-", "_")}`;

function namedBy(variable: string): string[] | undefined {
  const words = splitWords(process.env[variable]?.trim() ?? "");
  if (words.length > 0 && !exists(words[0])) {
    throw new InputError(`the C compiler "${words[0]}", named by ${variable}, was not found`);
  }
  return words.length > 0 ? words : undefined;
}

const isClang = (words: readonly string[]): boolean =>
  words.some((word) => basename(word).includes("clang"));

/** The target that a cross compiler's name gives. */
function targetInName(words: readonly string[]): TargetName | undefined {
  return TARGET_NAMES.find((target) =>
    [GCC_PREFIXES[target] ?? [], `${TARGETS[target].triple}-`]
      .flat()
      .some((prefix) => words.some((word) => basename(word).startsWith(prefix))),
  );
}

/** Whether the user has set a compiler up with the headers of a target other than this machine. */
export function hasOwnCompiler(target: TargetName): boolean {
  const general = namedBy("CC") ?? [];
  const named = targetInName(general);
  return (
    namedBy(compilerVariable(target)) !== undefined ||
    (named ? named === target : isClang(general) && general.some((word) => HEADER_ROOT.test(word)))
  );
}

function clangFor(words: readonly string[], target: TargetName): Compiler {
  const { triple, platform } = TARGETS[target];
  // With no SDK, clang's own <stdint.h> and its like must not pass on to this machine's.
  const lacksSdk =
    platform === "darwin" &&
    process.platform !== "darwin" &&
    !process.env.SDKROOT &&
    !words.some((word) => HEADER_ROOT.test(word) || word.startsWith("-nostd"));
  return compiler([...words, `--target=${triple}`, ...(lacksSdk ? OWN_HEADERS : [])]);
}

function crossCompiler(general: readonly string[], target: TargetName): Compiler {
  const named = targetInName(general);
  if (named === target) return compiler(general);
  if (!named && isClang(general)) return clangFor(general, target);
  if (exists("clang")) return clangFor(["clang"], target);
  const gcc = GCC_PREFIXES[target] && `${GCC_PREFIXES[target]}gcc`;
  if (gcc && exists(gcc)) return compiler([gcc]);
  throw new InputError(
    `the target ${target} needs clang${gcc ? ` or ${gcc}` : ""}, which was not found; install it, or set CC to its path`,
  );
}

/**
 * The compiler that the target's own variable names, else `CC`, else the system's. A target other
 * than the host needs clang or a cross compiler.
 */
export function findCompiler(target?: TargetName): Compiler {
  const own = target && namedBy(compilerVariable(target));
  if (own) return isClang(own) && !isHost(target) ? clangFor(own, target) : compiler(own);
  const general = namedBy("CC");
  if (target && !isHost(target)) return crossCompiler(general ?? [], target);
  if (general) return compiler(general);
  const found = ["cc", "gcc", "clang"].find(exists);
  if (found) return compiler([found]);
  throw new InputError(
    "no C compiler was found (tried cc, gcc and clang); install one, or set CC to its path",
  );
}
