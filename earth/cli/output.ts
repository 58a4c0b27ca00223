import { once } from "node:events";
import { accessSync, constants, statSync, type Stats } from "node:fs";
import { dirname } from "node:path";
import type { ProgressOptions } from "../readers/index.js";
import { printable } from "../support/text.js";

export { printable };

/** On a terminal, this wipes the counter from the line. */
export const wipe = (): string => (process.stderr.isTTY ? "\r\x1b[K" : "");

/** Says something on standard error, where it stays out of the results. */
export function note(message: string): void {
  console.error(`${wipe()}misr-earth: ${message.split("\n").map(printable).join("\n")}`);
}

export async function writeToStdout(
  chunks: Iterable<string> | AsyncIterable<string>,
): Promise<void> {
  for await (const chunk of chunks) {
    if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
  }
}

/** Whoever opens the file will say what is wrong with it. */
function statsOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

export function refuseToOverwrite(input: string, outputs: readonly string[]): void {
  const source = statsOf(input);
  for (const output of outputs) {
    const stats = statsOf(output);
    if (source && stats?.dev === source.dev && stats.ino === source.ino)
      throw new Error(`${output} is the input; choose another --out`);
  }
}

/** Fails before an hour's work, and not after it. */
export function checkWritable(out: string, inputs: readonly string[]): void {
  for (const input of inputs) refuseToOverwrite(input, [out]);
  const existing = statsOf(out);
  if (existing?.isDirectory()) throw new Error(`Cannot write ${out}: it is a folder`);
  try {
    accessSync(existing && !existing.isFile() ? out : dirname(out), constants.W_OK);
  } catch (cause) {
    const missing = (cause as NodeJS.ErrnoException).code === "ENOENT";
    const reason = missing ? "its folder does not exist" : "its folder cannot be written to";
    throw new Error(`Cannot write ${out}: ${reason}`, { cause });
  }
}

/** A counter on a terminal, and nothing elsewhere. */
export function progressOf(label: string): ProgressOptions {
  if (!process.stderr.isTTY) return {};
  return {
    onProgress({ done, total }) {
      const count = `${Math.floor(done)} of ${total} (${Math.floor((100 * done) / total)}%)`;
      process.stderr.write(wipe() + (done < total ? `${printable(label)}: ${count}` : ""));
    },
  };
}
