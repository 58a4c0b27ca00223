import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../errors.js";

/** The key in package.json by which we know a package that we may replace. */
export const MADE_BY = "generatedBy";

function isOurs(folder: string): boolean {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<
      string,
      string
    >;
    return manifest[MADE_BY].startsWith("misr-bindgen");
  } catch {
    return false;
  }
}

/** Makes every move, or none. */
function moveAll(moves: readonly (readonly [from: string, to: string])[]): void {
  moves.forEach(([from, to], index) => {
    try {
      renameSync(from, to);
    } catch (error) {
      for (const [back, moved] of moves.slice(0, index).reverse()) renameSync(moved, back);
      throw error;
    }
  });
}

function replace(folder: string, files: ReadonlyMap<string, string | Uint8Array>): void {
  const existed = existsSync(folder);
  if (existed && !statSync(folder).isDirectory())
    throw new InputError("this is not a folder", folder);
  const entries = [...new Set([...files.keys()].map((path) => path.split("/")[0]))];
  const old = entries.filter((entry) => existsSync(join(folder, entry)));
  if (old.length > 0 && !isOurs(folder)) {
    throw new InputError(
      "the package would replace this, which we did not write; choose another folder",
      join(folder, old[0]),
    );
  }

  mkdirSync(dirname(folder), { recursive: true });
  const staging = mkdtempSync(join(existed ? folder : dirname(folder), ".misr-bindgen-"));
  const fresh = join(staging, "new");
  try {
    for (const [path, text] of files) {
      mkdirSync(dirname(join(fresh, path)), { recursive: true });
      writeFileSync(join(fresh, path), text);
    }
    if (!existed) return renameSync(fresh, folder);
    // Entry by entry, which keeps whatever else is there, such as .git or node_modules.
    moveAll([
      ...old.map((entry) => [join(folder, entry), join(staging, entry)] as const),
      ...entries.map((entry) => [join(fresh, entry), join(folder, entry)] as const),
    ]);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** Writes a package's files into `folder`. On failure, an earlier package there stays whole. */
export function writePackage(
  folder: string,
  files: ReadonlyMap<string, string | Uint8Array>,
): void {
  try {
    replace(folder, files);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new InputError(`cannot write the package: ${error.message}`, folder);
  }
}
