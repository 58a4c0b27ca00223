// Files are read in child processes, since a damaged one can crash the C library that reads it.
import { PoolError, startPool, type Pool, type PoolOptions } from "misr-bindgen/codegenv1";
import { ReaderError } from "../readers/errors.js";
import { entryUrl } from "./entries.js";
import { api } from "./tasks.js";
import { HANG_SIGNAL } from "./watchdog.js";

export type Tasks = Pool<typeof api>;

/** With a `size` of 1, every call goes to one process, which keeps its state unless it ends or idles. */
export function startTasks(options?: PoolOptions): Tasks {
  return startPool(entryUrl("processes/tasks"), options, api);
}

/** The error to report for a task on `file`: a crash or a hang becomes a `ReaderError` that names the file. */
export function blameFile(file: string, cause: unknown): unknown {
  if (!(cause instanceof PoolError && cause.code === "POOL_CRASH")) return cause;
  const how = /\(.+\)/.exec(cause.message)?.[0] ?? "";
  const fault = how.includes(HANG_SIGNAL)
    ? "a C library hung on it, and was stopped"
    : `it crashed the process that was reading it ${how}`;
  const message = `${file} may be damaged: ${fault}`;
  return new ReaderError("DAMAGED", message.trimEnd(), { cause });
}
