#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { addInfo } from "./info.js";
import { addMap } from "./map.js";
import { printable } from "./output.js";
import { addQuicklook } from "./quicklook.js";
import { addRead } from "./read.js";

const { version } = createRequire(import.meta.url)("misr-bindgen/package.json") as {
  version: string;
};

const program = new Command("misr-earth")
  .description("Read MISR granules and CF netCDF files, and place their pixels on the Earth.")
  .version(version)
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
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) {
    const message = error instanceof Error ? error.message : String(error);
    console.error(`misr-earth: ${message.split("\n").map(printable).join("\n")}`);
  }
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
