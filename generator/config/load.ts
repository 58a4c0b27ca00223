import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, parse, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../errors.js";
import { packageRoot } from "../package-root.js";
import { kebabCase } from "../text/spelling.js";
import { namesLibrary, withOptions, type TargetOptions } from "./options.js";
import type { BindingConfig } from "./types.js";

export type { TargetOptions };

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
    { name, header, library: { names }, ...(!namesLibrary(options) && { install }) },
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
  const isConfig = /\.(json|[cm]?js|m?ts)$/i.test(target);
  // What could stand between the brackets of an #include is looked for on the include path.
  const isInclude = !stats && !isConfig && !isAbsolute(target) && /^[^.].*\.\w+$/.test(target);
  if (!stats?.isFile() && !isInclude) {
    const kinds = `a target is a header, an include name, a config file, or one of ${builtInNames().join(", ")}`;
    throw new InputError(`${stats ? "not a file" : "no such file"}; ${kinds}`, target);
  }
  if (!isConfig) return fromHeader(target, options);
  const { readConfig } = await import("./read-config.js");
  return fromConfig(await readConfig(target), target, resolve(dirname(target)), options);
}
