// The options that several commands share.
import { Option, type Command } from "commander";
import type { Bounds } from "../grid/index.js";
import { boundsOf } from "../readers/cf/boxes.js";
import type { ReadRegion } from "../readers/index.js";
import { blocks, box, numbers } from "./typed.js";

export interface RegionOptions {
  readonly blocks?: [number, number];
  readonly bounds?: number[];
  readonly around?: number[];
  readonly window?: number[];
}

export function addRegionOptions(command: Command): Command {
  const options = [
    new Option("--blocks <first-last>", "MISR blocks, such as 65-68").argParser(blocks),
    new Option("--bounds <west,south,east,north>", "a box in degrees").argParser(box),
    new Option(
      "--around <lat,lon,km[,km]>",
      "a centre, and the height and width round it",
    ).argParser(numbers(3, 4)),
    new Option("--window <row,column,rows,columns>", "pixels, from 0").argParser(numbers(4)),
  ];
  for (const option of options) {
    const others = options.filter((other) => other !== option).map((other) => other.name());
    command.addOption(option.conflicts(others));
  }
  return command;
}

export const boundsFrom = ([west, south, east, north]: number[]): Bounds => ({
  west,
  south,
  east,
  north,
});

/** Undefined means the whole variable. */
export function regionFrom({
  blocks,
  bounds,
  around,
  window,
}: RegionOptions): ReadRegion | undefined {
  if (bounds) return boundsFrom(bounds);
  if (around) {
    const [lat, lon, height, width = height] = around;
    if (height <= 0 || width <= 0) throw new RangeError("--around needs a size above 0 km");
    if (Math.abs(lat) > 90) throw new RangeError("--around needs a latitude from -90 to 90");
    // As a box, since a MISR granule would widen a centred region to whole 17.6 km cells.
    return boundsOf({
      geo: { ctr: { lat, lon } },
      hextent: { xlat: height * 500, ylon: width * 500 },
    });
  }
  if (window) {
    const [row, column, rows, columns] = window;
    return { row, column, rows, columns };
  }
  return blocks && { blocks };
}

/** Adds the arguments that name a field of a file. */
export function addFieldArguments(command: Command): Command {
  return command
    .argument("<file>", "a MISR granule, an HDF-EOS grid or a netCDF file")
    .argument("<grid>", "the grid, or the field if only one grid has it")
    .argument("[field]", 'the field; "Albedo[2]" and "Albedo[red]" are slices');
}

/** Adds `--crs`, which goes to `openReader`. */
export function addCrsOption(command: Command): Command {
  return command.option(
    "--crs <crs>",
    'what a netCDF file leaves out: the Earth\'s size, such as "WGS84", or PROJ text, WKT or EPSG:n',
  );
}
