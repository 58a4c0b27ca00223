// Files are read in child processes, since a damaged one can crash the C library that reads it.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { PoolError, startPool, type Pool, type PoolOptions } from "misr-bindgen/codegenv1";
import { ReaderError } from "../readers/errors.js";
import { api } from "./tasks.js";

export type Tasks = Pool<typeof api>;

/** With a `size` of 1, every call goes to one process, which keeps its state unless it ends or idles. */
export function startTasks(options?: PoolOptions): Tasks {
  // The build puts this module in a chunk of its own choosing, so its own address is no guide.
  const manifest = createRequire(import.meta.url).resolve("misr-bindgen/package.json");
  const tasks = new URL("dist/earth/processes/tasks.js", pathToFileURL(manifest));
  return startPool(tasks.href, options, api);
}

/** The error to report for a task on `file`: a crash becomes a `ReaderError` that names the file. */
export function blameFile(file: string, cause: unknown): unknown {
  if (!(cause instanceof PoolError && cause.code === "POOL_CRASH")) return cause;
  const how = /\(.+\)/.exec(cause.message)?.[0] ?? "";
  const message = `${file} may be damaged: it crashed the process that was reading it ${how}`;
  return new ReaderError("DAMAGED", message.trimEnd(), { cause });
}
