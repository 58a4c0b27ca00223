import { accessSync, constants, existsSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { InputError } from "../errors.js";
import { hostTarget, TARGETS, type Target } from "../model/targets.js";
import type { HeaderRequest } from "../model/types.js";
import { fileError, wideEncoding } from "../text/read-text.js";
import { runAhead, takeRun } from "./ahead.js";
import { findCompiler } from "./compiler.js";
import { Mirror } from "./mirror.js";
import { folderOfOwnCopy } from "./own-copy.js";
import { prototypeSource } from "./prototypes.js";
import {
  commandOf,
  compilerError,
  headerArguments,
  missingInclude,
  runCompiler,
  type Run,
} from "./run.js";

/** A header as the compiler sees it. */
export interface Preprocessed {
  /** One character for each byte, with line markers, `#define`, `#include` and `#pragma` lines. */
  readonly text: string;
  /** The macros in force at the end, where `pop_macro` means that `text` cannot tell. */
  readonly finalMacros?: string;
  readonly target: Target;
  readonly header: string;
  /** The folders that `#include <…>` searches. */
  readonly searchPath: readonly string[];
  /** Those of them that are not the compiler's own. */
  readonly addedFolders: readonly string[];
  /** Runs the compiler on the header followed by `source`. `args` come first. */
  compile(args: readonly string[], source?: string): Run;
  /** A failed run's first error. `suspect` is blamed for one with no place, such as an early end. */
  explain(run: Run, suspect?: { file: string; line: number }): InputError;
}

/** Options that change layouts and leave no trace in the preprocessed text. */
export const LAYOUT_OPTION =
  /^-(fshort-enums|fshort-wchar|fpack-struct.*|mms-bitfields|f(no-signed|unsigned)-bitfields|fsingle-precision-constant|fms-extensions|fplan9-extensions)$/;

const COMPILE_SECONDS = 300;
const PREPROCESS = ["-E", "-dD", "-dI", "-v"];

/** The path in a line marker, which is a C string of bytes. */
export function markerPath(quoted: string): string {
  if (!/[\\\x80-\xff]/.test(quoted)) return quoted;
  const bytes = quoted.replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
    code.length === 3
      ? String.fromCharCode(parseInt(code, 8))
      : ({ n: "\n", t: "\t" }[code] ?? code),
  );
  return Buffer.from(bytes, "latin1").toString();
}

function checkHeader(header: string): void {
  try {
    accessSync(header, constants.R_OK);
  } catch (error) {
    throw fileError(error, header);
  }
  const stats = statSync(header);
  if (!stats.isFile())
    throw new InputError(
      stats.isDirectory() ? "is a folder, not a header" : "is not a regular file",
      header,
    );
}

/** The files that the compiler opened, with their bytes. */
function openedFiles(text: string, stderr: string): Map<string, Buffer> {
  const entered = [...text.matchAll(/^# \d+ "(.*)" 1/gm)].map(([, path]) => markerPath(path));
  const refused = [...stderr.matchAll(/byte order mark detected in '(.*)'/g)].map(
    ([, path]) => path,
  );
  const files = [...new Set([...entered, ...refused])].filter((path) =>
    statSync(path, { throwIfNoEntry: false })?.isFile(),
  );
  return new Map(files.map((path) => [path, readFileSync(path)]));
}

/** Libraries include their own headers as `<name.h>` or `<library/name.h>`, and expect an `-I`. */
function folderHolding(name: string | undefined, header: string): string | undefined {
  const folder = dirname(header);
  const candidates = name?.startsWith(`${basename(folder)}/`)
    ? [folder, dirname(folder)]
    : [folder];
  return candidates.find((candidate) => name && existsSync(resolve(candidate, name)));
}

function searchPathIn(verbose: string): string[] {
  const list = /^#include <\.\.\.> search starts here:\r?\n([^]*?)^End of search/m.exec(verbose);
  return list?.[1].match(/\S.*/g)?.map((folder) => resolve(folder)) ?? [];
}

function preprocess(request: HeaderRequest, mirror: Mirror): Preprocessed {
  const header = resolve(request.header);
  checkHeader(request.header);
  const target = TARGETS[request.target ?? hostTarget()];
  const compiler = findCompiler(target.name);
  const option = compiler.args.find((arg) => LAYOUT_OPTION.test(arg));
  if (option)
    throw new InputError(`CC has the option ${option}, which changes the ABI of ${target.name}`);

  const includeDirs = [...(request.includeDirs ?? [])];
  const lateIncludeDirs = [...(request.lateIncludeDirs ?? [])];
  const run = (args: readonly string[], source?: string, seconds?: number): Run => {
    const reading = headerArguments({ ...request, includeDirs, lateIncludeDirs }, mirror.locate);
    const all = [...args, ...reading];
    const early = source ? undefined : takeRun(commandOf(compiler, all));
    return early ?? runCompiler(compiler, all, { header, source, seconds });
  };
  const explain: Preprocessed["explain"] = ({ stderr }, suspect) =>
    compilerError(mirror.restore(stderr), compiler, suspect ?? { file: header });

  for (;;) {
    const result = run(PREPROCESS, prototypeSource(request.shim?.macros));
    const text = result.stdout.toString("latin1");
    const files = [...openedFiles(text, result.stderr)];
    const wide = files
      .filter(([, bytes]) => wideEncoding(bytes))
      .map(([path]) => mirror.restore(path));
    // A file that was unreadable may include more of its kind.
    if (wide.filter((path) => mirror.convert(path)).length > 0) continue;
    if (wide.length > 0)
      throw new InputError(
        "is UTF-16, and is included by a link or a full path; save it as UTF-8",
        wide[0],
      );
    const folder = result.ok ? undefined : folderHolding(missingInclude(result.stderr), header);
    if (folder && !lateIncludeDirs.includes(folder)) {
      lateIncludeDirs.push(folder);
      continue;
    }
    const opened = files.map(([path]) => mirror.restore(path));
    const own = folderOfOwnCopy(header, text, opened);
    if (own && !includeDirs.includes(own)) {
      includeDirs.push(own);
      continue;
    }
    if (!result.ok) throw explain(result);
    if (!text)
      throw new InputError(
        `${compiler.command} gave no preprocessed text; is it a C compiler?`,
        header,
      );
    const pops = files.some(([, bytes]) => bytes.includes("pop_macro"));
    return {
      text: mirror.restoreMarkers(text),
      finalMacros: pops ? run(["-E", "-dM"]).stdout.toString("latin1") : undefined,
      target,
      header,
      searchPath: searchPathIn(mirror.restore(result.stderr)),
      addedFolders: [...includeDirs, ...lateIncludeDirs],
      compile: (args, source) => run(args, source, COMPILE_SECONDS),
      explain,
    };
  }
}

/** Starts the first run that {@link withPreprocessed} will need for a header. */
export async function preprocessAhead(request: HeaderRequest): Promise<void> {
  if (prototypeSource(request.shim?.macros)) return;
  checkHeader(request.header);
  const compiler = findCompiler(request.target ?? hostTarget());
  await runAhead(commandOf(compiler, [...PREPROCESS, ...headerArguments(request)]));
}

/** Preprocesses a header. The result can run the compiler again until `use` returns. */
export function withPreprocessed<T>(request: HeaderRequest, use: (source: Preprocessed) => T): T {
  const mirror = new Mirror();
  try {
    return use(preprocess(request, mirror));
  } finally {
    mirror.dispose();
  }
}
