import { once } from "node:events";
import {
  closeSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import type { ProgressOptions } from "../readers/index.js";

export type Chunks = Iterable<string | NodeJS.ArrayBufferView>;

/** A file's own text must not move the cursor or start a line. */
export const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

function writeChunks(file: string, flags: string, chunks: Chunks): void {
  const fd = openSync(file, flags);
  try {
    for (const chunk of chunks) writeFileSync(fd, chunk);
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
      drafts.push([`${target}.${process.pid}.partial`, target]);
      writeChunks(drafts.at(-1)![0], "wx", chunks);
    }
    for (const [draft, target] of drafts) renameSync(draft, target);
  } catch (cause) {
    for (const [draft] of drafts) rmSync(draft, { force: true });
    if (!(cause instanceof Error && "syscall" in cause)) throw cause;
    throw new Error(`Cannot write ${files[0][0]}: ${cause.message.replace(/\.\d+\.partial/, "")}`, {
      cause,
    });
  }
}

export const writeAtomically = (file: string, chunks: Chunks): void =>
  writeTogether([[file, chunks]]);

export async function writeToStdout(chunks: Iterable<string>): Promise<void> {
  for (const chunk of chunks) {
    if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
  }
}

export function refuseToOverwrite(input: string, outputs: readonly string[]): void {
  const { dev, ino } = statSync(input);
  for (const output of outputs) {
    const stats = statSync(output, { throwIfNoEntry: false });
    if (stats?.dev === dev && stats.ino === ino)
      throw new Error(`${output} is the input; choose another --out`);
  }
}

/** A counter on a terminal, and nothing elsewhere. */
export function progressOf(label: string): ProgressOptions {
  if (!process.stderr.isTTY) return {};
  return {
    onProgress: ({ done, total }) =>
      process.stderr.write(
        `\r\x1b[K${done < total ? `${printable(label)}: ${done} of ${total}` : ""}`,
      ),
  };
}
