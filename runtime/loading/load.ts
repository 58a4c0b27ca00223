import { existsSync } from "node:fs";
import type { LibraryHandle } from "koffi";
import { koffi } from "../koffi.js";
import { Link } from "./elf/link.js";
import { rebind } from "./elf/rebind.js";
import { keepLoaded } from "./keep-loaded.js";
import { behindLinkerScript, candidates, isAnotherMajor, type LibrarySearch } from "./search.js";

/** A library that is loaded. */
export interface Opened {
  readonly handle: LibraryHandle;
  /** The path or name that opened it. */
  readonly file: string;
  /** On Linux, how its symbols are bound. */
  readonly link?: Link;
}

/** Why no library was loaded. */
export interface NotOpened {
  /** A line for each place that was tried. */
  readonly tried: readonly string[];
  /** A library was found, but using it could give wrong results. */
  readonly unfit?: boolean;
}

/** A search, and what the binding was generated against. */
interface Wanted extends LibrarySearch {
  readonly soname?: string;
  readonly loadFirst?: readonly LibrarySearch[];
  readonly fallback?: readonly LibrarySearch[];
}

type Earlier = Opened & Pick<LibrarySearch, "global">;

const warned = new Set<string>();
/** koffi unloads a library that nothing refers to. */
const kept: LibraryHandle[] = [];

function warn(message: string): void {
  if (!warned.has(message)) process.emitWarning(message, "LibraryWarning");
  warned.add(message);
}

function makeGlobal({ file }: Opened): void {
  kept.push(koffi().load(file, { global: true }));
}

function load(file: string, earlier: readonly Earlier[]): Opened {
  if (process.platform !== "linux") {
    const handle = koffi().load(file);
    keepLoaded(file);
    return { handle, file };
  }
  const linked = earlier.filter(({ global }) => global).map((library) => library.file);
  const link = new Link(
    file,
    linked,
    earlier.map((library) => library.link!),
  );
  return { handle: link.handle, file, link };
}

/** Loads one file, or says why it does not load. */
function open(file: string, earlier: readonly Earlier[]): Opened | string {
  try {
    return load(file, earlier);
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const cause = (error as Error).message.replace(/^Failed to load shared library: /, "");
    // A prerequisite's symbols are offered only on need, since they could displace the right ones.
    if (/undefined symbol|symbol not found/i.test(cause) && earlier.some(({ global }) => !global)) {
      const offered = earlier.map((library) => ({ ...library, global: true }));
      const linked = open(file, offered);
      if (typeof linked !== "string") return linked;
      if (!/symbol not found/i.test(linked)) return linked;
      // These are the words of musl and macOS, which have no narrower way to offer them.
      earlier.forEach(makeGlobal);
      return open(file, offered);
    }
    const real = /invalid ELF header|file too short/.test(cause) && behindLinkerScript(file);
    return real ? open(real, earlier) : cause;
  }
}

/** Puts right what was bound wrongly before, or refuses the library. */
function settle(opened: Opened): Opened | NotOpened {
  if (!opened.link) return opened;
  const { refusals, warnings } = rebind(opened.link);
  const shown = [...refusals].slice(0, 5);
  if (refusals.size > shown.length) shown.push(`and ${refusals.size - shown.length} more`);
  if (refusals.size > 0) return { tried: shown, unfit: true };
  [...warnings].slice(0, 5).forEach(warn);
  return opened;
}

function search(wanted: Wanted, earlier: readonly Earlier[]): Opened | NotOpened {
  const { env, soname } = wanted;
  const otherMajor = ({ link }: Opened): string | undefined => {
    const found = link?.root.image.soname;
    return isAnotherMajor(found, wanted)
      ? `it is ${found}, but the binding was generated for ${soname}`
      : undefined;
  };
  const given = env && process.env[env];
  if (given) {
    const opened = open(given, earlier);
    if (typeof opened === "string") return { tried: [`${given} (from ${env}): ${opened}`] };
    const difference = otherMajor(opened);
    if (difference) warn(`${env} names ${given}: ${difference}`);
    return settle(opened);
  }

  const tried: string[] = [];
  let unfit = false;
  for (const candidate of candidates(wanted)) {
    if ("absent" in candidate) {
      tried.push(candidate.absent);
      continue;
    }
    const { file, inFolder } = candidate;
    const label = /[\\/]/.test(file) ? file : `${file} on the loader's path`;
    const opened = open(file, earlier);
    if (typeof opened === "string") {
      // One that is there but does not load is the fault to report, not a reason to take another.
      if (inFolder || (soname && label === file && existsSync(file)))
        return { tried: [`${label}: ${opened}`] };
      tried.push(`${label}: ${opened}`);
      continue;
    }
    const difference = otherMajor(opened);
    if (!difference) return settle(opened);
    tried.push(`${label}: ${difference}`);
    unfit = true;
  }
  return { tried, unfit };
}

/** A library that is there but will not do is the fault to report, so only an absent one is replaced. */
function orFallback(
  opened: Opened | NotOpened,
  { env, fallback = [] }: Wanted,
  earlier: readonly Earlier[],
): Opened | NotOpened {
  const given = env && process.env[env];
  if (!("tried" in opened) || opened.unfit || (given && existsSync(given))) return opened;
  const tried = [...opened.tried];
  for (const holder of fallback) {
    const copy = search(holder, earlier);
    if (!("tried" in copy)) {
      if (given) warn(`${env} names ${given}, which is not there; using the copy in ${copy.file}`);
      return copy;
    }
    tried.push(`(for a copy inside it) ${copy.tried.at(-1)}`);
  }
  return { tried };
}

/** Loads the first fitting library that a search finds, after those of its prerequisites that are there. */
export function openLibrary(wanted: Wanted): Opened | NotOpened {
  const earlier: Earlier[] = [];
  const lacking: string[] = [];
  for (const prerequisite of wanted.loadFirst ?? []) {
    const opened = search(prerequisite, earlier);
    if ("tried" in opened) {
      lacking.push(...opened.tried.map((line) => `(to load first) ${line}`));
      continue;
    }
    kept.push(opened.handle);
    if (prerequisite.global) makeGlobal(opened);
    earlier.push({ ...opened, global: prerequisite.global });
  }
  const opened = orFallback(search(wanted, earlier), wanted, earlier);
  if ("tried" in opened) return { ...opened, tried: [...opened.tried, ...lacking] };
  if (wanted.global) makeGlobal(opened);
  return opened;
}
