// Checks around the functions that read a region.
import { NativeError } from "misr-bindgen/codegenv1";
import type { TypedArray } from "misr-bindgen/runtime";
import { isConventional } from "./conventional.js";
import { checkSize, INT_MAX } from "./sizes.js";
import { askOnce, isHdf4, pathOf, unlessReported, type Source } from "./sources.js";
import type { Buffer2D, Handle, MapInfo, Region } from "./types.js";

/** In metres: MISR's finest and coarsest pixels, the cell that regions snap to, and a block. */
const [FINEST, COARSEST, CELL, BLOCK_LENGTH] = [275, 70400, 17600, 140800];
const FIRST_X = 7460750;

export function checkRegionSize<S extends Source, G extends Region>(
  source: S,
  grid: string,
  region: G,
  resolutionOf: (source: S, grid: string) => number,
  pathNumberOf: (path: string) => number,
  snap: (path: number, resolution: number, region: G) => MapInfo,
): void {
  const { xlat, ylon } = region.hextent;
  const mostPixels = (4 * (xlat + CELL) * (ylon + CELL)) / FINEST ** 2;
  // Most regions suit every resolution, so the file need not be asked.
  if (mostPixels <= INT_MAX / 8 && 2 * Math.min(xlat, ylon) >= COARSEST) return;
  const resolution = askOnce(source, `resolution of ${grid}`, () =>
    unlessReported(() => resolutionOf(source, grid)),
  );
  if (resolution === undefined || (resolution <= CELL && mostPixels <= INT_MAX / 8)) return;

  const map = unlessReported(() => snap(pathNumberOf(pathOf(source)), resolution, region));
  if (!map) return;
  if (map.nline === 0 || map.nsample === 0) {
    throw new RangeError(`region must span at least one of this grid's ${resolution} m pixels`);
  }
  checkSize("the region", [map.nline, map.nsample], 4);
}

function isUniform(data: TypedArray, start: number, end: number): boolean {
  for (let i = start + 1; i < end; i++) if (!Object.is(data[i], data[start])) return false;
  return true;
}

/** The blocks whose lines in the buffer all hold one value. */
function* blankBlocks({ data, nline, nsample }: Buffer2D, map: MapInfo): Generator<number> {
  const firstLine = (block: number): number => {
    const line = Math.ceil((FIRST_X + (block - 1) * BLOCK_LENGTH - map.som.ulc.x) / map.resolution);
    return Math.min(Math.max(line, 0), nline);
  };
  for (let block = Math.max(map.startBlock, 1); block <= Math.min(map.endBlock, 180); block++) {
    if (isUniform(data, firstLine(block) * nsample, firstLine(block + 1) * nsample)) yield block;
  }
}

/** The stored fields that a name is computed from. */
function storedFields(grid: string, field: string): [grid: string, field: string][] {
  const name = field.replace(/^(raw|native|flag) /i, "");
  const [, band, derived] =
    /^([^ ]*) (scaled radiance|radiance|rdqi|dn|equivalent reflectance|brf)$/i.exec(name) ?? [];
  if (band === undefined) return [[grid, name]];
  const fields: [string, string][] = [[grid, `${band} Radiance/RDQI`]];
  if (/brf/i.test(derived)) fields.push(["BRF Conversion Factors", `${band}ConversionFactor`]);
  return fields;
}

/**
 * When a block of an HDF4 file cannot be read, the toolkit gives fill for it and reports success.
 * So blocks that came back blank are read again, by the function that does report failure.
 */
export function readConfirmed<
  S extends Source,
  G,
  O,
  R extends { readonly databuf: Buffer2D & Handle; readonly mapinfo: MapInfo },
>(
  call: (source: S, grid: string, field: string, region: G, options: O) => R,
  source: S,
  grid: string,
  field: string,
  region: G,
  options: O,
  readBlock: (source: S, grid: string, field: string, block: number) => unknown,
  typeOf: (source: S) => number,
  blocksOf: (path: string) => { readonly startBlock: number; readonly endBlock: number },
): R {
  const result = call(source, grid, field, region, options);
  const blank = [...blankBlocks(result.databuf, result.mapinfo)];
  if (blank.length === 0 || !isHdf4(source)) return result;
  if (isConventional(askOnce(source, "type", () => unlessReported(() => typeOf(source)))))
    return result;
  const held = askOnce(source, "blocks", () => unlessReported(() => blocksOf(pathOf(source)))) ?? {
    startBlock: 1,
    endBlock: 180,
  };
  try {
    for (const block of blank.filter((b) => b >= held.startBlock && b <= held.endBlock)) {
      for (const stored of storedFields(grid, field)) readBlock(source, ...stored, block);
    }
  } catch (error) {
    const unreadable = ["MTK_HDFEOS_GDREADFIELD_FAILED", "MTK_BAD_ARGUMENT"];
    if (error instanceof NativeError && !unreadable.includes(error.code)) return result;
    result.databuf.dispose();
    throw error;
  }
  return result;
}
