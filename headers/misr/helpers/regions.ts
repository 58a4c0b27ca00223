import type { Region } from "./types.js";

/** Keeps the snapped span within an `int` of metres. */
const LARGEST_HALF_EXTENT = 1e9;

export function checkRegion(region: Region, name: string): void {
  const { lat, lon } = region.geo.ctr;
  if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 1e6)) {
    throw new RangeError(
      `${name}.geo.ctr must have a latitude from -90 to 90 and a longitude in degrees; got ${lat}, ${lon}`,
    );
  }
  const { xlat, ylon } = region.hextent;
  if (!(Math.min(xlat, ylon) >= 0 && Math.max(xlat, ylon) <= LARGEST_HALF_EXTENT)) {
    throw new RangeError(
      `${name}.hextent must be from 0 to ${LARGEST_HALF_EXTENT} m each way; got ${xlat}, ${ylon}`,
    );
  }
}

/** Refuses what the toolkit would take for degrees, metres or a negative size. */
export function checkUnits(units: string, name: string): void {
  const first = units.charCodeAt(0) | 0x20;
  if (first === 0x64 || first === 0x6b || first === 0x6d) return; // d, k, m: the toolkit checks.
  const size = Number.parseFloat(units);
  const valid = Number.isNaN(size)
    ? units !== "" && !/^\s*[+-]?(inf|nan)/i.test(units)
    : size > 0 && size < Infinity && /[a-z]$/i.test(units);
  if (valid) return;
  throw new RangeError(
    `${name} must be "deg", "km", "m", or a pixel size such as "275m" or "1.1 km"; ` +
      `got ${JSON.stringify(units)}`,
  );
}

interface Som {
  readonly somX: number;
  readonly somY: number;
}

/**
 * The toolkit answers 0 to −1 when no block is touched. It also counts blocks to find the last,
 * which falls short when the swath curves out of the region and back in.
 */
export function blockRange<G extends Region, R extends { startBlock: number; endBlock: number }>(
  call: (region: G, path: number) => R,
  region: G,
  path: number,
  project: (path: number, lat: number, lon: number) => Som,
  locate: (path: number, resolution: number, block: number, line: number, sample: number) => Som,
): R {
  const range = call(region, path);
  if (range.startBlock === 0) {
    throw new RangeError(`path ${path} does not cross the region; regionToPathList says which do`);
  }
  const centre = project(path, region.geo.ctr.lat, region.geo.ctr.lon);
  const { xlat, ylon } = region.hextent;
  let { endBlock } = range;
  for (let block = endBlock + 1; block <= 180; block++) {
    const first = locate(path, 275, block, 0, 0);
    if (first.somX > centre.somX + xlat) break;
    const last = locate(path, 275, block, 511, 2047);
    if (first.somY <= centre.somY + ylon && last.somY >= centre.somY - ylon) endBlock = block;
  }
  return { ...range, endBlock };
}
