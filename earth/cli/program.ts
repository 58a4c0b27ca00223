import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { inAnyCase } from "./any-case.js";
import { addInfo } from "./info.js";
import { addMap } from "./map.js";
import { note } from "./output.js";
import { addPaths } from "./paths.js";
import { addQuicklook } from "./quicklook.js";
import { addRead } from "./read.js";
import { addRegrid } from "./regrid.js";
import { addSample } from "./sample.js";

const { version } = createRequire(import.meta.url)("misr-bindgen/package.json") as {
  version: string;
};

const EXAMPLES = `
Examples:
  misr-earth info granule.hdf
  misr-earth read granule.hdf RedBand "Red Radiance" --around 30,-113,20 -o red.csv
  misr-earth regrid *.hdf --field "Red Radiance" --resolution 0.01 -o red.tif
  misr-earth sample *.hdf --field "Red Radiance" --at 30,-113 --radius 10
  misr-earth paths --at 30,-113
  misr-earth quicklook granule.hdf RedBand "Red Radiance" -o look.png
  misr-earth map --path 37 --blocks 32-40 -o where.png`;

export function createProgram(): Command {
  const program = new Command("misr-earth")
    .description(
      "Read MISR granules, HDF-EOS grids and CF netCDF files, and place their pixels on the Earth.",
    )
    .version(version)
    .addHelpText("after", EXAMPLES)
    .addHelpText(
      "afterAll",
      "\nExit codes: 0 fine; 1 some of the files were left out; 2 could not do the job.",
    )
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();
  for (const add of [addInfo, addRead, addRegrid, addSample, addPaths, addMap, addQuicklook])
    add(program);
  return program;
}

/** Does what the arguments say, or reports why not. Gives the exit code. */
export async function run(program: Command, args: readonly string[]): Promise<number> {
  try {
    await program.parseAsync(inAnyCase(program, [...args]), { from: "user" });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if ((error as NodeJS.ErrnoException).code === "EPIPE") return 0;
    note(error instanceof Error ? error.message : String(error));
    return 2;
  }
}

/** Settles with an exit code if standard output fails. A reader such as `head` may stop early. */
export const outputClosed = (): Promise<number> =>
  new Promise((resolve) => {
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") note(error.message);
      resolve(error.code === "EPIPE" ? 0 : 2);
    });
  });
