// The toolkit hands a map in any GCTP projection to GCTP unchecked, and ignores its failures.
import { checkSize } from "./sizes.js";
import type { Buffer2D } from "./types.js";

interface GenericMap {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
  readonly sizeLine: number;
  readonly sizeSample: number;
  readonly tline: readonly number[];
  readonly tsample: readonly number[];
  readonly originCode: number;
}

interface Projection {
  readonly projCode: number;
  readonly sphereCode: number;
  readonly zoneCode: number;
  readonly projParam: readonly number[];
}

type Inverse = (
  x: number,
  y: number,
) => { readonly result: number; readonly lon: number; readonly lat: number };

/** GCTP's `inv_init`. */
type Prepare<P> = (
  code: number,
  zone: number,
  params: P,
  sphere: number,
) => { readonly iflg: number; readonly invTrans: Inverse | null };

/** In metres, far beyond any map of the Earth. */
const FARTHEST = 1e9;
const [STATE_PLANE, ROBINSON] = [2, 21];
const INTEGERIZED_SINUSOIDAL = [31, 99];
const MOST_ZONES = 360 * 3600;
const [ORIGIN_UL, ORIGIN_LR] = [0, 3];

/** The map coordinate of a line or a sample. */
const along = (transform: readonly number[], index: number): number =>
  ((index - transform[2]) * transform[3] - transform[1]) / transform[0];

function pixelAt(map: GenericMap, line: number, sample: number): [x: number, y: number] {
  const [down, across] = [along(map.tline, line), along(map.tsample, sample)];
  return map.originCode === ORIGIN_UL || map.originCode === ORIGIN_LR
    ? [across, down]
    : [down, across];
}

/** The outer corners, then the first and last pixels. */
function extremes(map: GenericMap): [x: number, y: number][] {
  return [
    [map.minX, map.minY],
    [map.minX, map.maxY],
    [map.maxX, map.minY],
    [map.maxX, map.maxY],
    pixelAt(map, 0, 0),
    pixelAt(map, map.sizeLine - 1, map.sizeSample - 1),
  ];
}

export function checkGenericMap(map: GenericMap, name: string): void {
  const coordinates = extremes(map).flat();
  if (coordinates.every((metres) => Math.abs(metres) <= FARTHEST)) return;
  throw new RangeError(
    `${name} must have finite coordinates within ${FARTHEST} m of the origin; genericMapInfo makes such a map`,
  );
}

export function checkProjection(projection: Projection, name: string): void {
  const { projCode: code, sphereCode, projParam } = projection;
  if (code === STATE_PLANE) {
    throw new RangeError(`${name}.projCode is State Plane, whose tables the toolkit cannot load`);
  }
  if (!((code >= 1 && code <= 31) || (code >= 97 && code <= 99))) {
    throw new RangeError(`${name}.projCode must be a GCTP code, 1 to 31 or 97 to 99; got ${code}`);
  }
  if (sphereCode > 22) {
    throw new RangeError(
      `${name}.sphereCode must be at most 22, or negative to take the axes from projParam; got ${sphereCode}`,
    );
  }
  if (!projParam.every((value) => Math.abs(value) <= FARTHEST)) {
    throw new RangeError(`${name}.projParam must hold finite numbers, none above ${FARTHEST}`);
  }
  if (INTEGERIZED_SINUSOIDAL.includes(code)) checkSinusoidal(projection, name);
}

const radiusOf = ({ sphereCode, projParam }: Projection): number =>
  (sphereCode < 0 && Math.abs(projParam[0])) || 6370997;

/** GCTP refuses these too, but only after freeing its last set-up, which it then frees again. */
function checkSinusoidal(projection: Projection, name: string): void {
  const { 4: meridian, 8: zones, 10: justify } = projection.projParam;
  const valid =
    radiusOf(projection) >= 1e-10 &&
    Math.abs(meridian) < 360e6 &&
    zones >= 2 &&
    zones <= MOST_ZONES &&
    zones % 2 === 0 &&
    [0, 1, 2].includes(justify);
  if (valid) return;
  throw new RangeError(
    `${name}.projParam must have, for Integerized Sinusoidal, a radius, a meridian within 360°, ` +
      `an even number of zones from 2 to ${MOST_ZONES} at index 8, and 0, 1 or 2 at index 10`,
  );
}

/** GCTP's Robinson indexes a table by y, unchecked. */
function checkRobinson(map: GenericMap, projection: Projection): void {
  const pole = (radiusOf(projection) * Math.PI) / 2;
  if (extremes(map).some(([, y]) => Math.abs(y - projection.projParam[7]) > pole)) {
    throw new RangeError(`mapInfo reaches past Robinson's poles, at y = ±${Math.floor(pole)} m`);
  }
}

/** Sets GCTP up, and gives a test of whether a point of the map is on the Earth. */
function earthTest<P extends Projection>(
  map: GenericMap,
  projection: P,
  prepare: Prepare<P["projParam"]>,
): (x: number, y: number) => boolean {
  const { projCode, zoneCode, projParam, sphereCode } = projection;
  if (projCode === ROBINSON) checkRobinson(map, projection);
  const { iflg, invTrans } = prepare(projCode, zoneCode, projParam, sphereCode);
  if (iflg !== 0 || !invTrans) {
    throw new RangeError(`GCTP refuses the zone or parameters of projInfo, with its error ${iflg}`);
  }
  return (x, y) => {
    const { result, lat, lon } = invTrans(x, y);
    return result === 0 && Math.abs(lat) <= Math.PI / 2 + 1e-9 && Number.isFinite(lon);
  };
}

/** Gives NaN for pixels off the Earth, where the toolkit repeats the pixel before. */
export function projectedLatLon<
  M extends GenericMap,
  P extends Projection,
  O,
  R extends { readonly latitude: Buffer2D; readonly longitude: Buffer2D },
>(
  call: (map: M, projection: P, options: O) => R,
  map: M,
  projection: P,
  prepare: Prepare<P["projParam"]>,
  options: O,
): R {
  if (map.sizeLine > 0) checkSize("the coordinates", [map.sizeLine, map.sizeSample], 16);
  const onEarth = earthTest(map, projection, prepare);
  const result = call(map, projection, options);
  const [lats, lons] = [result.latitude.data, result.longitude.data] as Float64Array[];
  for (let line = 0, i = 0; line < map.sizeLine; line++) {
    for (let sample = 0; sample < map.sizeSample; sample++, i++) {
      if (!onEarth(...pixelAt(map, line, sample))) lats[i] = lons[i] = NaN;
    }
  }
  return result;
}

export function checkCornersOnEarth<P extends Projection>(
  map: GenericMap,
  projection: P,
  prepare: Prepare<P["projParam"]>,
): void {
  const onEarth = earthTest(map, projection, prepare);
  const corner = extremes(map)
    .slice(0, 4)
    .find(([x, y]) => !onEarth(x, y));
  if (corner) throw new RangeError(`mapInfo has a corner off the Earth, at ${corner.join(", ")}`);
}
