import { RADIANS } from "../projection/coordinates.js";
import { EARTH_RADIUS, greatCircleDistance } from "../projection/index.js";
import { densified, planarDistance, segmentsOf, signedArea } from "./path.js";
import type { Measure, Part, Path } from "./path.js";

export const METERS_PER_DEGREE = EARTH_RADIUS * RADIANS;

/** The distances between neighbouring points, in metres. */
export interface ResolutionStatistics {
  readonly count: number;
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  readonly rms: number;
  /** Of the population: divided by `count`. */
  readonly standardDeviation: number;
}

const greatCircle: Measure = (lon1, lat1, lon2, lat2) =>
  greatCircleDistance({ lat: lat1, lon: lon1 }, { lat: lat2, lon: lon2 });

/** At least the length of an edge that is straight in longitude and latitude. */
const edgeLengthBound: Measure = (lon1, lat1, lon2, lat2) => {
  const widest = lat1 * lat2 <= 0 ? 0 : Math.min(Math.abs(lat1), Math.abs(lat2));
  return METERS_PER_DEGREE * Math.hypot((lon2 - lon1) * Math.cos(widest * RADIANS), lat2 - lat1);
};

const measureFor = (geographic: boolean): Measure => (geographic ? greatCircle : planarDistance);

/** In square metres. Holes are clockwise, so they subtract themselves. */
export function areaOf(parts: readonly Part[], geographic: boolean): number {
  const area = geographic ? sphericalArea : signedArea;
  return parts.flat().reduce((sum, ring) => sum + area(ring), 0);
}

/** The integral of sin(latitude) along each edge, which is exact for our straight edges. */
function sphericalArea(ring: Path): number {
  let sum = 0;
  for (const [lon1, lat1, lon2, lat2] of segmentsOf(ring)) {
    const half = ((lat2 - lat1) * RADIANS) / 2;
    const meanSine = Math.sin(((lat1 + lat2) * RADIANS) / 2) * (half ? Math.sin(half) / half : 1);
    sum -= (lon2 - lon1) * RADIANS * (meanSine - Math.sin(ring[1] * RADIANS));
  }
  return sum * EARTH_RADIUS ** 2;
}

export function resolutionOf(
  lines: readonly Path[],
  geographic: boolean,
): ResolutionStatistics | undefined {
  const measure = measureFor(geographic);
  let [count, min, max, mean, spread] = [0, Infinity, 0, 0, 0];
  for (const line of lines) {
    for (const segment of segmentsOf(line)) {
      const length = measure(...segment);
      const surprise = length - mean;
      mean += surprise / ++count;
      spread += surprise * (length - mean);
      min = Math.min(min, length);
      max = Math.max(max, length);
    }
  }
  if (count === 0) return undefined;
  const standardDeviation = Math.sqrt(spread / count);
  return { count, min, max, mean, rms: Math.hypot(mean, standardDeviation), standardDeviation };
}

/** Keeps the ends, and points on the antimeridian or a pole so that cut pieces still meet. */
export function thinned(path: Path, meters: number, geographic: boolean): Path {
  const measure = measureFor(geographic);
  const kept = [path[0], path[1]];
  for (let i = 2; i < path.length; i += 2) {
    const [x, y] = [path[i], path[i + 1]];
    const fixed =
      i === path.length - 2 || (geographic && (Math.abs(x) === 180 || Math.abs(y) === 90));
    if (fixed || measure(kept[kept.length - 2], kept[kept.length - 1], x, y) >= meters) {
      kept.push(x, y);
    }
  }
  return Float64Array.from(kept);
}

const MAX_POINTS = 2e7;

export function filledIn(path: Path, meters: number, geographic: boolean): Path {
  const measure = geographic ? edgeLengthBound : planarDistance;
  let points = 0;
  for (const segment of segmentsOf(path)) points += measure(...segment) / meters;
  if (points > MAX_POINTS) {
    throw new RangeError(`a point every ${meters} m would take ${Math.ceil(points)} points`);
  }
  return densified(path, meters, measure);
}
