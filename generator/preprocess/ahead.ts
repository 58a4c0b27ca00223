// The preprocessor takes about as long as the command takes to load its own code, so it is started
// first. Only a quick, clean run counts: any other is made again, and reported, in the usual way.
import { spawn } from "node:child_process";
import { closeSync, fstatSync, openSync, readSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LIMITS } from "../limits.js";
import { compilerEnvironment, limited, type Run } from "./run.js";

const MOST_SECONDS = 1;

let finished: { readonly command: string; readonly run: Run } | undefined;

/** A file with no name. A pipe would fill, and stop the compiler while this process is busy. */
function scratchFile(): number {
  const path = join(tmpdir(), `misr-bindgen-${process.pid}-${process.hrtime.bigint()}`);
  const file = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return file;
}

function contentOf(file: number): Buffer | undefined {
  const { size } = fstatSync(file);
  if (size > LIMITS.preprocessedBytes) return undefined;
  const bytes = Buffer.allocUnsafe(size);
  return readSync(file, bytes, 0, size, 0) === size ? bytes : undefined;
}

/** Runs a compiler's command on empty input, for {@link takeRun}. */
export async function runAhead(command: readonly string[]): Promise<void> {
  if (process.platform === "win32") return;
  const [output, messages] = [scratchFile(), scratchFile()];
  const [program, ...args] = limited(command, MOST_SECONDS);
  const child = spawn(program, args, {
    env: compilerEnvironment(),
    stdio: ["ignore", output, messages],
    timeout: MOST_SECONDS * 1000,
    killSignal: "SIGKILL",
  });
  const status = await new Promise((resolve) => child.on("error", resolve).on("exit", resolve));
  const [stdout, stderr] = status === 0 ? [output, messages].map(contentOf) : [];
  [output, messages].forEach((file) => closeSync(file));
  if (stdout && stderr)
    finished = { command: command.join("\0"), run: { ok: true, stdout, stderr: String(stderr) } };
}

/** The run that was made ahead, if it was of this very command. It is given once. */
export function takeRun(command: readonly string[]): Run | undefined {
  if (finished?.command !== command.join("\0")) return undefined;
  const { run } = finished;
  finished = undefined;
  return run;
}
