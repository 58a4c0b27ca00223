import { existsSync, readdirSync } from "node:fs";
import { basename, delimiter, join, parse, resolve, sep } from "node:path";

/** Where a shared library may be. Folders may hold `$VARIABLE`, `~` and `*`. */
export interface LibrarySearch {
  /** Names without `lib` or the extension, file names, or paths. */
  readonly names: readonly string[];
  /** An environment variable that gives the file, and overrides the search. */
  readonly env?: string;
  /** Folders to try before the loader's own path. */
  readonly dirs?: readonly string[];
}

/** Replaces `$VARIABLE` and `~`. Undefined if a variable is not set. */
export function expandVariables(pattern: string): string | undefined {
  let unset = false;
  const expanded = pattern
    .replace(/^~(?=\/|$)/, "$$HOME")
    .replace(/\$(\w+)/g, (_, name: string) => {
      unset ||= !process.env[name];
      return process.env[name] ?? "";
    });
  return unset ? undefined : expanded;
}

function entriesLike(folder: string, glob: string): string[] {
  if (!glob.includes("*")) return [join(folder, glob)];
  const literals = glob.split("*").map((part) => part.replace(/[^\w]/g, "\\$&"));
  const pattern = new RegExp(`^${literals.join(".*")}$`);
  try {
    const names = readdirSync(folder).filter((name) => pattern.test(name));
    return names.sort(newestFirst).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

// Comparing with a locale would load ICU, which costs more than the rest of the search.
function newestFirst(a: string, b: string): number {
  const [left, right] = [a, b].map((name) =>
    name.replace(/\d+/g, (digits) => digits.padStart(9, "0")),
  );
  return left < right ? 1 : -1;
}

/** The existing paths that a pattern stands for, highest version first. */
export function expandPath(pattern: string, base = "."): string[] {
  const expanded = expandVariables(pattern);
  if (expanded === undefined) return [];
  const path = resolve(base, expanded);
  const { root } = parse(path);
  const parts = path.slice(root.length).split(sep);
  return parts
    .reduce((folders, part) => folders.flatMap((folder) => entriesLike(folder, part)), [root])
    .filter(existsSync);
}

/** The file name that the loader knows a library by. */
export function fileNameOf(name: string): string {
  if (basename(name) !== name || /\.(so(\.\d+)*|dylib|dll)$/.test(name)) return name;
  if (process.platform === "win32") return `${name}.dll`;
  return `lib${name}.${process.platform === "darwin" ? "dylib" : "so"}`;
}

/** The first file in `dirs` with one of these names, or with a version after it. */
export function findFile(dirs: readonly string[], files: readonly string[]): string | undefined {
  for (const dir of dirs) {
    for (const folder of expandPath(dir)) {
      const found =
        files.map((file) => join(folder, file)).find(existsSync) ??
        files.flatMap((file) => entriesLike(folder, `${file}.*`))[0];
      if (found) return found;
    }
  }
  return undefined;
}

/** The real library behind a `.so` that is only a linker script, as `libm.so` is. */
export function behindLinkerScript(file: string): string | undefined {
  const dirs = [
    ...(process.env.LD_LIBRARY_PATH?.split(delimiter) ?? []),
    "/usr/lib/*-linux-gnu",
    "/usr/lib64",
    "/usr/lib",
  ];
  return dirs.flatMap((dir) => expandPath(join(dir, `${basename(file)}.*`)))[0];
}
