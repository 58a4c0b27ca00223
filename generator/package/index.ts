import { resolve } from "node:path";
import { type GenerateResult, omissions, type Target } from "../api.js";
import { type TargetOptions, loadBinding } from "../config/load.js";
import { type Prepared, prepare } from "../generate.js";
import { innerBindings } from "./inner.js";
import { packageName } from "./name.js";
import { writePackage } from "./write.js";

/** How to make a standalone package. */
export interface PackageOptions extends TargetOptions {
  /** The folder to write the package to. */
  readonly out: string;
  /** The package's name. The binding's by default. */
  readonly name?: string;
  /** The package's version. 0.1.0 by default. */
  readonly version?: string;
  /** Works from the snapshot, and reads no header. */
  readonly fromSnapshot?: boolean;
}

/** A package that has been written. */
export interface Packaged extends Pick<GenerateResult, "skipped" | "undescribed" | "renamed"> {
  /** What to import it by. */
  readonly name: string;
  /** Its files, relative to `out`. */
  readonly files: readonly string[];
}

/** {@link packageBinding}, giving the whole binding for the command line's notices. */
export async function makePackage(
  target: Target,
  options: PackageOptions,
): Promise<{ name: string; files: string[]; prepared: Prepared }> {
  const { out, version, fromSnapshot } = options;
  // The binding is compiled where `generate` would put it, so that its helpers find it there.
  const binding = await loadBinding(target, { ...options, out: undefined });
  const name = packageName(binding.config.name, options.name);
  const prepared = await prepare(binding, { fromSnapshot });
  // Loaded late, since importing ts-morph takes longer than generating most bindings.
  const { buildPackage } = await import("./build.js");
  const shipped = buildPackage(prepared, { name, version });
  const inner = await innerBindings(prepared, shipped.keys(), options);
  const files = inner.length > 0 ? buildPackage(prepared, { name, version }, inner) : shipped;
  writePackage(resolve(out), files);
  return { name, files: [...files.keys()].sort(), prepared };
}

/** Writes an npm package with a binding's JavaScript, declarations and reference. It needs only koffi. */
export async function packageBinding(target: Target, options: PackageOptions): Promise<Packaged> {
  const { name, files, prepared } = await makePackage(target, options);
  return { name, files, ...omissions(prepared) };
}
