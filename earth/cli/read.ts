import { Option, type Command } from "commander";
import { openReader, type ValueKind } from "../readers/index.js";
import { writeTogether } from "../support/write.js";
import { csvOf } from "./csv.js";
import { enviFiles } from "./envi.js";
import { addFieldArguments, addRegionOptions, regionFrom, type RegionOptions } from "./options.js";
import { progressOf, refuseToOverwrite, writeToStdout } from "./output.js";

interface Options extends RegionOptions {
  readonly out?: string;
  readonly format?: "csv" | "envi";
  readonly values: ValueKind;
  readonly units?: string;
  readonly coordinates: boolean;
}

function formatOf({ format, out }: Options): "csv" | "envi" {
  if (format === "envi" && out === undefined)
    throw new Error("ENVI is several files, so it needs --out");
  if (format) return format;
  if (out === undefined || /\.csv$/i.test(out)) return "csv";
  if (/\.(img|dat|bsq|raw|bin|envi|hdr)$/i.test(out)) return "envi";
  throw new Error(`Cannot tell the format of ${out}; end it in .csv or .img, or give --format`);
}

async function read(
  file: string,
  grid: string,
  field: string | undefined,
  options: Options,
): Promise<void> {
  const { out, units, values } = options;
  const format = formatOf(options);
  if (units !== undefined && values === "stored")
    throw new Error("Stored values cannot be converted; drop --units");
  const reader = openReader(file);
  try {
    const name = field ?? grid;
    const found = field === undefined ? reader.variable(name) : reader.variable(grid, name);
    const variable = units === undefined ? found : found.inUnits(units);
    const region = regionFrom(options);
    const raster = variable.read(region, { values, ...progressOf(name) });
    const places = options.coordinates ? variable.coordinates(region) : undefined;
    if (out === undefined) return await writeToStdout(csvOf(name, raster, places));

    const files =
      format === "csv"
        ? [[out, csvOf(name, raster, places)] as const]
        : enviFiles(out, file, name, raster, places);
    refuseToOverwrite(
      file,
      files.map(([path]) => path),
    );
    writeTogether(files);
  } finally {
    reader.dispose();
  }
}

export function addRead(program: Command): void {
  const command = program
    .command("read")
    .description("write a field over a region as CSV or ENVI, with each pixel's coordinates");
  addFieldArguments(command);
  addRegionOptions(command)
    .option("-o, --out <file>", "where to write; without it, CSV goes to standard output")
    .addOption(
      new Option("--format <format>", "by default, as --out ends").choices(["csv", "envi"]),
    )
    .addOption(
      new Option("--values <kind>", "physical leaves fill out; product is what the toolkit gives")
        .choices(["physical", "product", "stored"])
        .default("physical"),
    )
    .option("--units <units>", 'convert to these, such as "km" or "degC"')
    .option("--no-coordinates", "leave out latitudes and longitudes")
    .action(read);
}
