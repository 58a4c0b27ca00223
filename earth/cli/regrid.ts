import { InvalidArgumentError, Option, type Command } from "commander";
import type { RegridOptions } from "../export/index.js";
import { METHODS, OVERLAPS, regrid } from "../export/regrid.js";
import { addBatchOptions, overFiles, type BatchFlags } from "./batch.js";
import { boundsFrom } from "./options.js";
import { checkWritable } from "./output.js";
import { box, degrees } from "./typed.js";

interface Flags extends BatchFlags, Pick<RegridOptions, "resolution" | "method" | "overlap"> {
  readonly out: string;
  readonly bounds?: number[];
}

/** `-o *.hdf` would otherwise replace the first granule. */
function tiffName(file: string): string {
  if (/\.(g|geo)?tiff?$/i.test(file)) return file;
  throw new InvalidArgumentError("The result is GeoTIFF, so end it in .tif.");
}

async function run(files: string[], flags: Flags): Promise<void> {
  const { out, resolution, method, overlap } = flags;
  const bounds = flags.bounds && boundsFrom(flags.bounds);
  checkWritable(out, files);
  await overFiles(files, flags, async (options) => {
    const mosaic = await regrid(files, { ...options, resolution, bounds, method, overlap });
    try {
      mosaic.save(out);
    } finally {
      mosaic.dispose();
    }
  });
}

export function addRegrid(program: Command): void {
  const command = program
    .command("regrid")
    .description("write a field of one or more files as a GeoTIFF in latitude and longitude");
  addBatchOptions(command)
    .requiredOption("--resolution <degrees>", "the side of a cell; 0.01 is about 1.1 km", degrees)
    .requiredOption("-o, --out <file>", "where to write; it ends in .tif", tiffName)
    .option("--bounds <west,south,east,north>", "a box in degrees (default: round the files)", box)
    .addOption(
      new Option("--method <method>", "how pixels become cells")
        .choices(METHODS)
        .default("nearest"),
    )
    .addOption(
      new Option(
        "--overlap <rule>",
        "where files overlap (default: mean, or first for flags)",
      ).choices(OVERLAPS),
    )
    .action(run);
}
