// A granule function's first argument is a file name or an open file.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { NativeError } from "misr-bindgen/codegenv1";
import type { Handle } from "./types.js";

export type Source = string | object;

const HDF4_MAGIC = 0x0e031301;

const opened = new WeakMap<object, { readonly path: string; readonly hdf4: boolean }>();

function startsAsHdf4(path: string): boolean {
  const start = Buffer.alloc(4);
  const file = openSync(path, "r");
  try {
    readSync(file, start);
  } finally {
    closeSync(file);
  }
  return start.readUInt32BE() === HDF4_MAGIC;
}

/** Notes which file a handle is, for the checks that must open it another way. */
export function openRemembering<H extends object>(open: (path: string) => H, path: string): H {
  const hdf4 = startsAsHdf4(path);
  const handle = open(path);
  opened.set(handle, { path: resolve(path), hdf4 });
  return handle;
}

export function pathOf(source: Source): string {
  return typeof source === "string" ? source : (opened.get(source)?.path ?? "the file");
}

/** Handles that are not remembered are HDF4's own. */
export function isHdf4(source: Source): boolean {
  return typeof source === "string" ? startsAsHdf4(source) : (opened.get(source)?.hdf4 ?? true);
}

const answers = new WeakMap<object, Map<string, unknown>>();
let lastFile = { identity: "" };

/**
 * Keeps what a check has learnt of a handle, or of the last file while it is unchanged.
 * Opening a granule to ask again would cost as much as a small read.
 */
export function askOnce<T>(source: Source, question: string, ask: () => T): T {
  if (typeof source === "string") {
    const { dev, ino, size, ctimeNs } = statSync(source, { bigint: true });
    const identity = [dev, ino, size, ctimeNs].join();
    if (identity !== lastFile.identity) lastFile = { identity };
  }
  const key = typeof source === "string" ? lastFile : source;
  const known = answers.get(key) ?? new Map<string, unknown>();
  const answer = (known.get(question) as T | undefined) ?? ask();
  if (answer !== undefined) answers.set(key, known.set(question, answer));
  return answer;
}

/** Gives undefined if a library reports a failure, so that the toolkit can report it its own way. */
export function unlessReported<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof NativeError) return undefined;
    throw error;
  }
}

/** Runs `work` on the source as an HDF-EOS file, if it is one. */
export function withGridFile<F extends Handle, T>(
  source: Source,
  open: (path: string) => F,
  work: (file: F) => T,
): T | undefined {
  if (!isHdf4(source)) return undefined;
  if (typeof source !== "string") return work(source as F);
  const file = unlessReported(() => open(source));
  try {
    return file && work(file);
  } finally {
    file?.dispose();
  }
}

/** Runs `work` on a grid's id, if the file has that grid. */
export function withGrid<F, T>(
  file: F,
  name: string,
  attach: (file: F, name: string) => number,
  detach: (grid: number) => void,
  work: (grid: number) => T,
): T | undefined {
  const grid = attach(file, name);
  if (grid === -1) return undefined;
  try {
    return unlessReported(() => work(grid));
  } finally {
    detach(grid);
  }
}
