import { checkSize, INT_MAX } from "./sizes.js";
import { DataType, type Buffer2D, type MapInfo } from "./types.js";

/** In metres: a block's length along the track, and the step by which blocks shift across it. */
const BLOCK_LENGTH = 140800;
const BLOCK_SHIFT = 17600;
/** The outer corner of block 1, in SOM metres. */
const [ORIGIN_X, ORIGIN_Y] = [7460750, 527450];

export function checkResolution(resolution: number, name: string): void {
  if (resolution > 0 && BLOCK_LENGTH % resolution === 0) return;
  throw new RangeError(
    `${name} must divide a block's ${BLOCK_LENGTH} m into whole pixels, ` +
      `as 275, 1100 and 17600 do; got ${resolution}`,
  );
}

/** Here 0 stands for 1100. */
export function checkBlockResolution(resolution: number, name: string): void {
  if (resolution !== 0) checkResolution(resolution, name);
}

export function checkMapInfo(map: MapInfo, name: string): void {
  const { x, y } = map.som.ulc;
  if (map.resolution > 0 && map.nline >= 0 && map.nsample >= 0 && Number.isFinite(x + y)) return;
  throw new RangeError(
    `${name} needs a positive resolution, a size that is not negative and a finite som.ulc; ` +
      "snapToGrid and readData make such a map",
  );
}

export function checkPath(map: MapInfo, name: string): void {
  if (map.path >= 1 && map.path <= 233) return;
  throw new RangeError(`${name}.path must be from 1 to 233; got ${map.path}`);
}

export function checkMapSpan(map: MapInfo): void {
  const span = Math.max(map.nline, map.nsample) * map.resolution;
  const { ulc, lrc } = map.som;
  if (span <= INT_MAX && Number.isFinite(ulc.x + ulc.y + lrc.x + lrc.y)) return;
  throw new RangeError(`the map must have finite corners and span at most ${INT_MAX} m`);
}

/** For functions that visit every pixel of every block, and keep those that fall on the map. */
export function checkBlockMap(map: MapInfo, name: string): void {
  const { resolution, pp, som } = map;
  checkPath(map, name);
  const onGrid = (centre: number, origin: number): boolean =>
    Number.isInteger((centre - origin) / resolution - 0.5);
  if (
    resolution % 275 !== 0 ||
    BLOCK_SHIFT % resolution !== 0 ||
    !onGrid(som.ulc.x, ORIGIN_X) ||
    !onGrid(som.ulc.y, ORIGIN_Y)
  ) {
    throw new RangeError(
      `${name} must lie on the blocks' own pixels, at 275 m times a power of two up to ` +
        `${BLOCK_SHIFT} m; lsToLatLonAry locates the pixels of any map`,
    );
  }
  if (map.nline === 0 || map.nsample === 0) throw new RangeError(`${name} must not be empty`);
  checkSize(`the coordinates of ${name}`, [map.nline, map.nsample], 16);

  const blockAt = (x: number): number => Math.trunc((x - ORIGIN_X) / BLOCK_LENGTH) + 1;
  const lines = BLOCK_LENGTH / resolution;
  if (
    pp.nline !== lines ||
    pp.nsample !== 4 * lines ||
    map.startBlock !== blockAt(som.ulc.x) ||
    map.endBlock !== blockAt(som.ulc.x + (map.nline - 1) * resolution) ||
    Math.max(-map.startBlock, map.endBlock) > 400
  ) {
    throw new RangeError(
      `${name} must have the startBlock, endBlock and pp that go with its corner, size and ` +
        "resolution, within one orbit; snapToGrid and changeMapResolution keep them in step",
    );
  }
}

export function checkFitsMap(buffer: Buffer2D, map: MapInfo, name: string): void {
  if (buffer.nline === map.nline && buffer.nsample === map.nsample) return;
  throw new RangeError(
    `${name} is ${buffer.nline} by ${buffer.nsample}, but its map is ${map.nline} by ${map.nsample}`,
  );
}

type Coefficients = Record<"validMask" | "slope" | "intercept" | "correlation", Buffer2D>;

export function checkCoefficients(coefficients: Coefficients, map: MapInfo): void {
  checkPath(map, "regressionCoeffMapInfo");
  for (const key of ["validMask", "slope", "intercept", "correlation"] as const) {
    const datatype = key === "validMask" ? "uint8" : "float";
    checkFitsMap(coefficients[key], map, `regressionCoeff.${key}`);
    if (coefficients[key].datatype !== DataType[datatype]) {
      throw new TypeError(`regressionCoeff.${key} must have the datatype ${datatype}`);
    }
  }
}

/** The toolkit leaves the entries for pixels off the map unwritten, where they pass for 0°, 0°. */
export function markOffMap<M extends MapInfo, A extends ArrayLike<number>, O, R>(
  call: (map: M, line: A, sample: A, options: O) => R,
  map: M,
  line: A,
  sample: A,
  options: O,
): R {
  checkPath(map, "mapinfo");
  try {
    return call(map, line, sample, options);
  } catch (error) {
    const { partial } = error as { partial?: { lat: Float64Array; lon: Float64Array } };
    const within = (index: number, size: number): boolean => index >= -0.5 && index <= size - 0.5;
    for (let i = 0; partial && i < line.length; i++) {
      if (within(line[i], map.nline) && within(sample[i], map.nsample)) continue;
      partial.lat[i] = partial.lon[i] = NaN;
    }
    throw error;
  }
}
