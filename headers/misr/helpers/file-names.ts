import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { basicRegExp } from "./basic-regexp.js";

const LONGEST_FILENAME = 255;

export function checkFilenameParts(
  folder: string,
  product: string,
  camera: string | null,
  path: number,
  orbit: number,
  version: string,
): void {
  const parts = [
    "MISR_AM1",
    product,
    `P${String(path).padStart(3, "0")}`,
    ...(camera || orbit > 0 ? [`O${String(orbit).padStart(6, "0")}`] : []),
    ...(camera ? [camera] : []),
    `${version}.hdf`,
  ];
  const slash = folder === "" || folder.endsWith("/") ? 0 : 1;
  const bytes = slash + Buffer.byteLength(parts.join("_"));
  if (bytes <= LONGEST_FILENAME) return;
  throw new RangeError(
    `the file name must be at most ${LONGEST_FILENAME} bytes after basedir; it would be ${bytes}`,
  );
}

function* walk(folder: string, seen: Set<string>): Generator<[folder: string, name: string]> {
  seen.add(folder);
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    yield [folder, entry.name];
    if (!entry.isDirectory() && !entry.isSymbolicLink()) continue;
    try {
      const target = realpathSync(join(folder, entry.name));
      if (!seen.has(target) && statSync(target).isDirectory()) yield* walk(target, seen);
    } catch {
      // Like the toolkit, pass over broken links and folders that may not be read.
    }
  }
}

/**
 * Searches as the toolkit does, in its place. It would change the working directory under every
 * other thread, lose its way after a symbolic link, and crash on a long or invalid pattern.
 */
export function findFiles(
  folder: string,
  product: string,
  camera: string | null,
  path: string,
  orbit: string,
  version: string,
): string[] {
  const parts = [product, `P${path}`, `O${orbit}`, ...(camera ? [camera] : []), version];
  const pattern = basicRegExp(`MISR_AM1_${parts.join("_")}.hdf`);
  const found: string[] = [];
  for (const [parent, name] of walk(realpathSync.native(folder), new Set())) {
    if (pattern.test(name)) found.push(join(parent, name));
  }
  return found.sort();
}
