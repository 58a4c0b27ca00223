import { spawnSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { InputError } from "../errors.js";
import { isHost, TARGETS } from "../model/targets.js";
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

function crossCompiler(chosen: readonly string[], target: TargetName): Compiler {
  const { triple } = TARGETS[target];
  const names = chosen.map((word) => basename(word));
  if (names.some((name) => name.startsWith(`${triple}-`))) return compiler(chosen);
  const clang = names.some((name) => name.includes("clang")) ? chosen : ["clang"];
  if (exists(clang[0])) return compiler([...clang, `--target=${triple}`]);
  throw new InputError(
    `the target ${target} needs clang, which was not found; install it, or set CC to its path`,
  );
}

/** The compiler that `CC` names, else the system's. A target other than the host needs clang. */
export function findCompiler(target?: TargetName): Compiler {
  const chosen = splitWords(process.env.CC?.trim() ?? "");
  if (chosen.length > 0 && !exists(chosen[0])) {
    throw new InputError(`the C compiler "${chosen[0]}", named by CC, was not found`);
  }
  if (target && !isHost(target)) return crossCompiler(chosen, target);
  if (chosen.length > 0) return compiler(chosen);
  const found = ["cc", "gcc", "clang"].find(exists);
  if (found) return compiler([found]);
  throw new InputError(
    "no C compiler was found (tried cc, gcc and clang); install one, or set CC to its path",
  );
}
