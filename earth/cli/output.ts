import { once } from "node:events";
import { statSync } from "node:fs";
import type { ProgressOptions } from "../readers/index.js";

/** A file's own text must not move the cursor or start a line. */
export const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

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
