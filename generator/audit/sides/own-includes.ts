import { existsSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { MissingIncludeError } from "../../errors.js";
import { ownFiles } from "../../model/select/own-files.js";
import type { HeaderRequest } from "../../model/types.js";
import { scan } from "../../parse/scan.js";
import { realPath } from "../../preprocess/mirror.js";
import { SYSTEM_NAME } from "../../preprocess/own-copy.js";
import { markerPath, withPreprocessed } from "../../preprocess/preprocess.js";
import type { Trees } from "./trees.js";

/** An `#include` as it was written, and the file that it found, if any. */
interface Inclusion {
  readonly name: string;
  readonly from?: string;
  readonly found?: string;
}

/** How a side's header is read, and which files that opens. */
export interface Reading {
  readonly includeDirs: readonly string[];
  /** By real path, the path that the compiler used. */
  readonly opened: ReadonlyMap<string, string>;
  /** Those whose declarations are bound. */
  readonly bound: ReadonlySet<string>;
}

/** The includes that the files for which `isOwn` holds have made. */
function inclusions(text: string, isOwn: (file: string) => boolean): Inclusion[] {
  const all: Inclusion[] = [];
  let [current, from, name]: (string | undefined)[] = [];
  for (const [, path, entered, included] of text.matchAll(
    /^# \d+ "(.*)"( 1)?|^#\s*include\s*[<"](.*?)[>"]/gm,
  )) {
    if (included !== undefined) {
      from = current && realPath(current);
      name = from && isOwn(from) ? markerPath(included) : undefined;
      continue;
    }
    current = markerPath(path);
    if (!entered) continue;
    if (name !== undefined) all.push({ name, from, found: realPath(current) });
    name = undefined;
  }
  return all;
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** The folder to search so that an include finds this side's copy, if the side has one. */
function folderFor(
  { name, found }: Inclusion,
  header: string,
  trees: Trees,
  scratch: string,
): string | undefined {
  const start = realPath(dirname(header));
  const [first, ...rest] = name.split("/");
  const above: string[] = [];
  for (let at = start; at !== dirname(at); at = dirname(at)) above.push(at);

  const named =
    rest.length > 0 && first !== "sys"
      ? above.find((folder) => basename(folder) === first)
      : undefined;
  if (named && isFile(join(named, ...rest))) return dirname(named);
  if (SYSTEM_NAME.test(name)) return undefined;
  const within = above.filter((folder) => trees.isOwn(folder));
  const holder = [...within, ...within.map((folder) => join(folder, "include"))].find((folder) =>
    isFile(join(folder, name)),
  );
  if (holder || rest.length === 0 || first === "..") return holder;

  // The folder may have been copied under another name, as `buoy-1.2` for `buoy`.
  const installed = found?.slice(0, -rest.join(sep).length);
  const sameLibrary = installed === undefined || isFile(join(installed, basename(header)));
  if (!sameLibrary || !isFile(join(start, ...rest))) return undefined;
  mkdirSync(scratch, { recursive: true });
  if (!existsSync(join(scratch, first))) symlinkSync(start, join(scratch, first), "junction");
  return scratch;
}

/**
 * Finds the include folders with which a header reads its own release's files, though it includes
 * them as `<library/name.h>` and another release is installed or named by `-I`. `scratch` is a
 * folder for links, which must last until the header has been read.
 */
export function readOwnIncludes(request: HeaderRequest, trees: Trees, scratch: string): Reading {
  const header = resolve(request.header);
  const given = (request.includeDirs ?? []).flatMap((folder) => {
    const real = realPath(resolve(folder));
    return trees.isOthers(real) ? [trees.counterpart(real), folder] : [folder];
  });
  const added: string[] = [];
  const add = (wanted: readonly Inclusion[]): boolean => {
    for (const inclusion of wanted) {
      const folder = folderFor(inclusion, header, trees, scratch);
      if (folder === undefined || added.includes(folder)) continue;
      // A wrapper may have the name of the header that it includes.
      const own = realPath(join(folder, inclusion.name));
      if (own !== inclusion.found && own !== inclusion.from) return added.push(folder) > 0;
    }
    return false;
  };
  // Two headers in one folder share their other files, so what `-I` finds is meant.
  const isMeant = (file: string): boolean =>
    trees.isOwn(file) ||
    (trees.own === trees.other && given.some((folder) => file.startsWith(realPath(folder) + sep)));

  for (;;) {
    const includeDirs = [...added, ...given];
    try {
      const reading = withPreprocessed({ ...request, includeDirs }, (source) => {
        const made = inclusions(source.text, (file) => trees.isOwn(file));
        if (add(made.filter(({ found }) => !isMeant(found!)))) return undefined;
        const scanned = scan(source);
        const { own } = ownFiles(scanned, source, { ...request, includeDirs });
        const opened = new Map(scanned.files.map(({ path }) => [realPath(path), path]));
        return { includeDirs, opened, bound: new Set([...own].map(({ path }) => realPath(path))) };
      });
      if (reading) return reading;
    } catch (error) {
      if (!(error instanceof MissingIncludeError)) throw error;
      if (!add([{ name: error.include, from: error.file && realPath(error.file) }])) throw error;
    }
  }
}
