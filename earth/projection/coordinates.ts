/** A place on the Earth, in degrees. Both are NaN where there is none. */
export interface LatLon {
  readonly lat: number;
  readonly lon: number;
}

/** A point on a map, in metres (degrees on a geographic map). Both are NaN where there is none. */
export interface XY {
  readonly x: number;
  readonly y: number;
}

/** Many places, in degrees. */
export interface LatLonArrays {
  readonly lat: Float64Array;
  readonly lon: Float64Array;
}

/** Many points on a map. */
export interface XYArrays {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** A projection at work, in degrees and metres, with NaN for every point that is off the map. */
export interface Engine {
  readonly forward: (lat: number, lon: number) => XY;
  readonly inverse: (x: number, y: number) => LatLon;
}

export const RADIANS = Math.PI / 180;

/** The radius of GCTP's standard sphere, in metres. */
export const EARTH_RADIUS = 6_370_997;

/** The same meridian, in [-180, 180). */
export function normalizeLongitude(lon: number): number {
  if (lon >= -180 && lon < 180) return lon;
  const rest = lon % 360;
  if (rest >= 180) return rest - 360;
  return rest < -180 ? rest + 360 : rest + 0;
}

/** The great-circle distance in metres, on a sphere of {@link EARTH_RADIUS}. */
export function greatCircleDistance(from: LatLon, to: LatLon): number {
  const north = Math.sin(((to.lat - from.lat) * RADIANS) / 2);
  const east = Math.sin(((to.lon - from.lon) * RADIANS) / 2);
  const cosines = Math.cos(from.lat * RADIANS) * Math.cos(to.lat * RADIANS);
  return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(1, north ** 2 + cosines * east ** 2)));
}

/** Degrees as GCTP's DDDMMMSSS.SS: 29.5 is 29030000. */
export function packAngle(degrees: number): number {
  if (!(typeof degrees === "number" && Math.abs(degrees) <= 360)) {
    throw new RangeError(`An angle must be from -360 to 360 degrees, not ${String(degrees)}`);
  }
  // Rounded to three micrometres on the ground, so that 0.1 degrees is 6', not 5' 59.99999".
  const seconds = Math.round(Math.abs(degrees) * 3600e7) / 1e7;
  const minutes = Math.floor(seconds / 60);
  const packed = Math.floor(minutes / 60) * 1e6 + (minutes % 60) * 1e3 + (seconds - minutes * 60);
  return degrees < 0 ? -packed : packed;
}

/** GCTP's DDDMMMSSS.SS as degrees. `name` is what an error calls it. */
export function unpackAngle(packed: number, name = "The angle"): number {
  const size = typeof packed === "number" ? Math.abs(packed) : NaN;
  const degrees = Math.floor(size / 1e6);
  const minutes = Math.floor((size % 1e6) / 1e3);
  const seconds = size % 1e3;
  if (!(degrees <= 360 && minutes <= 60 && seconds <= 60)) {
    throw new RangeError(
      `${name} is ${String(packed)}, which is not packed as DDDMMMSSS.SS (29.5 degrees is 29030000)`,
    );
  }
  return ((packed < 0 ? -1 : 1) * (degrees * 3600 + minutes * 60 + seconds)) / 3600;
}
