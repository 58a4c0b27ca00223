import { createRequire } from "node:module";
import { basename, dirname, resolve, sep } from "node:path";
import type picomatch from "picomatch";
import { InputError } from "../../errors.js";
import type { SourceFile } from "../../parse/tokens.js";
import { realPath } from "../../preprocess/mirror.js";
import type { Preprocessed } from "../../preprocess/preprocess.js";
import type { HeaderRequest } from "../types.js";

const SHARED_FOLDERS = ["/usr/include", "/usr/local/include", "/opt/homebrew/include"];

/** A test for any of these globs. */
export function matcher(globs: readonly string[]): (text: string) => boolean {
  const patterns = globs.filter(Boolean);
  if (patterns.length === 0) return () => false;
  const match: typeof picomatch = createRequire(import.meta.url)("picomatch");
  const test = match(patterns, { dot: true });
  return (text) => patterns.includes(text) || test(text);
}

const isInside = (path: string, folder: string): boolean =>
  path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

function chosenFiles(
  files: readonly SourceFile[],
  only: readonly string[],
  header: string,
): SourceFile[] {
  const byName = matcher(only.filter((glob) => !glob.includes("/")));
  const withFolders = only.filter((glob) => glob.includes("/"));
  const byPath = matcher(
    withFolders.flatMap((glob) => [resolve(glob), ...(/^\.*\//.test(glob) ? [] : [`**/${glob}`])]),
  );
  const chosen = files.filter(({ path }) => byName(basename(path)) || byPath(path));
  if (chosen.length > 0) return chosen;
  throw new InputError(`no file that this header includes matches ${only.join(", ")}`, header);
}

function quotedClosure(
  start: SourceFile,
  files: readonly SourceFile[],
  searchPath: readonly string[],
): Set<SourceFile> {
  const byPath = new Map(files.map((file) => [file.path, file]));
  const reached = new Set([start]);
  for (const { path, quoted } of reached) {
    for (const name of quoted) {
      // `#include "stdio.h"` finds the C library, but does not make it ours.
      const found = [dirname(path), ...searchPath]
        .map((folder) => byPath.get(resolve(folder, name)))
        .find(Boolean);
      if (found && !STANDARD_HEADER.test(basename(found.path))) reached.add(found);
    }
  }
  return reached;
}

const STANDARD_HEADER =
  /^(assert|ctype|errno|float|inttypes|limits|locale|math|setjmp|signal|std(arg|bool|def|int|io|lib)|string|time|unistd|wchar)\.h$/;

/** The files whose declarations are bound: those that `only` names, else the header's own library. */
export function ownFiles(
  all: readonly SourceFile[],
  { header, searchPath, addedFolders }: Preprocessed,
  request: HeaderRequest,
): Set<SourceFile> {
  const files = all.filter(({ path }) => !path.startsWith("<"));
  if (request.only?.length) return new Set(chosenFiles(files, request.only, header));

  const given = addedFolders.map((folder) => realPath(resolve(folder)));
  const fromEnvironment = ["CPATH", "C_INCLUDE_PATH"]
    .flatMap((name) => process.env[name]?.split(":") ?? [])
    .map(realPath);
  const system = [
    ...SHARED_FOLDERS,
    ...searchPath
      .map(realPath)
      .filter((folder) => !given.includes(folder) && !fromEnvironment.includes(folder)),
  ];
  const real = new Map(files.map((file) => [file, realPath(file.path)]));
  const realHeader = realPath(header);
  const start = files.find((file) => real.get(file) === realHeader);
  if (!start) throw new InputError("the C compiler did not read this header", header);

  const folder = realPath(dirname(header));
  if (system.includes(folder)) return quotedClosure(start, files, searchPath);
  const below = system.filter((other) => isInside(other, folder));
  const isOwn = (path: string): boolean =>
    isInside(path, folder) && !below.some((other) => isInside(path, other));
  // Files are in order of inclusion, so this leaves out those that were only read first.
  return new Set(
    files
      .slice(files.indexOf(start))
      .filter((file) => file === start || isOwn(real.get(file)!) || isOwn(file.path)),
  );
}
