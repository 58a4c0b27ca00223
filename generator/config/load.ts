import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expandPath } from "../../runtime/loading/search.js";
import { InputError } from "../errors.js";
import { parseTargets } from "../model/targets.js";
import { packageRoot } from "../package-root.js";
import { kebabCase } from "../text/spelling.js";
import type { BindingConfig } from "./types.js";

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
  /** `--target`: the platform, or several with commas between them. */
  readonly target?: string;
  /** `--templates`: a folder of templates that replace ours. */
  readonly templates?: string;
  /** `--out`: the folder to write to. */
  readonly out?: string;
}

/** A config, and where its files are. */
export interface Binding {
  /** Where the config came from. */
  readonly kind: "built-in" | "config" | "header";
  readonly config: BindingConfig;
  /** What messages about the config name. */
  readonly file: string;
  /** What the config's paths are relative to. */
  readonly folder: string;
  /** The folder that `generate` writes. */
  readonly out: string;
  /** The snapshot that `generate` writes. */
  readonly snapshot: string;
  /** The snapshot to compare with, or to work from. It may not exist yet. */
  readonly baseline: string;
}

const BUILT = join(packageRoot, "dist", "headers");

/** The names of the bindings that come with the package. */
export function builtInNames(): string[] {
  return existsSync(BUILT)
    ? readdirSync(BUILT).filter((name) => existsSync(join(BUILT, name, "binding.js")))
    : [];
}

const isPath = (name: string): boolean => basename(name) !== name;

function withOptions(config: BindingConfig, folder: string, options: TargetOptions): BindingConfig {
  const {
    includeDirs = [],
    defines = [],
    includeFirst = [],
    only,
    lib,
    target,
    templates,
  } = options;
  // A generated binding does not know where its config was.
  const anchored = (path: string): string => (/^[$~]/.test(path) ? path : resolve(folder, path));
  // A prerequisite that is not beside the config is sought from the folder that the program runs in.
  const ifBeside = (path: string): string =>
    expandPath(path, folder).length > 0 ? anchored(path) : path;
  const library = config.library && {
    ...config.library,
    names: config.library.names.map((name) => (isPath(name) ? resolve(folder, name) : name)),
    dirs: config.library.dirs?.map(anchored),
    loadFirst: config.library.loadFirst?.map((first) => ({
      ...first,
      names: first.names.map((name) => (isPath(name) ? ifBeside(name) : name)),
      dirs: first.dirs?.map(ifBeside),
    })),
  };
  return {
    ...config,
    includeDirs: [...includeDirs.map((dir) => resolve(dir)), ...(config.includeDirs ?? [])],
    defines: [...(config.defines ?? []), ...defines],
    includeFirst: [...(config.includeFirst ?? []), ...includeFirst],
    only: only?.length ? only : config.only,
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
            dirs: [],
            names: [isPath(lib) || (lib.includes(".") && existsSync(lib)) ? resolve(lib) : lib],
          },
  };
}

async function loadBuiltIn(name: string, options: TargetOptions): Promise<Binding> {
  const { default: config } = await import(pathToFileURL(join(BUILT, name, "binding.js")).href);
  const folder = join(packageRoot, "headers", name);
  const shipped = join(folder, "abi.json");
  // Only a checkout has the config's source; an installed package is not written to.
  const inPlace = options.out === undefined && existsSync(join(folder, "binding.ts"));
  const out = resolve(options.out ?? join(inPlace ? packageRoot : ".", "generated", name));
  const snapshot = inPlace ? shipped : join(out, "abi.json");
  const baseline = existsSync(snapshot) ? snapshot : shipped;
  return {
    kind: "built-in",
    config: withOptions(config, folder, options),
    file: name,
    folder,
    out,
    snapshot,
    baseline,
  };
}

/** A binding from a config object, whose paths are relative to the folder of `file`. */
function fromConfig(
  config: BindingConfig,
  file: string,
  folder: string,
  options: TargetOptions,
): Binding {
  const out =
    options.out === undefined
      ? resolve(folder, config.out ?? join("generated", config.name))
      : resolve(options.out);
  const snapshot = resolve(folder, config.snapshot ?? "abi.json");
  return {
    kind: "config",
    config: withOptions(config, folder, options),
    file,
    folder,
    out,
    snapshot,
    baseline: snapshot,
  };
}

function fromHeader(header: string, options: TargetOptions): Binding {
  const stem = parse(header).name;
  const name = kebabCase(stem) || "binding";
  // As in zlib.h for libz, and libudev.h for libudev.
  const names = [...new Set([stem, stem.replace(/^lib|lib$/, "") || stem])];
  const install = "Name the library with --lib when you generate the binding.";
  const config = withOptions(
    { name, header, library: { names }, ...(options.lib === undefined && { install }) },
    ".",
    options,
  );
  const out = resolve(options.out ?? join("generated", name));
  const snapshot = join(out, "abi.json");
  return { kind: "header", config, file: header, folder: ".", out, snapshot, baseline: snapshot };
}

/** Loads a target: a built-in binding's name, a config file, a header, or a config itself. */
export async function loadBinding(
  target: string | BindingConfig,
  options: TargetOptions = {},
): Promise<Binding> {
  // Validation is loaded late, since a built-in or a header does not need it.
  if (typeof target !== "string")
    return fromConfig(
      (await import("./schema.js")).checkConfig(target),
      target.name,
      resolve(),
      options,
    );
  if (builtInNames().includes(target)) return loadBuiltIn(target, options);
  const stats = statSync(target, { throwIfNoEntry: false });
  if (!stats?.isFile()) {
    const kinds = `a target is a header, a config file, or one of ${builtInNames().join(", ")}`;
    throw new InputError(`${stats ? "not a file" : "no such file"}; ${kinds}`, target);
  }
  if (!/\.(json|[cm]?js|m?ts)$/i.test(target)) return fromHeader(target, options);
  const { readConfig } = await import("./read-config.js");
  return fromConfig(await readConfig(target), target, resolve(dirname(target)), options);
}
