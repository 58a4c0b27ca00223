// What HDF-EOS and netCDF granules say about themselves in the same way.
import type { LatLon } from "../../projection/index.js";
import { ReaderError, optional } from "../errors.js";
import { parseTime } from "../time.js";
import type { FileInfo } from "../types.js";
import { checkObject } from "../../support/checks.js";
import { BLOCKS } from "./geometry.js";

type CoreMetadata = (name: string) => { readonly values: ArrayLike<string | number> };

function coreTime(core: CoreMetadata, end: "BEGINNING" | "ENDING"): Date | undefined {
  const [date, time] = ["DATE", "TIME"].map(
    (part) => optional(() => core(`RANGE${end}${part}`))?.values[0],
  );
  return date && time ? parseTime(`${date}T${time}`) : undefined;
}

export function granuleInfo(granuleId: string | undefined, core: CoreMetadata): Partial<FileInfo> {
  return {
    granuleId,
    product: /MISR_(?:AM1_)?(\w+?)_(?:P\d{3}|T\d{14})/.exec(granuleId ?? "")?.[1],
    camera: /_O\d{6}_([A-D][AF]|AN)_/.exec(granuleId ?? "")?.[1],
    startTime: coreTime(core, "BEGINNING"),
    endTime: coreTime(core, "ENDING"),
  };
}

/** Some products count past the last block, or hold none. */
export function blockRange(
  first: number | undefined,
  last: number | undefined,
): FileInfo["blocks"] {
  if (first === undefined || last === undefined) return undefined;
  const blocks = [Math.max(1, first), Math.min(BLOCKS, last)] as const;
  return blocks[0] <= blocks[1] ? blocks : undefined;
}

export function checkPath(file: string, path: number | undefined): number {
  if (path !== undefined && Number.isInteger(path) && path >= 1 && path <= 233) return path;
  throw new ReaderError("UNSUPPORTED", `${file} has no Path_number from 1 to 233`);
}

export function checkResolution(grid: string, metres: number | undefined): number {
  if (metres !== undefined && Number.isInteger(metres) && metres >= 275 && metres <= 140_800)
    return metres;
  throw new ReaderError("UNSUPPORTED", `The grid "${grid}" does not give a MISR resolution`);
}

export function needPlace(place: LatLon | undefined): LatLon {
  checkObject(place, "A MISR pixel's time depends on where it is, so place");
  return place!;
}
