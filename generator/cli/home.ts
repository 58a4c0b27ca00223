import { expandPath } from "../../runtime/loading/search.js";
import type { Binding } from "../config/load.js";

/** Says so if the variable that names a library's folder is set, but leads to no headers. */
export function homeNotices({ config: { home } }: Binding): string[] {
  const value = home && process.env[home.env];
  if (!value) return [];
  const folders = expandPath(`$${home.env}`, ".");
  if (folders.some((folder) => home.includeDirs.some((dir) => expandPath(dir, folder).length > 0)))
    return [];
  const fault = folders.length > 0 ? `has no ${home.includeDirs.join(" or ")}` : "does not exist";
  return [`${home.env} is ${value}, which ${fault}`];
}
