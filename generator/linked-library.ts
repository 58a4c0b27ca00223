import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Binding } from "./config/load.js";
import { libraryOptions } from "./emit/library.js";
import { findLibraryFile, readElf } from "./library-file.js";
import type { AbiModel, LinkedLibrary, TargetName } from "./model/types.js";
import { linkedName } from "./model/linked-name.js";

/** What the snapshot records of the library, if that is not `soname`. */
async function recordedOtherwise(
  { baseline }: Binding,
  target: TargetName,
  soname?: string,
): Promise<LinkedLibrary | undefined> {
  const text = existsSync(baseline) ? readFileSync(baseline, "utf8") : "";
  // Validation is loaded late, since it takes longer than reading most headers.
  if (!/"library": *\{/.test(text) || text.includes(`"soname": "${soname}"`)) return undefined;
  const { readSnapshots } = await import("./model/read-snapshot.js");
  return readSnapshots(baseline).find((model) => model.target === target)?.library;
}

/**
 * Adds the installed library's soname and symbol versions to a model. The snapshot's stand if the
 * library is absent, or if the config names both sonames, and so says that either will do.
 */
export async function withLinkedLibrary(binding: Binding, model: AbiModel): Promise<AbiModel> {
  const declared = [...model.functions, ...model.variables]
    .filter(({ shim }) => !shim)
    .map((it) => it.linkName ?? it.name);
  if (declared.length === 0) return model;
  const search = libraryOptions(binding.config, model);
  const name = linkedName(search.names);
  const file = findLibraryFile(search, model.target);
  const installed =
    file === undefined
      ? undefined
      : readElf(file, model.target, (image): LinkedLibrary => {
          const symbols = (image.firstVersion ? [...new Set(declared)] : []).flatMap((symbol) => {
            const definition = image.definition(symbol);
            const version = definition && image.versionOf(definition.index);
            return version === undefined ? [] : { name: symbol, version };
          });
          // A linker would record a path here, and a snapshot holds none.
          const soname = image.soname && basename(image.soname);
          return { name, ...(soname && { soname }), symbols };
        });

  const isNamed = (library?: LinkedLibrary): boolean =>
    search.names.includes(library?.soname ?? "");
  const before =
    !installed || isNamed(installed)
      ? await recordedOtherwise(binding, model.target, installed?.soname)
      : undefined;
  const stands = before?.name === name && (!installed || isNamed(before));
  const library = stands ? before : installed;
  return library && (library.soname || library.symbols.length > 0) ? { ...model, library } : model;
}
