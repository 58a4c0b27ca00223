import { checkOptions } from "../../support/checks.js";
import { detectLayout } from "./header.js";
import { indexPath, lookUp, type GshhsIndexOptions } from "./index-file.js";
import { reachOf, readRecord, scan, type GshhsRecord, type Reach } from "./record.js";
import { withSource } from "./source.js";

/** Which records `readGshhs` returns. An empty pair of limits means no limit. */
export interface ReadGshhsOptions extends GshhsIndexOptions {
  /** `[south, north]` in degrees. */
  readonly latLimits?: readonly number[];
  /** `[west, east]` in degrees. Across the antimeridian, `[170, 190]` or `[170, -170]`. */
  readonly lonLimits?: readonly number[];
}

/**
 * Reads a native GSHHG file (`gshhs_*.b`, `wdb_borders_*.b`, `wdb_rivers_*.b`), gzipped or not.
 * With limits, it returns the records whose bounding boxes reach into them, unclipped, and uses
 * the index from `createGshhsIndex` when there is a current one.
 */
export function readGshhs(file: string, options: ReadGshhsOptions = {}): GshhsRecord[] {
  checkOptions(options, ["latLimits", "lonLimits", "indexFile"]);
  const wanted = selector(options);
  return withSource(file, (source) => {
    const layout = detectLayout(source);
    const offsets = wanted ? lookUp(file, options, wanted) : "missing";
    if (Array.isArray(offsets)) return offsets.map((offset) => readRecord(source, layout, offset));
    if (offsets !== "missing") {
      process.emitWarning(
        `${indexPath(file, options)} was not used (${offsets}); createGshhsIndex makes a new one`,
        { code: "GSHHG_INDEX_IGNORED" },
      );
    }
    const records: GshhsRecord[] = [];
    for (const [record] of scan(source, layout)) {
      if (!wanted || wanted(reachOf(record))) records.push(record);
    }
    return records;
  });
}

function selector(options: ReadGshhsOptions): ((reach: Reach) => boolean) | undefined {
  const lat = checkLimits("latLimits", options.latLimits, 90);
  const lon = checkLimits("lonLimits", options.lonLimits, 540);
  if (!lat && !lon) return undefined;
  const [south, north] = lat ?? [-90, 90];
  if (south > north) throw new RangeError(`latLimits must be [south, north], not [${lat}]`);
  const [west, given] = lon ?? [-180, 180];
  const east = given < west ? given + 360 * Math.ceil((west - given) / 360) : given;
  return ([w, e, s, n]) =>
    s <= north && n >= south && w + 360 * Math.ceil((west - e) / 360) <= east;
}

function checkLimits(
  name: string,
  limits: readonly number[] | undefined,
  most: number,
): readonly number[] | undefined {
  if (limits === undefined) return undefined;
  if (!Array.isArray(limits) || ![0, 2].includes(limits.length) || !limits.every(Number.isFinite)) {
    throw new TypeError(`${name} must be two finite numbers, not ${JSON.stringify(limits)}`);
  }
  if (limits.some((limit) => Math.abs(limit) > most)) {
    throw new RangeError(`${name} must be degrees within ±${most}, not [${limits}]`);
  }
  return limits.length === 0 ? undefined : limits;
}
