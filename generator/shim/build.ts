import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { InputError } from "../errors.js";
import type { AbiModel, HeaderRequest, Skipped } from "../model/types.js";
import { withPreprocessed, type Preprocessed } from "../preprocess/preprocess.js";
import { macroOf } from "../preprocess/prototypes.js";
import { diagnostics, type Run } from "../preprocess/run.js";
import { linkShim, type LinkAgainst } from "./link.js";
import { SHIM_FILE, shimEntries, shimSource, type Entry } from "./source.js";

/** A compiled shim. */
export interface Shim {
  readonly bytes: Buffer;
  /** What it lacks, since that would not compile or link. */
  readonly dropped: readonly Skipped[];
}

/** The compiler or the linker cannot make a shim at all. */
export class ShimError extends InputError {}

const MISSING_SYMBOL = /undefined (?:reference to|symbol:) [`'‘]?([\w$]+)/;

function causeOf({ stderr }: Run): string {
  const symbol = MISSING_SYMBOL.exec(stderr)?.[1];
  if (symbol) return `it needs ${symbol}, which the library does not export`;
  const linker = /^\S*\bld\S*: (.*)$/m.exec(stderr)?.[1];
  return (
    linker ??
    diagnostics(stderr)[0]?.message ??
    (stderr.trim().split("\n")[0] || "the compiler gave no message")
  );
}

/** The entries that a failed run names, each with the cause. */
function blamed(run: Run, entries: readonly Entry[]): Map<Entry, string> {
  const found = new Map<Entry, string>();
  for (const { file, line = 0, message } of diagnostics(run.stderr).reverse()) {
    if (file === SHIM_FILE && entries[line - 1]) found.set(entries[line - 1], message);
  }
  for (const [, symbol, rest] of run.stderr.matchAll(/in function `(\w+)':\n(.*)/g)) {
    const entry = entries.find((each) => each.symbol === symbol);
    if (entry) found.set(entry, causeOf({ ...run, stderr: rest }));
  }
  return found;
}

/** The entries that do not build. Where the messages do not say which, halving finds them. */
function culprits(
  entries: readonly Entry[],
  run: Run,
  build: (entries: readonly Entry[]) => Run,
): Map<Entry, string> {
  if (run.ok) return new Map();
  if (entries.length === 1) return new Map([[entries[0], causeOf(run)]]);
  const named = blamed(run, entries);
  if (named.size > 0) return named;
  const middle = entries.length >> 1;
  const halves = [entries.slice(0, middle), entries.slice(middle)];
  return new Map(halves.flatMap((half) => [...culprits(half, build(half), build)]));
}

function compileArguments({ text, target, header }: Preprocessed, object: string): string[] {
  return [
    ...["-c", "-o", object, "-fno-lto", "-g0", "-fvisibility=hidden"],
    ...(target.platform === "win32" ? [] : ["-fPIC"]),
    // The header must be the one that was modelled, though the optimizer is on.
    ...["-O2", "-U__OPTIMIZE__", "-D__NO_INLINE__", "-fno-strict-aliasing", "-ffp-contract=off"],
    `-fmacro-prefix-map=${dirname(header)}=.`,
    text.includes("#define __clang__ ") ? "-ferror-limit=0" : "-ftrack-macro-expansion=0",
  ];
}

/** Compiles a library, called `fileName`, with a symbol for each thing in the model that has none. */
export function buildShim(
  model: AbiModel,
  request: HeaderRequest,
  fileName: string,
  against?: LinkAgainst,
): Shim {
  const all = shimEntries(model);
  const dropped = new Map<Entry, string>(
    all.filter(({ code }) => !code).map((entry) => [entry, "C has no name for one of its types"]),
  );
  const folder = mkdtempSync(join(tmpdir(), "misr-bindgen-"));
  const [object, output] = [join(folder, "shim.o"), join(folder, fileName)];
  try {
    withPreprocessed({ ...request, target: model.target }, (source) => {
      const build = (entries: readonly Entry[]): Run => {
        const run = source.compile(compileArguments(source, object), shimSource(entries));
        return run.ok ? linkShim(object, output, source.target, against) : run;
      };
      for (let first = true; ; first = false) {
        const entries = all.filter((entry) => !dropped.has(entry));
        const run = build(entries);
        if (run.ok) return;
        const bare = first ? build([]) : undefined;
        const found = bare?.ok === false ? undefined : culprits(entries, run, build);
        if (!found?.size) throw new ShimError(causeOf(found ? run : bare!));
        found.forEach((cause, entry) => dropped.set(entry, cause));
      }
    });
    // What the config asks for by name is not to be left out.
    const asked = request.shim?.macros?.map(macroOf) ?? [];
    for (const [{ name }, cause] of dropped) {
      if (asked.includes(name))
        throw new InputError(
          `shim.macros[${asked.indexOf(name)}]: ${name} does not build with this prototype: ${cause}`,
        );
    }
    return {
      bytes: readFileSync(output),
      dropped: [...dropped].map(([{ name }, cause]) => ({
        name,
        reason: cause,
      })),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
