import { basename } from "node:path";
import { Option, type Command } from "commander";
import { enviFiles, mapInfo } from "../export/envi.js";
import { bandName, fieldOf } from "../export/field.js";
import { geoTiffOf, whyUnstated } from "../export/geotiff.js";
import type { LatLonArrays } from "../projection/index.js";
import { ReaderError, openReader, type ValueKind, type Variable } from "../readers/index.js";
import { writeTogether, type Chunks } from "../support/write.js";
import { csvOf } from "./csv.js";
import {
  addCrsOption,
  addFieldArguments,
  addRegionOptions,
  regionFrom,
  type RegionOptions,
} from "./options.js";
import { note, progressOf, refuseToOverwrite, writeToStdout } from "./output.js";

const FORMATS = {
  csv: /\.csv$/i,
  envi: /\.(img|dat|bsq|raw|bin|envi|hdr)$/i,
  geotiff: /\.(g|geo)?tiff?$/i,
};
type Format = keyof typeof FORMATS;

interface Options extends RegionOptions {
  readonly out?: string;
  readonly format?: Format;
  readonly values: ValueKind;
  readonly units?: string;
  readonly crs?: string;
  readonly coordinates: boolean;
}

function formatOf({ format, out }: Options): Format {
  if (out === undefined) {
    if (format === undefined || format === "csv") return "csv";
    throw new Error(
      `${format === "envi" ? "ENVI is several files" : "GeoTIFF is not text"}, so it needs --out`,
    );
  }
  const found =
    format ?? (Object.keys(FORMATS) as Format[]).find((name) => FORMATS[name].test(out));
  if (found) return found;
  throw new Error(
    `Cannot tell the format of ${out}; end it in .csv, .tif or .img, or give --format`,
  );
}

/** A window of pixels needs no coordinates, so it is read even where there are none. */
function placesOf(variable: Variable, options: Options): LatLonArrays | undefined {
  try {
    return options.coordinates ? variable.coordinates(regionFrom(options)) : undefined;
  } catch (error) {
    if (!(error instanceof ReaderError && error.code === "NO_COORDINATES")) throw error;
    const why = variable.info.problem ?? error.message;
    if (!options.window)
      throw new ReaderError(error.code, `${why}. For the values alone, give --no-coordinates`);
    note(`There are no latitudes and longitudes: ${why}`);
    return undefined;
  }
}

/** A grid that cannot be placed at all throws its own cause. */
function checkStated(variable: Variable, name: string): void {
  const why = whyUnstated(variable.transform);
  if (why === undefined) return;
  if (variable.info.resolution === undefined) variable.locator();
  throw new Error(
    `GeoTIFF cannot place "${name}" as it is: ${why}. For latitude and longitude, use\n` +
      `  misr-earth regrid FILE --field "${name}" --resolution DEGREES -o out.tif`,
  );
}

async function read(
  file: string,
  grid: string,
  field: string | undefined,
  options: Options,
): Promise<void> {
  const { out, units, values, crs } = options;
  const format = formatOf(options);
  if (units !== undefined && values === "stored")
    throw new Error("Stored values cannot be converted; drop --units");
  const reader = openReader(file, { crs });
  try {
    const found =
      field === undefined ? fieldOf(reader, undefined, grid) : fieldOf(reader, grid, field);
    const variable = units === undefined ? found : found.inUnits(units);
    const name = bandName(variable, field ?? grid);
    const { datum } = variable.info;
    if (format === "geotiff") checkStated(variable, name);
    const raster = variable.read(regionFrom(options), { values, ...progressOf(name) });
    const coordinates = format === "geotiff" ? undefined : placesOf(variable, options);
    if (out === undefined) return await writeToStdout(csvOf(name, raster, coordinates));

    const files: [string, Chunks][] =
      format === "envi"
        ? enviFiles(out, raster, { name, datum, description: basename(file), coordinates })
        : [
            [
              out,
              format === "csv"
                ? csvOf(name, raster, coordinates)
                : geoTiffOf(raster, { name, datum }),
            ],
          ];
    refuseToOverwrite(
      file,
      files.map(([path]) => path),
    );
    writeTogether(files);
    if (format === "envi" && !mapInfo(raster.transform))
      note("ENVI's map info cannot place this grid. For a map, use misr-earth regrid");
  } finally {
    reader.dispose();
  }
}

export function addRead(program: Command): void {
  const command = program
    .command("read")
    .description("write a field over a region as it is: CSV, GeoTIFF or ENVI");
  addFieldArguments(command);
  addCrsOption(addRegionOptions(command))
    .option("-o, --out <file>", "where to write; without it, CSV goes to standard output")
    .addOption(
      new Option("--format <format>", "by default, as --out ends").choices(Object.keys(FORMATS)),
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
