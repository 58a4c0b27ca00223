import { Option, type Command } from "commander";
import { findPaths, type PathBlocks } from "../export/index.js";
import type { LatLon } from "../projection/index.js";
import { boundsFrom } from "./options.js";
import { note, writeToStdout } from "./output.js";
import { box, place } from "./typed.js";

interface Flags {
  readonly at?: LatLon;
  readonly bounds?: number[];
  readonly json?: boolean;
}

/** The path is spelt as in a granule's name, and the blocks as `--blocks` takes them. */
function lineOf({ path, blocks: [first, last] }: PathBlocks): string {
  const blocks = first === last ? `block ${first}` : `blocks ${first}-${last}`;
  return `P${String(path).padStart(3, "0")}  ${blocks}\n`;
}

async function paths({ at, bounds, json }: Flags): Promise<void> {
  const where = bounds ? boundsFrom(bounds) : at;
  if (!where) throw new Error("Say where, with --at LAT,LON or --bounds W,S,E,N");
  const found = findPaths(where);
  if (found.length === 0) note("No path comes so near the pole");
  await writeToStdout(json ? [`${JSON.stringify(found)}\n`] : found.map(lineOf));
}

export function addPaths(program: Command): void {
  program
    .command("paths")
    .description("list the MISR paths and blocks that cover a place or a box")
    .addOption(new Option("--at <lat,lon>", "a place").argParser(place).conflicts("bounds"))
    .option("--bounds <west,south,east,north>", "a box in degrees", box)
    .option("--json", "print JSON")
    .action(paths);
}
