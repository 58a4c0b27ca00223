import { askOnce, pathOf, withGridFile, type Source } from "./sources.js";
import type { Handle } from "./types.js";

/** The toolkit's list of core metadata names overruns the heap when it grows past this. */
const MOST_NAMES = 50;

/** The toolkit searches the granule id for its version with no bounds, so it is cut out here. */
export function granuleVersion<S extends Source>(source: S, idOf: (source: S) => string): string {
  const id = idOf(source);
  const version = /_(F\d+_[0-9A-Z]+)(?=[._]b|\.hdf|\.nc)/.exec(id)?.[1];
  if (version !== undefined) return version;
  throw new Error(
    `${pathOf(source)} has no version, such as F03_0024, in its granule id ${JSON.stringify(id)}`,
  );
}

export function coreMetaDataNames<S extends Source>(
  call: (source: S) => string[],
  source: S,
  textOf: (source: S) => string,
): string[] {
  const statements = textOf(source).replace(/"[^"]*"|\/\*[^]*?\*\//g, " ");
  // Without this group the toolkit closes a file twice.
  if (!/\bGROUP\s*=\s*INVENTORYMETADATA\b/i.test(statements)) {
    throw new Error(`the core metadata of ${pathOf(source)} has no INVENTORYMETADATA group`);
  }
  const objects = [...statements.matchAll(/\bOBJECT\s*=\s*(\w+)/gi)];
  return objects.length > MOST_NAMES ? objects.map(([, name]) => name.toUpperCase()) : call(source);
}

/** The toolkit tells a product by its first grid, whether there is one or not. */
export function checkHasGrids<F extends Handle>(
  source: Source,
  open: (path: string) => F,
  countGrids: (file: F) => number,
): void {
  if (askOnce(source, "grids", () => withGridFile(source, open, countGrids)) !== 0) return;
  throw new Error(`${pathOf(source)} is not a MISR granule: it holds no HDF-EOS grid`);
}
