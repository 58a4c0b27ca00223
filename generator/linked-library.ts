import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Binding } from "./config/load.js";
import { libraryOptions } from "./emit/library.js";
import { findLibraryFile, readElf } from "./library-file.js";
import type { AbiModel, LinkedLibrary, TargetName } from "./model/types.js";
import { linkedName } from "./model/linked-name.js";

/** Each symbol's default version, from the first of a library and its dependencies that defines it. */
function versionsOf(
  file: string,
  symbols: readonly string[],
  target: TargetName,
): Map<string, string> {
  const [versions, sought, files] = [new Map<string, string>(), new Set(symbols), new Set([file])];
  for (const next of files) {
    const needed = readElf(next, target, (image) => {
      for (const symbol of sought) {
        const definition = image.definition(symbol);
        if (!definition) continue;
        sought.delete(symbol);
        const version = image.versionOf(definition.index);
        // A header may repeat a declaration of the C library's, whose versions are the system's affair.
        if (version && (next === file || !version.startsWith("GLIBC_")))
          versions.set(symbol, version);
      }
      return image.needed;
    });
    // Only direct dependencies are read: a header seldom reaches further, and there can be a hundred.
    if (next !== file || sought.size === 0) continue;
    for (const name of needed ?? []) {
      const found =
        [join(dirname(file), name)].find(existsSync) ?? findLibraryFile({ names: [name] }, target);
      if (found) files.add(found);
    }
  }
  return versions;
}

function readLinked(
  name: string,
  file: string,
  declared: readonly string[],
  target: TargetName,
): LinkedLibrary {
  const soname = readElf(file, target, (image) => image.soname);
  const versions = versionsOf(file, declared, target);
  const symbols = [...new Set(declared)].flatMap((symbol) => {
    const version = versions.get(symbol);
    return version === undefined ? [] : { name: symbol, version };
  });
  // A linker would record a path here, and a snapshot holds none.
  return { name, ...(soname && { soname: basename(soname) }), symbols };
}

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
  const installed = file === undefined ? undefined : readLinked(name, file, declared, model.target);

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
