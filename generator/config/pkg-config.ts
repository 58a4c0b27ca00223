import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { InputError } from "../errors.js";
import { LAYOUT_OPTION } from "../preprocess/preprocess.js";

/** What a package's flags say. */
export interface PackageFlags {
  readonly includeDirs: string[];
  readonly defines: string[];
  readonly includeFirst: string[];
  readonly libDirs: string[];
  /** Names or paths, each ahead of those that it depends on. */
  readonly libraries: string[];
}

/** Runs pkg-config, or the program that `PKG_CONFIG` names. */
export function runPkgConfig(args: readonly string[]): { output: string } | { fault: string } {
  const command = process.env.PKG_CONFIG || "pkg-config";
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    env: { ...process.env, LC_ALL: "C" },
    timeout: 20_000,
  });
  if (error) return { fault: `cannot run ${command}; install it, or set PKG_CONFIG to its path` };
  if (status === 0) return { output: stdout };
  return { fault: stderr.trim().split("\n").at(-1) || `${command} failed, and gave no message` };
}

/** pkg-config writes words as a shell reads them. */
function wordsOf(text: string): string[] {
  const words = text.match(/(?:\\.|"(?:\\.|[^"\\])*"|'[^']*'|[^\s\\])+/g) ?? [];
  return words.map((word) =>
    word.replace(
      /\\(.)|"((?:\\.|[^"\\])*)"|'([^']*)'/g,
      (_, escaped, double, single) => escaped ?? single ?? double.replace(/\\(["\\])/g, "$1"),
    ),
  );
}

/** Parts of the C library that packages list beside their own. */
const SYSTEM_LIBRARY = /^(c|m|dl|rt|pthread|stdc\+\+)$/;

/** Sorts a compiler's options. Those that bear on no declaration are dropped. */
export function parseFlags(text: string): PackageFlags {
  const flags: PackageFlags = {
    includeDirs: [],
    defines: [],
    includeFirst: [],
    libDirs: [],
    libraries: [],
  };
  const words = wordsOf(text);
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const [, option, joined] = /^-(isystem|idirafter|include|[IDLl])(.*)$/s.exec(word) ?? [];
    const value = option && (joined || (words[++index] ?? ""));
    if (option === "D") flags.defines.push(value);
    else if (option === "include") flags.includeFirst.push(value);
    else if (option === "L") flags.libDirs.push(resolve(value));
    else if (option === "l") flags.libraries.push(value.replace(/^:/, ""));
    else if (option) flags.includeDirs.push(resolve(value));
    else if (word === "-pthread") flags.defines.push("_REENTRANT");
    else if (/^[^-].*\.(so(\.\d+)*|dylib)$/.test(word)) flags.libraries.push(resolve(word));
  }
  const isSystem = (name: string): number => Number(SYSTEM_LIBRARY.test(name));
  flags.libraries.sort((a, b) => isSystem(a) - isSystem(b));
  return flags;
}

/** The flags of these packages. One that pkg-config does not know is an error. */
export function packageFlags(names: readonly string[]): PackageFlags {
  const run = runPkgConfig(["--cflags", "--libs", "--", ...names]);
  const refuse = (cause: string): InputError =>
    new InputError(`--pkg-config ${names.join(" ")}: ${cause}`);
  if ("fault" in run) {
    const advice = "; install its development package, or add its folder to PKG_CONFIG_PATH";
    throw refuse(run.fault + (/found/.test(run.fault) ? advice : ""));
  }
  const option = wordsOf(run.output).find((word) => LAYOUT_OPTION.test(word));
  if (option) throw refuse(`it has the option ${option}, which changes the ABI`);
  return parseFlags(run.output);
}
