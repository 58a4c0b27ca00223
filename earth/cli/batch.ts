// What the commands that take many files share.
import type { Command } from "commander";
import type { BatchOptions } from "../export/index.js";
import { addCrsOption } from "./options.js";
import { note, progressOf } from "./output.js";
import { oneNumber } from "./typed.js";

export type BatchFlags = Pick<BatchOptions, "field" | "grid" | "units" | "crs" | "jobs">;

export function addBatchOptions(command: Command): Command {
  command
    .argument("<files...>", "MISR granules or netCDF files")
    .requiredOption("--field <name>", 'the field; "Albedo[2]" and "Albedo[red]" are slices')
    .option("--grid <name>", "its grid, if several have such a field")
    .option("--units <units>", "convert to these (default: those of the first file)")
    .option(
      "-j, --jobs <count>",
      "processes to run at once (default: the cores, up to 4)",
      oneNumber,
    );
  return addCrsOption(command);
}

/** Runs work that names each bad file as it comes, and sets the exit code if there were any. */
export async function overFiles(
  files: readonly string[],
  { field, grid, units, crs, jobs }: BatchFlags,
  work: (options: BatchOptions) => Promise<void>,
): Promise<void> {
  let bad = 0;
  function onError(error: Error): void {
    // With nothing to show, the work must stop before it replaces an earlier result.
    if (++bad === files.length) throw error;
    note(error.message);
  }
  await work({ field, grid, units, crs, jobs, onError, onWarning: note, ...progressOf("Files") });
  if (bad === 0) return;
  note(`${bad} of ${files.length} files ${bad === 1 ? "was" : "were"} left out`);
  process.exitCode = 1;
}
