import { mapOf } from "../crs/map.js";
import { readCrs } from "../crs/read.js";
import type { CrsTerms } from "../crs/terms.js";
import { checkOptions, show } from "../support/checks.js";
import type { Backend } from "./backend.js";
import { CfBackend } from "./cf/backend.js";
import { required } from "./errors.js";
import type { Reader } from "./interfaces.js";
import { LocalFile } from "./local-file.js";
import { HdfBackend } from "./misr/hdf.js";
import { MisrNetcdfBackend, isMisr } from "./misr/netcdf.js";
import { Dataset } from "./netcdf/dataset.js";
import { FileReader } from "./reader.js";
import { sniff } from "./sniff.js";
import type { ReaderOptions } from "./types.js";

function givenCrs(text: unknown): CrsTerms | undefined {
  if (text === undefined) return undefined;
  if (typeof text !== "string") throw new TypeError(`crs must be text, not ${show(text)}`);
  try {
    const terms = readCrs(text);
    // A fault in it is the caller's, and should not pass for a problem of each grid's.
    if (terms.proj) mapOf({ ...terms, figure: terms.figure ?? { radius: 6370997 } });
    return terms;
  } catch (cause) {
    throw new RangeError(`Cannot use the CRS ${show(text)}: ${(cause as Error).message}`, {
      cause,
    });
  }
}

function backendOf(file: LocalFile, crs: CrsTerms | undefined): Backend {
  if (sniff(file) === "hdf4") return new HdfBackend(file);
  const dataset = new Dataset(file);
  return isMisr(dataset) ? new MisrNetcdfBackend(dataset) : new CfBackend(dataset, crs);
}

/**
 * Opens a MISR granule (HDF-EOS or netCDF) or a CF netCDF file, telling which from its content.
 * Only MISR granules need the MISR Toolkit.
 */
export function openReader(path: string | URL, options: ReaderOptions = {}): Reader {
  checkOptions(options, ["units", "crs"]);
  const crs = givenCrs(options.crs);
  const file = new LocalFile(path);
  try {
    const reader = new FileReader(
      file,
      required(file.path, "its structure", () => backendOf(file, crs)),
      options,
    );
    // A misspelt name would otherwise leave its variable in the old units, in silence.
    for (const name of Object.keys(options.units ?? {}))
      if (!reader.has(name)) reader.preview(name);
    return reader;
  } catch (error) {
    file.close();
    throw error;
  }
}
