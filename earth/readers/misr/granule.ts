// What HDF-EOS and netCDF granules say about themselves in the same way.
import { BLOCKS, PATHS, pathProjection } from "../../paths/index.js";
import { normalizeLongitude, type LatLon, type Projection } from "../../projection/index.js";
import { checkObject } from "../../support/checks.js";
import { numberOf, type AttributeMap } from "../attributes.js";
import { ReaderError } from "../errors.js";
import { coreInfo, coreValue } from "../hdfeos/core-metadata.js";
import type { FileInfo } from "../types.js";

/** What follows a product's name: a path, a start time, or the month or year of Level 3. */
const PRODUCT = /MISR_(?:AM1_)?(\w+?)_(?:P\d{3}|T\d{14}|[A-Z]{3}_\d\d|\d{4}_F)/;

export function granuleInfo(
  attributes: AttributeMap,
  core: string,
  id?: string,
): Partial<FileInfo> {
  const { granuleId = "", ...times } = { ...coreInfo(core), ...(id && { granuleId: id }) };
  const number = (...names: string[]): number | undefined =>
    names.map((name) => numberOf(attributes, name)).find((value) => value !== undefined);
  const orbit = number("Orbit_number") ?? Number(coreValue(core, "ORBITNUMBER"));
  return {
    path: number("Path_number"),
    orbit: Number.isInteger(orbit) ? orbit : undefined,
    blocks: blockRange(number("Start_block", "Start block"), number("End_block", "End block")),
    granuleId: granuleId || undefined,
    product: PRODUCT.exec(granuleId)?.[1],
    camera: /_O\d{6}_([A-D][AF]|AN)_/.exec(granuleId)?.[1],
    ...times,
  };
}

/** Some products count past the last block, or hold none. */
function blockRange(first: number | undefined, last: number | undefined): FileInfo["blocks"] {
  if (!Number.isInteger(first) || !Number.isInteger(last)) return undefined;
  const blocks = [Math.max(1, first!), Math.min(BLOCKS, last!)] as const;
  return blocks[0] <= blocks[1] ? blocks : undefined;
}

export const isPath = (path: number | undefined): path is number =>
  path !== undefined && Number.isInteger(path) && path >= 1 && path <= PATHS;

export function projectionOfPath(file: string, path: number | undefined): Projection {
  if (isPath(path)) return pathProjection(path);
  throw new ReaderError("UNSUPPORTED", `${file} has no Path_number from 1 to ${PATHS}`);
}

/** Whether a projection is a path's, to within `degrees`. Files round the parameters. */
export function isOnPath(projection: Projection, path: number, degrees: number): boolean {
  const { system, parameters, spheroid } = pathProjection(path);
  return (
    projection.system.id === system.id &&
    Math.abs(projection.spheroid.semiMinor - spheroid.semiMinor) < 0.01 &&
    Object.entries(parameters).every(([name, value]) => {
      const gap = projection.parameters[name] - value;
      return Math.abs(name === "ascendingLon" ? normalizeLongitude(gap) : gap) <= degrees;
    })
  );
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
