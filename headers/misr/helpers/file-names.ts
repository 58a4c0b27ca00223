import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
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

/** Land from format 8, aerosol from format 13, and every product in version 30. */
const IN_NETCDF = /_AS_LAND_.*_F(0[89]|[1-9]\d)_\w+$|_AS_AEROSOL_.*_F(1[3-9]|[2-9]\d)_\w+$|_0030$/;

/** The toolkit ends every name in `.hdf`. */
export function withExtension<A extends readonly unknown[]>(
  make: (...args: A) => string,
  args: A,
): string {
  const name = make(...args);
  const stem = name.replace(/\.hdf$/, "");
  return IN_NETCDF.test(basename(stem)) ? `${stem}.nc` : name;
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
 * other thread, lose its way after a symbolic link, crash on a long or invalid pattern, and miss
 * netCDF granules and ancillary files.
 */
export function findFiles(
  folder: string,
  product: string,
  camera: string | null,
  path: string,
  orbit: string,
  version: string,
): string[] {
  const matcher = (...parts: (string | null)[]): ((name: string) => boolean) => {
    const stem = `MISR_AM1_${parts.filter((part) => part !== null).join("_")}`;
    const patterns = [`${stem}.hdf`, `${stem}\\.nc$`].map(basicRegExp);
    return (name) => patterns.some((pattern) => pattern.test(name));
  };
  const start = `${product}_P${path}`;
  const ofAnOrbit = matcher(start, `O${orbit}`, camera || null, version);
  // Ancillary products serve every orbit of a path, and some every camera, so they name none.
  const takes = (pattern: string, text: string): boolean =>
    basicRegExp(`^\\(${pattern}\\)$`).test(text);
  const ofAPath = ["", "0"].some((none) => takes(orbit, none))
    ? matcher(start, camera && !takes(camera, "") ? camera : null, version)
    : undefined;
  const found: string[] = [];
  for (const [parent, name] of walk(realpathSync.native(folder), new Set())) {
    if (ofAnOrbit(name) || (!/_O\d{6}/.test(name) && ofAPath?.(name)))
      found.push(join(parent, name));
  }
  return found.sort();
}
