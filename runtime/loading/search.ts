import { existsSync, readdirSync } from "node:fs";
import { basename, delimiter, dirname, join, parse, resolve, sep } from "node:path";

/** Where a shared library may be. Folders may hold `$VARIABLE`, `~` and `*`. */
export interface LibrarySearch {
  /** Names without `lib` or the extension, file names, or paths. */
  readonly names: readonly string[];
  /** An environment variable that gives the file, and overrides the search. */
  readonly env?: string;
  /** Folders to try before the loader's own path. */
  readonly dirs?: readonly string[];
  /** Offers its symbols to everything that the process loads later, plug-ins included. */
  readonly global?: boolean;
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
  return fileNameOn(process.platform, name);
}

/** The same, on any platform. */
export function fileNameOn(platform: string, name: string): string {
  if (basename(name) !== name || /\.(so(\.\d+)*|dylib|dll)$/.test(name)) return name;
  if (platform === "win32") return `${name}.dll`;
  return `lib${name}.${platform === "darwin" ? "dylib" : "so"}`;
}

/** The file names that a library may have here. Some makefiles name theirs `.so` on macOS too. */
function fileNamesOf(name: string): string[] {
  const file = fileNameOf(name);
  if (file === name || process.platform === "linux") return [file];
  return [file, process.platform === "darwin" ? `lib${name}.so` : `lib${name}.dll`];
}

/** Where conda, Homebrew and MacPorts install. Neither the loader nor the compiler looks there. */
export function packagePrefixes(): string[] {
  if (process.platform === "win32") return ["$CONDA_PREFIX/Library"];
  if (process.platform !== "darwin") return ["$CONDA_PREFIX"];
  const brew = process.arch === "arm64" ? "/opt/homebrew" : "/usr/local";
  return ["$CONDA_PREFIX", "$HOMEBREW_PREFIX", brew, "/opt/local"];
}

/** A file to try, or a line about a place that has none. */
export type Candidate =
  { readonly file: string; readonly inFolder: boolean } | { readonly absent: string };

/** The files in `dirs` with one of these names, or with a version after it. */
export function* filesIn(dirs: readonly string[], files: readonly string[]): Generator<string> {
  for (const folder of dirs.flatMap((dir) => expandPath(dir))) {
    yield* files.map((file) => join(folder, file)).filter(existsSync);
    for (const file of files) yield* entriesLike(folder, `${file}.*`);
  }
}

/** What a search tries, in order. In each place the soname comes first, as it does for a C program. */
export function* candidates(
  search: LibrarySearch & { readonly soname?: string },
): Generator<Candidate> {
  const { names, dirs = [], soname } = search;
  const files = names.flatMap(fileNamesOf);
  // A config that lists the soname has said where it ranks.
  const preferred = soname === undefined || names.includes(soname) ? [] : [soname];
  const inFolders = [...new Set([...preferred, ...files])];
  for (const dir of dirs) {
    const found = new Set(filesIn([dir], inFolders));
    for (const file of found) yield { file, inFolder: true };
    const folder = expandVariables(dir);
    if (folder === undefined) yield { absent: `${dir}: the variable is not set` };
    else if (found.size === 0) yield { absent: `${folder}: no ${inFolders.join(" or ")}` };
  }
  const elsewhere = files.flatMap((file) => {
    if (basename(file) === file) return [...preferred, file];
    return [...preferred.map((name) => join(dirname(file), name)).filter(existsSync), file];
  });
  for (const file of new Set([...elsewhere, ...preferred])) yield { file, inFolder: false };
  const bare = inFolders.filter((file) => basename(file) === file);
  const lib = process.platform === "win32" ? "bin" : "lib";
  const folders = packagePrefixes().map((prefix) => `${prefix}/${lib}`);
  for (const file of new Set(filesIn(folders, bare))) yield { file, inFolder: false };
}

/** Whether a library's soname is neither the one that was bound nor one that the search names. */
export function isAnotherMajor(
  found: string | undefined,
  { names, soname }: LibrarySearch & { readonly soname?: string },
): boolean {
  if (!found || !soname || found === soname || names.some((name) => basename(name) === found))
    return false;
  // A soname that differs in more than its numbers is another build's, such as a system's choice of BLAS.
  const stem = (name: string): string => name.replace(/[-_.\d]+/g, "");
  return stem(found) === stem(soname);
}

/** The real library behind a `.so` that is only a linker script, as `libm.so` is. */
export function behindLinkerScript(file: string): string | undefined {
  if (existsSync(file)) return undefined;
  const dirs = [
    ...(process.env.LD_LIBRARY_PATH?.split(delimiter) ?? []),
    "/usr/lib/*-linux-gnu",
    "/usr/lib64",
    "/usr/lib",
  ];
  return dirs.flatMap((dir) => expandPath(join(dir, `${basename(file)}.*`)))[0];
}
