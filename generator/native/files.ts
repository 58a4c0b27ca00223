// The machine code that goes beside a binding: its shim, and the libraries that it carries.
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { nativeFolder } from "../../runtime/loading/beside.js";
import { fileNameOn, filesIn, type LibrarySearch } from "../../runtime/loading/search.js";
import type { Binding } from "../config/load.js";
import { headerRequest } from "../config/locate.js";
import { libraryAdvice } from "../config/suppliers.js";
import { shimFileName } from "../emit/beside.js";
import { libraryOptions } from "../emit/library.js";
import { InputError } from "../errors.js";
import { findLibraryFile } from "../library-file.js";
import { isHost, TARGETS } from "../model/targets.js";
import type { AbiModel, TargetName } from "../model/types.js";
import { buildShim, ShimError } from "../shim/build.js";
import { isBuiltFor } from "./identify.js";

/** Files by their path from the binding's folder, and what could not be made. */
export interface NativeFiles {
  readonly files: Map<string, Buffer>;
  readonly warnings: string[];
}

/** A library's file for a target, and the name that the binding will look for it by. */
interface Found {
  readonly file: string;
  readonly name: string;
}

function find(search: LibrarySearch, target: TargetName): Found | undefined {
  const { platform } = TARGETS[target];
  for (const given of search.names) {
    const name = fileNameOn(platform, given);
    const file =
      findLibraryFile({ ...search, names: [given] }, target) ??
      (basename(name) === name ? [...filesIn(search.dirs ?? [], [name])] : [name]).find((path) =>
        isBuiltFor(path, target),
      );
    if (file) return { file, name: basename(name) };
  }
  return undefined;
}

function addCarried(
  binding: Binding,
  model: AbiModel,
  library: Found | undefined,
  into: NativeFiles,
): void {
  const { target } = model;
  if (!library) {
    into.warnings.push(
      `no library for ${target} was found to carry; there the binding will look for an installed one`,
    );
    return;
  }
  // A prerequisite that is named by its path is the user's own too.
  const own = (binding.config.library?.loadFirst ?? []).flatMap(
    ({ names }) => find({ names: names.filter((name) => basename(name) !== name) }, target) ?? [],
  );
  for (const { file, name } of [...own, library])
    into.files.set(`${nativeFolder(target)}/${name}`, readFileSync(file));
}

function addShim(
  binding: Binding,
  model: AbiModel,
  library: Found | undefined,
  into: NativeFiles,
  fromSnapshot: boolean,
): void {
  const { config } = binding;
  const { target } = model;
  const name = shimFileName(config, model);
  if (!name) return;
  const path = `${nativeFolder(target)}/${name}`;
  const { names } = libraryOptions(config, model);
  const needsLibrary = [...model.functions, ...model.variables].some(({ shim }) => !shim);
  try {
    if (fromSnapshot) throw new ShimError("it is compiled from the headers");
    const request = headerRequest({ ...binding, config: { ...config, target } });
    if (!library && needsLibrary && TARGETS[target].platform === "linux") {
      const advice = isHost(target) ? (libraryAdvice(binding, request.header) ?? "") : "";
      throw new ShimError(
        `it must be linked against the library, and ${names.join(" or ")} was not found. ${advice}`.trim(),
      );
    }
    const against = library?.file ?? (needsLibrary ? names[0] : undefined);
    const shim = buildShim(
      model,
      request,
      name,
      against === undefined ? undefined : { library: against, carried: config.library?.carry },
    );
    into.files.set(path, shim.bytes);
    const on = isHost(target) ? "" : ` on ${target}`;
    into.warnings.push(
      ...shim.dropped.map(({ name, reason }) => `using ${name}${on} throws: ${reason}`),
    );
  } catch (error) {
    if (!(error instanceof ShimError)) throw error;
    const cause = `the shim for ${target} was not built: ${error.message}`;
    if (isHost(target) && !fromSnapshot) throw new InputError(cause, binding.file);
    // Its name stands for the model, so one that an earlier run or another machine built still fits.
    const earlier = join(binding.out, path);
    if (existsSync(earlier)) into.files.set(path, readFileSync(earlier));
    else into.warnings.push(`${cause}. There, using what needs it throws`);
  }
}

/** Compiles and gathers a binding's machine code, for each target that this machine can. */
export function nativeFiles(
  binding: Binding,
  models: readonly AbiModel[],
  fromSnapshot: boolean,
): NativeFiles {
  const made: NativeFiles = { files: new Map(), warnings: [] };
  const searches = models.map((model) => libraryOptions(binding.config, model));
  const libraries = models.map(({ target }, index) => find(searches[index], target));
  const { carry } = binding.config.library ?? {};
  if (carry && !libraries.some(Boolean)) {
    const targets = models.map(({ target }) => target).join(" or ");
    throw new InputError(
      `there is no library to carry: ${searches[0].names.join(" or ")} is not a shared library for ${targets}, or was not found`,
      binding.file,
    );
  }
  models.forEach((model, index) => {
    if (carry) addCarried(binding, model, libraries[index], made);
    addShim(binding, model, libraries[index], made, fromSnapshot);
  });
  return made;
}
