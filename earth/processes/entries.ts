import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** The address of one of the build's entries. This module's own is no guide: it is in some chunk. */
export function entryUrl(entry: string): string {
  const manifest = createRequire(import.meta.url).resolve("misr-bindgen/package.json");
  return new URL(`dist/earth/${entry}.js`, pathToFileURL(manifest)).href;
}
