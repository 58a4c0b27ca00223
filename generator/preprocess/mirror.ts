import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { readText } from "../text/read-text.js";

/**
 * Compilers cannot read UTF-16. A mirror is a temporary view of the file system, made of links,
 * in which such files are UTF-8, so that includes resolve as they do in place.
 */
export class Mirror {
  #root: string | undefined;
  readonly #folders = new Set<string>();
  readonly #converted = new Set<string>();

  /** Where the compiler should look for `path`. */
  readonly locate = (path: string): string =>
    this.#root ? join(this.#root, realPath(path)) : path;

  /** `text` with the mirror's paths turned back into the user's. */
  restore(text: string): string {
    return this.#root ? text.replaceAll(this.#root, "") : text;
  }

  /** The same for line markers, in which compilers escape paths in their own ways. */
  restoreMarkers(text: string): string {
    return this.#root
      ? text.replace(new RegExp(`^(# \\d+ ").*${basename(this.#root)}`, "gm"), "$1")
      : text;
  }

  /** Shows `file` as UTF-8 from now on. False if it already was. */
  convert(file: string): boolean {
    const real = realpathSync(file);
    if (this.#converted.has(real)) return false;
    this.#converted.add(real);
    const text = readText(file);
    this.#root ??= mkdtempSync(join(tmpdir(), "misr-bindgen-"));
    this.#open(dirname(real));
    // Removing the link first keeps the write away from the user's file.
    rmSync(join(this.#root, real), { force: true });
    writeFileSync(join(this.#root, real), text, { flag: "wx" });
    return true;
  }

  /** Replaces the link to `folder` with a folder of links. */
  #open(folder: string): void {
    if (this.#folders.has(folder)) return;
    const copy = join(this.#root!, folder);
    if (basename(folder)) {
      this.#open(dirname(folder));
      rmSync(copy, { force: true });
      mkdirSync(copy);
    }
    for (const name of readdirSync(folder)) symlinkSync(join(folder, name), join(copy, name));
    this.#folders.add(folder);
  }

  dispose(): void {
    if (this.#root) rmSync(this.#root, { recursive: true, force: true });
  }
}

/** `path` without links, or as it is if it does not exist. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
