// The child's half of the asynchronous reader.
import { statSync } from "node:fs";
import { ReaderError } from "../readers/errors.js";
import type { Reader, Variable } from "../readers/interfaces.js";
import { openReader } from "../readers/open.js";
import type { Raster, ReaderOptions } from "../readers/types.js";

/** All that a new process needs to take over from one that has ended. */
export interface Session {
  readonly file: string;
  readonly options: ReaderOptions;
  /** The file as it was when it was first opened. */
  readonly stamp: string;
}

/** A member of a reader or of a variable, and its arguments if it is a method. */
export type Step = readonly [member: keyof Reader | keyof Variable, args?: readonly unknown[]];

export function stampOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  return [stats?.ino, stats?.size, stats?.mtimeMs].join();
}

let open: { readonly key: string; readonly reader: Reader } | undefined;
/** A variable keeps its table of unpacked values, which is worth having for the next read. */
let last: { readonly key: string; readonly value: unknown } | undefined;

function readerOf(session: Session): Reader {
  const key = JSON.stringify(session);
  if (open?.key === key) return open.reader;
  if (stampOf(session.file) !== session.stamp) {
    const message = `${session.file} has changed since it was opened; open it again`;
    throw new ReaderError("CHANGED", message);
  }
  open?.reader.dispose();
  open = last = undefined;
  open = { key, reader: openReader(session.file, session.options) };
  return open.reader;
}

function follow(target: unknown, [member, args]: Step): unknown {
  const value = (target as Record<PropertyKey, unknown>)[member];
  return args ? (value as (...args: unknown[]) => unknown).apply(target, [...args]) : value;
}

/** Takes each of `path`'s steps from the reader, and then `step`. Transforms go as their JSON. */
export function askReader(session: Session, path: readonly Step[], step: Step): unknown {
  const reader = readerOf(session);
  const key = JSON.stringify(path);
  if (last?.key !== key) last = { key, value: path.reduce(follow, reader) };
  const answer = follow(last.value, step);
  if (step[0] === "read")
    return { ...(answer as Raster), transform: (answer as Raster).transform?.toJSON() };
  if (!["variable", "slice", "inUnits"].includes(String(step[0]))) return answer;
  const { info, shape, transform } = answer as Variable;
  return { info, shape, transform: transform?.toJSON() };
}
