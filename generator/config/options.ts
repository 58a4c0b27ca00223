import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { expandPath } from "../../runtime/loading/search.js";
import { parseTargets } from "../model/targets.js";
import { packageFlags, parseFlags } from "./pkg-config.js";
import type { BindingConfig, LibrarySearch } from "./types.js";

/** Settings for a target, as the command line gives them. They add to its config, or override it. */
export interface TargetOptions {
  /** `-I`: folders to search for headers. */
  readonly includeDirs?: readonly string[];
  /** `-D`: `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  /** `--include`: headers to read first. */
  readonly includeFirst?: readonly string[];
  /** `--only`: globs for the files whose declarations are bound. */
  readonly only?: readonly string[];
  /** `--lib`: the shared library's name or path. */
  readonly lib?: string;
  /** `--pkg-config`: packages that give the flags and, unless `lib` does, the library. */
  readonly pkgConfig?: readonly string[];
  /** `--shim`: binds what has no symbol too, by compiling a small C library. */
  readonly shim?: boolean;
  /** `--carry`: copies the library into the binding. */
  readonly carry?: boolean;
  /** `--target`: the platform, or several with commas between them. */
  readonly target?: string;
  /** `--templates`: a folder of templates that replace ours. */
  readonly templates?: string;
  /** `--out`: the folder to write to. */
  readonly out?: string;
}

const isPath = (name: string): boolean => basename(name) !== name;

/** Whether the options say which library it is. For a bare header, its name is otherwise a guess. */
export const namesLibrary = ({ lib, pkgConfig = [] }: TargetOptions): boolean =>
  lib !== undefined || pkgConfig.length > 0;

/** A config with the options applied, and its library's paths made absolute. */
export function withOptions(
  config: BindingConfig,
  folder: string,
  options: TargetOptions,
): BindingConfig {
  const {
    includeDirs = [],
    defines = [],
    includeFirst = [],
    only,
    pkgConfig = [],
    target,
    templates,
  } = options;
  const flags = pkgConfig.length > 0 ? packageFlags(pkgConfig) : parseFlags("");
  // A library's own dependencies are searched through it, and pkg-config lists it before them.
  const lib = options.lib ?? flags.libraries.at(0);
  // A generated binding does not know where its config was.
  const anchored = (path: string): string => (/^[$~]/.test(path) ? path : resolve(folder, path));
  // A prerequisite that is not beside the config is sought from the folder that the program runs in.
  const ifBeside = (path: string): string =>
    expandPath(path, folder).length > 0 ? anchored(path) : path;
  const another = (search: LibrarySearch): LibrarySearch => ({
    ...search,
    names: search.names.map((name) => (isPath(name) ? ifBeside(name) : name)),
    dirs: search.dirs?.map(ifBeside),
  });
  const own = options.carry
    ? { names: [config.name], ...config.library, carry: true }
    : config.library;
  const library = own && {
    ...own,
    names: own.names.map((name) => (isPath(name) ? resolve(folder, name) : name)),
    dirs: own.dirs?.map(anchored),
    loadFirst: own.loadFirst?.map(another),
    fallback: own.fallback?.map(another),
  };
  return {
    ...config,
    includeDirs: [
      ...includeDirs.map((dir) => resolve(dir)),
      ...flags.includeDirs,
      ...(config.includeDirs ?? []),
    ],
    defines: [...flags.defines, ...(config.defines ?? []), ...defines],
    includeFirst: [...flags.includeFirst, ...(config.includeFirst ?? []), ...includeFirst],
    only: only?.length ? only : config.only,
    shim: config.shim || options.shim,
    target: target === undefined ? config.target : parseTargets(target),
    templates:
      templates === undefined
        ? config.templates && resolve(folder, config.templates)
        : resolve(templates),
    library:
      lib === undefined
        ? library
        : {
            ...library,
            dirs: flags.libDirs,
            names: [isPath(lib) || (lib.includes(".") && existsSync(lib)) ? resolve(lib) : lib],
          },
  };
}
