#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { inAnyCase } from "./any-case.js";
import { addInfo } from "./info.js";
import { addMap } from "./map.js";
import { printable } from "./output.js";
import { addQuicklook } from "./quicklook.js";
import { addRead } from "./read.js";

const { version } = createRequire(import.meta.url)("misr-bindgen/package.json") as {
  version: string;
};

const EXAMPLES = `
Examples:
  misr-earth info granule.hdf
  misr-earth read granule.hdf RedBand "Red Radiance" --around 30,-113,20 -o red.csv
  misr-earth quicklook granule.hdf RedBand "Red Radiance" -o look.png
  misr-earth map --path 37 --blocks 32-40 -o where.png

MISR granules and paths need the MISR Toolkit: set MTKHOME to its folder.`;

const program = new Command("misr-earth")
  .description("Read MISR granules and CF netCDF files, and place their pixels on the Earth.")
  .version(version)
  .addHelpText("after", EXAMPLES)
  .addHelpText("afterAll", "\nExit codes: 0 fine; 2 could not do the job.")
  .showHelpAfterError("(add --help for usage)")
  .exitOverride();
addInfo(program);
addRead(program);
addMap(program);
addQuicklook(program);

// A reader such as `head` may stop early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") console.error(`misr-earth: ${error.message}`);
  process.exit(error.code === "EPIPE" ? 0 : 2);
});

try {
  await program.parseAsync(inAnyCase(program, process.argv.slice(2)), { from: "user" });
} catch (error) {
  if (!(error instanceof CommanderError)) {
    const message = error instanceof Error ? error.message : String(error);
    console.error(`misr-earth: ${message.split("\n").map(printable).join("\n")}`);
  }
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
