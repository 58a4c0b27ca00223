// Runs a command, in this process or as the task of a child.
import { blameFile } from "../processes/pool.js";
import { watched } from "../processes/watchdog.js";
import { createProgram, outputClosed, run } from "./program.js";

export async function runHere(args: readonly string[]): Promise<number> {
  const code = await Promise.race([outputClosed(), run(createProgram(), args)]);
  // A child blocks once it has answered, so its output must be gone by then.
  await new Promise((resolve) => process.stdout.write("", resolve));
  return code;
}

/** Reports that a command's child failed, and names the file that its arguments give. */
export function reportFailure(args: readonly string[], cause: unknown): Promise<number> {
  const program = createProgram().hook("preAction", (_, command) => {
    throw blameFile(command.args[0], cause);
  });
  return run(program, args);
}

export const api = { runCommand: watched(runHere) };
