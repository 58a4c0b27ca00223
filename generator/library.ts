import { LibraryError } from "../runtime/errors.js";
import { clashesIn, type SymbolClash } from "../runtime/loading/elf/clashes.js";
import { Library } from "../runtime/loading/library.js";
import { openLibrary } from "../runtime/loading/load.js";
import type { BindingConfig } from "./config/types.js";
import { libraryOptions } from "./emit/library.js";
import type { AbiModel } from "./model/types.js";
import { matchesFunction } from "./plan/match.js";

/** What the installed library is, or why it could not be loaded. */
export type Installed =
  | { readonly found: false; readonly reason: string }
  | {
      readonly found: true;
      /** The path or name that it was loaded by. */
      readonly file: string;
      /** What it reports and what the headers say, if the config knows how to ask. */
      readonly version?: { readonly library: string | undefined; readonly headers: string };
      /** Declared functions and variables that it does not export, and whether the config expects that. */
      readonly missing: readonly { readonly name: string; readonly expected: boolean }[];
    };

/** koffi unloads a library that nothing refers to, and not every library survives that. */
const loaded: Library[] = [];

/** Loads a binding's library as the binding would, and looks up every declared symbol. */
export function inspectLibrary(config: BindingConfig, model: AbiModel): Installed {
  const options = libraryOptions(config, model);
  const { version } = options;
  // Comparing no parts of the version lets a library of any version load.
  const library = new Library({ ...options, version: version && { ...version, parts: 0 } });
  loaded.push(library);
  const isExpected = (name: string): boolean =>
    config.functions?.some((rule) => rule.absent && matchesFunction(rule, name)) ?? false;
  try {
    const { file } = library;
    const missing = [...model.functions, ...(model.borrowed ?? []), ...model.variables].filter(
      ({ name, linkName, shim }) => !shim && !library.has(linkName ?? name),
    );
    return {
      found: true,
      file,
      version: version && { library: library.version, headers: version.expected },
      missing: missing.map(({ name }) => ({ name, expected: isExpected(name) })),
    };
  } catch (error) {
    if (error instanceof LibraryError) return { found: false, reason: error.message };
    throw error;
  }
}

/** The names that a binding's library and another file both define. Only Linux has such clashes. */
export function libraryClashes(config: BindingConfig, model: AbiModel): SymbolClash[] {
  const opened = openLibrary(libraryOptions(config, model));
  return "link" in opened && opened.link ? clashesIn(opened.link) : [];
}
