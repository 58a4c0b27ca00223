import { randomUUID } from "node:crypto";
import {
  closeSync,
  existsSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";

export type Chunks = Iterable<string | ArrayBufferView>;

function writeChunks(file: string, flags: string, chunks: Chunks): void {
  const fd = openSync(file, flags);
  try {
    for (const chunk of chunks) writeFileSync(fd, chunk as string | Uint8Array);
  } finally {
    closeSync(fd);
  }
}

/** Writes files that belong together. If one fails, none has been replaced. */
export function writeTogether(files: readonly (readonly [file: string, chunks: Chunks])[]): void {
  const drafts: [draft: string, target: string][] = [];
  try {
    for (const [file, chunks] of files) {
      const existing = statSync(file, { throwIfNoEntry: false });
      // Renaming over a pipe or a device would remove it.
      if (existing && !existing.isFile()) {
        writeChunks(file, "w", chunks);
        continue;
      }
      const target = existing ? realpathSync(file) : file;
      drafts.push([join(dirname(target), `.${randomUUID()}.partial`), target]);
      writeChunks(drafts.at(-1)![0], "wx", chunks);
    }
    for (const [draft, target] of drafts) renameSync(draft, target);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    for (const [draft] of drafts) if (existsSync(draft)) rmSync(draft);
    if (!(cause instanceof Error && "syscall" in cause)) throw cause;
    const reason = code === "ENOENT" ? "its folder does not exist" : message.split(",")[0];
    throw Object.assign(new Error(`Cannot write ${files[0][0]}: ${reason}`, { cause }), { code });
  }
}

/** A failed write leaves whatever was at `file` as it was. */
export const writeAtomically = (file: string, content: string | Uint8Array): void =>
  writeTogether([[file, [content]]]);
