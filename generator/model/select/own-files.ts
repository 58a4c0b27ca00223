import { createRequire } from "node:module";
import { basename, dirname, resolve, sep } from "node:path";
import type picomatch from "picomatch";
import { InputError } from "../../errors.js";
import type { Line, Scanned } from "../../parse/scan.js";
import type { SourceFile } from "../../parse/tokens.js";
import type { Preprocessed } from "../../preprocess/preprocess.js";
import type { HeaderRequest } from "../types.js";
import { IncludeGraph } from "./include-graph.js";

/** A test for any of these globs. */
export function matcher(globs: readonly string[]): (text: string) => boolean {
  const patterns = globs.filter(Boolean);
  if (patterns.length === 0) return () => false;
  const match: typeof picomatch = createRequire(import.meta.url)("picomatch");
  const test = match(patterns, { dot: true });
  return (text) => patterns.includes(text) || test(text);
}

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

/** The files whose declarations are bound. */
export interface OwnFiles {
  readonly own: ReadonlySet<SourceFile>;
  /** Names the other libraries' files that they include, and says how to bind those too. */
  readonly leftOut?: string;
}

/** Whether any of these files declares a symbol or defines a type, judged without parsing them. */
function declaresAnything(files: ReadonlySet<SourceFile>, lines: readonly Line[]): boolean {
  let head = "";
  let depth = 0;
  for (const { file, text } of lines) {
    if (!files.has(file)) continue;
    for (const piece of text.replace(/"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/g, "").split(/([{};])/)) {
      if (depth === 0 && (piece === "{" || piece === ";")) {
        const isHelper = /\b(static|inline|__inline(__)?|_Static_assert)\b/.test(head);
        const isAlias = piece === ";" && /\btypedef\b/.test(head);
        if (/\w/.test(head) && !isHelper && !isAlias) return true;
        head = "";
      } else if (depth === 0) head += ` ${piece}`;
      depth += Number(piece === "{") - Number(piece === "}");
    }
  }
  return false;
}

/** What a set of files includes from outside itself. */
function outsideOf(files: ReadonlySet<SourceFile>, graph: IncludeGraph): SourceFile[] {
  const included = [...files].flatMap((file) => graph.includesOf(file));
  return [...new Set(included)].filter((file) => !files.has(file));
}

/** Adds the libraries behind a wrapper: one that declares nothing itself stands for what it includes. */
function unwrap(
  library: ReadonlySet<SourceFile>,
  own: Set<SourceFile>,
  graph: IncludeGraph,
  scanned: Scanned,
): void {
  const isFirst = own.size === 0;
  for (const file of library) own.add(file);
  if (declaresAnything(library, scanned.lines)) return;
  const outside = outsideOf(library, graph);
  const libraries = outside.filter((file) => !graph.isPlatform(file));
  // A header of constants may include <stdint.h>; only one that has nothing else means the C library.
  const isBare =
    isFirst &&
    !scanned.lines.some(({ file }) => library.has(file)) &&
    ![...scanned.macros.values()].some(
      ({ file, name, body }) => library.has(file) && body && !name.startsWith("_"),
    );
  for (const file of libraries.length === 0 && isBare ? outside : libraries) {
    if (!own.has(file)) unwrap(graph.libraryOf(file), own, graph, scanned);
  }
}

const escaped = (path: string): string =>
  path
    .split(sep)
    .join("/")
    .replace(/[\\*?[\]{}()!+@|]/g, "\\$&");
const quoted = (word: string): string =>
  /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** `--only` for these files: one glob for a library that has a folder, else each file. */
function onlyOptions(
  files: ReadonlySet<SourceFile>,
  all: readonly SourceFile[],
  graph: IncludeGraph,
): string {
  const globs = [...files].map(({ path }) => ({ path, folder: graph.folderOf(path) }));
  const isWhole = (folder: string): boolean =>
    all.every((file) => files.has(file) || !file.path.startsWith(folder + sep));
  const folders = [...new Set(globs.flatMap(({ folder }) => folder ?? []))].filter(isWhole);
  const words = globs.map(({ path }) => {
    const [outermost] = folders.filter((folder) => path.startsWith(folder + sep)).sort();
    return outermost ? `${escaped(outermost)}/**` : escaped(path);
  });
  return [...new Set(words)].map((word) => `--only ${quoted(word)}`).join(" ");
}

const MOST_NAMED = 8;

function leftOutOf(
  own: ReadonlySet<SourceFile>,
  files: readonly SourceFile[],
  graph: IncludeGraph,
  scanned: Scanned,
): string | undefined {
  const wider = new Set(own);
  const named = outsideOf(own, graph).filter((file) => {
    // The C library keeps the inside of its own headers in bits/.
    const isInner =
      [...own].every((each) => graph.isPlatform(each)) &&
      basename(dirname(file.path)) === "bits" &&
      declaresAnything(new Set([file]), scanned.lines);
    if (graph.isPlatform(file) && !isInner) return false;
    if (!wider.has(file)) unwrap(graph.libraryOf(file), wider, graph, scanned);
    return true;
  });
  if (named.length === 0) return undefined;
  const more = named.length > MOST_NAMED ? ` and ${named.length - MOST_NAMED} more` : "";
  const paths = named.slice(0, MOST_NAMED).map(({ path }) => path);
  return `included, but left out as another library's: ${paths.join(", ")}${more}. To bind all of it, add ${onlyOptions(wider, files, graph)}`;
}

/** The files whose declarations are bound: those that `only` names, else the header's own library. */
export function ownFiles(scanned: Scanned, source: Preprocessed, request: HeaderRequest): OwnFiles {
  const { header } = source;
  const files = scanned.files.filter(({ path }) => !path.startsWith("<"));
  if (request.only?.length) return { own: new Set(chosenFiles(files, request.only, header)) };

  const graph = new IncludeGraph(files, source);
  const start = graph.fileAt(header);
  if (!start) throw new InputError("the C compiler did not read this header", header);
  const own = new Set<SourceFile>();
  unwrap(graph.libraryOf(start, header), own, graph, scanned);
  return { own, leftOut: leftOutOf(own, files, graph, scanned) };
}
