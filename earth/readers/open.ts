import { mapOf } from "../crs/map.js";
import { readCrs } from "../crs/read.js";
import type { CrsTerms } from "../crs/terms.js";
import { checkOptions, show } from "../support/checks.js";
import type { Backend } from "./backend.js";
import { CfBackend } from "./cf/backend.js";
import { required } from "./errors.js";
import { HdfeosBackend } from "./hdfeos/backend.js";
import { HdfFile } from "./hdfeos/file.js";
import type { Reader } from "./interfaces.js";
import { LocalFile } from "./local-file.js";
import { MisrHdfBackend, isMisrHdf } from "./misr/hdf.js";
import { MisrNetcdfBackend, hasBlocks, isMisr } from "./misr/netcdf.js";
import { Dataset } from "./netcdf/dataset.js";
import { FileReader } from "./reader.js";
import { sniff } from "./sniff.js";
import { noteSize } from "./steps.js";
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
  if (sniff(file) === "hdf4") {
    const general = new HdfeosBackend(file, new HdfFile(file.path));
    return isMisrHdf(general) ? new MisrHdfBackend(general) : general;
  }
  const dataset = new Dataset(file);
  if (hasBlocks(dataset)) return new MisrNetcdfBackend(dataset);
  const cf = new CfBackend(dataset, crs);
  return isMisr(dataset) && !crs ? new MisrNetcdfBackend(dataset, cf) : cf;
}

/**
 * Opens a MISR granule, an HDF-EOS2 grid file or a CF netCDF file, telling which from its content.
 * It reads in this process; for files that you do not trust, use {@link openAsyncReader}.
 */
export function openReader(path: string | URL, options: ReaderOptions = {}): Reader {
  checkOptions(options, ["units", "crs"]);
  const crs = givenCrs(options.crs);
  const file = new LocalFile(path);
  noteSize(file.bytes);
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
