import { InvalidArgumentError, Option, type Command } from "commander";
import { readSites, sample, type Sample } from "../export/index.js";
import { Spill } from "../export/spill.js";
import type { LatLon } from "../projection/index.js";
import { writeTogether } from "../support/write.js";
import { addBatchOptions, overFiles, type BatchFlags } from "./batch.js";
import { numberCell, textCell } from "./csv.js";
import { checkWritable, note, printable, wipe, writeToStdout } from "./output.js";
import { distance, place, repeated } from "./typed.js";

interface Flags extends BatchFlags {
  readonly at?: LatLon[];
  readonly sites?: string;
  readonly radius?: number;
  readonly out?: string;
}

const CHUNK = 2 ** 16;

function lineOf(
  { file, site, lat, lon, time, value, datatype, statistics }: Sample,
  onScreen: boolean,
): string {
  const { count, mean, standardDeviation, min, max } = statistics ?? {};
  const values = [value, ...(statistics ? [mean!, standardDeviation!, min!, max!] : [])].map(
    (each) => numberCell(each, datatype),
  );
  if (statistics) values.splice(1, 0, String(count));
  const texts = [file, site].map((text) => textCell(onScreen ? printable(text) : text));
  const degrees = [lat, lon].map((each) => Number(each.toFixed(9)));
  return `${[...texts, ...degrees, time?.toISOString() ?? "", ...values].join()}\n`;
}

/** The header waits for the first row, so that a run that fails prints nothing. */
async function* csvOf(samples: AsyncIterable<Sample>, onScreen: boolean): AsyncGenerator<string> {
  let isFirst = true;
  for await (const each of samples) {
    if (onScreen) process.stderr.write(wipe());
    if (isFirst) {
      if (each.units && process.stderr.isTTY) note(`Values are in ${each.units}`);
      const more = each.statistics ? ",count,mean,standard_deviation,min,max" : "";
      yield `file,site,lat,lon,time,value${more}\n`;
    }
    isFirst = false;
    yield lineOf(each, onScreen);
  }
}

/** Nothing appears beside `out` until the last line is known. */
async function save(out: string, lines: AsyncIterable<string>): Promise<void> {
  const chunks = new Spill(16 * CHUNK);
  try {
    let [text, count] = ["", 0];
    for await (const line of lines) {
      if ((text += line).length < CHUNK) continue;
      chunks.add(count++, Buffer.from(text));
      text = "";
    }
    chunks.add(count, Buffer.from(text));
    writeTogether([[out, chunks.values()]]);
  } finally {
    chunks.clear();
  }
}

async function run(files: string[], flags: Flags): Promise<void> {
  const { at, radius, out } = flags;
  if (!at && flags.sites === undefined)
    throw new Error("Say where, with --at LAT,LON or --sites FILE");
  if (out !== undefined) checkWritable(out, [...files, flags.sites ?? []].flat());
  const sites = at ?? (await readSites(flags.sites!, { onWarning: note }));
  await overFiles(files, flags, (options) => {
    const samples = sample(files, { ...options, sites, radius });
    return out === undefined
      ? writeToStdout(csvOf(samples, process.stdout.isTTY))
      : save(out, csvOf(samples, false));
  });
}

/** `-o *.hdf` would otherwise replace the first granule. */
function tableName(file: string): string {
  if (!/\.(hdf|he[245]|h[45]|nc4?|tiff?|xlsx?)$/i.test(file)) return file;
  throw new InvalidArgumentError("The result is CSV, so end it in .csv.");
}

export function addSample(program: Command): void {
  const command = program
    .command("sample")
    .description("print a field's values at some sites, from one or more files, as CSV");
  addBatchOptions(command)
    .addOption(
      new Option("--at <lat,lon>", "a site; repeatable")
        .argParser(repeated(place))
        .conflicts("sites"),
    )
    .option("--sites <file>", "a CSV file with columns for site, lat and lon")
    .option("--radius <km>", "add statistics of the pixels this near", distance)
    .option("-o, --out <file>", "where to write; without it, standard output", tableName)
    .action(run);
}
