// Scripts open thousands of granules and close none, and finalizers do not run inside a loop. So
// only the last few files stay open, and the others are opened again when they are next read.
import { LRUCache } from "lru-cache";
import { NC_NOWRITE, close, inqGrpFullNcid, open } from "misr-bindgen/netcdf";
import { ReaderError } from "../errors.js";
import type { LocalFile } from "../local-file.js";

const OPEN_FILES = 16;

const ids = new LRUCache<LocalFile, number>({ max: OPEN_FILES, dispose: (ncid) => close(ncid) });

function openChecked(file: LocalFile): number {
  file.checkUnchanged();
  try {
    return open(file.path, NC_NOWRITE);
  } catch (cause) {
    const { code, message } = cause as { code?: string; message: string };
    if (!code?.startsWith("NC_E") || !message.includes(file.path)) throw cause;
    throw new ReaderError(code === "NC_ETRUNC" ? "TRUNCATED" : "DAMAGED", message, { cause });
  }
}

/** A group's id, which is good until another file is opened. */
export function groupId(file: LocalFile, group: string): number {
  let ncid = ids.get(file);
  if (ncid === undefined) {
    ids.set(file, (ncid = openChecked(file)));
    file.onClose = () => ids.delete(file);
  }
  return group === "/" ? ncid : inqGrpFullNcid(ncid, `/${group}`);
}
