// Machine code that lies beside a binding's own files: the libraries that it carries, and its shim.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { LibraryError } from "../errors.js";
import { openLibrary, type Opened } from "./load.js";
import { fileNameOf, type LibrarySearch } from "./search.js";

/** What a binding has in its `native` folder. */
export interface Beside {
  /** The URL of a module that the folder is next to. */
  readonly url: string;
  /** The library is there, with the prerequisites that are the binding's own. */
  readonly carried?: boolean;
  /** The shim's file name. */
  readonly shim?: string;
  /** Some of the library's symbols, which show whether the shim uses the same copy of it. */
  readonly anchors?: readonly string[];
}

/** Where a target's files are, from the binding's folder. */
export const nativeFolder = (target: string): string => `native/${target}`;

/** A CommonJS bundle has no URL. */
function pathOf({ url }: Beside, target: string, file: string): string {
  const from = url ? fileURLToPath(url) : (process.argv[1] ?? ".");
  return join(dirname(from), nativeFolder(target), file);
}

/** A search that takes the carried files, where there are any. */
export function preferCarried<
  T extends LibrarySearch & { readonly loadFirst?: readonly LibrarySearch[] },
>(search: T, beside: Beside | undefined, target: string): T {
  if (!beside?.carried) return search;
  const paths = search.names.map((name) => pathOf(beside, target, fileNameOf(name)));
  const present = paths.filter((path) => existsSync(path));
  return {
    ...search,
    names: present.length > 0 ? present : [...paths, ...search.names],
    loadFirst: search.loadFirst?.map((earlier) => preferCarried(earlier, beside, target)),
  };
}

/** The address of a symbol, or null. */
export function lookUp({ handle }: Opened, symbol: string): bigint | null {
  try {
    return handle.symbol(symbol);
  } catch {
    return null;
  }
}

/** Loads a shim, after the library that it calls. */
export function openShim(
  beside: Beside | undefined,
  target: string,
  title: string,
  load: () => Opened,
): Opened {
  const { anchors = [] } = beside ?? {};
  const library = anchors.length > 0 || beside?.carried ? load() : undefined;
  const file = beside?.shim ? pathOf(beside, target, beside.shim) : "";
  if (!existsSync(file)) {
    throw new LibraryError(
      "LIBRARY_NOT_FOUND",
      `This needs the shim of ${title}, and ${file || "it"} is not there. Copy the binding's native folder beside its JavaScript or, if that has no shim for ${target}, generate the binding on such a machine`,
    );
  }
  const shim = openLibrary({ names: [file] });
  if ("tried" in shim)
    throw new LibraryError(
      "LIBRARY_NOT_FOUND",
      `Cannot load the shim of ${title}: ${shim.tried.join("; ")}`,
    );
  const differs = (symbol: string): boolean => {
    const seen = lookUp(shim, symbol);
    return seen !== null && seen !== lookUp(library!, symbol);
  };
  if (!anchors.some(differs)) return shim;
  throw new LibraryError(
    "LIBRARY_MISMATCH",
    `The shim of ${title} uses another copy of the library than ${library!.file}, so its results could be wrong. Generate the binding against that file, or give the library a soname`,
  );
}

/**
 * Reads a constant that needs code. Importing a binding never fails for want of its library, so
 * without one the result is an object that throws the library's error at any use.
 */
export function readConstant<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    // A value that a number cannot hold is refused in the same way.
    if (!(error instanceof LibraryError || error instanceof RangeError)) throw error;
    const fail = (): never => {
      throw error;
    };
    const shown = (): string => `[${error.message}]`;
    return {
      [Symbol.toPrimitive]: fail,
      toJSON: fail,
      [Symbol.for("nodejs.util.inspect.custom")]: shown,
    } as T;
  }
}
