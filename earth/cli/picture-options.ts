// The options that `map` and `quicklook` share.
import { InvalidArgumentError, Option, type Command } from "commander";
import { formatOf } from "../pictures/format.js";
import type { PictureOptions } from "../pictures/index.js";
import { SHORELINE_RESOLUTIONS, type ShorelineResolution } from "../shoreline/index.js";
import { oneNumber } from "./typed.js";

export interface PictureFlags {
  readonly out: string;
  readonly size?: number;
  readonly title?: string;
  readonly subtitle?: string;
  readonly coasts?: ShorelineResolution | "none";
  readonly borders?: boolean;
  readonly graticule?: number;
}

function pictureName(file: string): string {
  try {
    formatOf(file);
    return file;
  } catch {
    throw new InvalidArgumentError("End it in .png or .svg.");
  }
}

export function addPictureOptions(command: Command): Command {
  const coasts = [...Object.keys(SHORELINE_RESOLUTIONS), "none"];
  return command
    .requiredOption("-o, --out <file>", "where to write; it ends in .png or .svg", pictureName)
    .option("--size <pixels>", "the longer side of the map (default: 640)", oneNumber)
    .option("--title <text>", "the heading")
    .option("--subtitle <text>", "a line beneath the heading")
    .addOption(new Option("--coasts <resolution>", "by default, to suit the scale").choices(coasts))
    .option("--borders", "draw national borders")
    .option("--graticule <degrees>", "the spacing of the graticule; 0 for none", oneNumber);
}

export function pictureOptionsFrom(flags: PictureFlags): PictureOptions {
  const { size, title, subtitle, borders, coasts, graticule } = flags;
  return {
    ...{ size, title, subtitle, borders },
    coasts: coasts !== "none" && { resolution: coasts },
    graticule: graticule !== 0 && graticule,
  };
}
