import type { Bounds } from "../grid/index.js";
import type { LatLon, XY } from "../projection/index.js";
import { checkFinite, checkWithin } from "../support/checks.js";
import { wrapped } from "./antimeridian.js";
import type { Extent, Path } from "./path.js";

/** `{ lat, lon }` in degrees, or `{ x, y }` in metres for a geometry that has a projection. */
export type Position = LatLon | XY;

/** Wide enough for 0 to 360 and for a line that goes on past it; too narrow for metres. */
export const MAX_LONGITUDE = 720;

export function checkLatLon(point: LatLon, name = "point"): LatLon {
  if (typeof point !== "object" || point === null || !("lat" in point && "lon" in point)) {
    throw new TypeError(`${name} must be { lat, lon }, not ${JSON.stringify(point)}`);
  }
  const { lat, lon } = point;
  // Spares a sound point the making of names that only an error needs.
  const numbers = typeof lat === "number" && typeof lon === "number";
  if (numbers && Math.abs(lat) <= 90 && Math.abs(lon) <= MAX_LONGITUDE) return point;
  checkWithin(point.lat, `${name}.lat`, -90, 90);
  checkWithin(point.lon, `${name}.lon`, -MAX_LONGITUDE, MAX_LONGITUDE);
  return point;
}

export function coordinatesOf(
  point: Position,
  geographic: boolean,
  name: string,
): [number, number] {
  if (geographic) {
    const { lat, lon } = checkLatLon(point as LatLon, name);
    return [lon, lat];
  }
  if (typeof point !== "object" || point === null || !("x" in point)) {
    throw new TypeError(`${name} must be { x, y } in a projection, not ${JSON.stringify(point)}`);
  }
  return [checkFinite(point.x, `${name}.x`), checkFinite(point.y, `${name}.y`)];
}

export function pathOf(points: readonly Position[], geographic: boolean, name: string): Path {
  if (!Array.isArray(points)) throw new TypeError(`${name} must be an array of points`);
  return Float64Array.from(points.flatMap((p, i) => coordinatesOf(p, geographic, `${name}[${i}]`)));
}

/** Bounds as one rectangle, or as two when they cross the antimeridian. */
export function rectanglesOf(bounds: Bounds): Extent[] {
  const minY = checkWithin(bounds.south, "south", -90, 90);
  const maxY = checkWithin(bounds.north, "north", -90, 90);
  if (minY > maxY) throw new RangeError(`south (${minY}) must not exceed north (${maxY})`);
  checkWithin(bounds.west, "west", -MAX_LONGITUDE, MAX_LONGITUDE);
  checkWithin(bounds.east, "east", -MAX_LONGITUDE, MAX_LONGITUDE);
  if (bounds.east - bounds.west >= 360) return [{ minX: -180, maxX: 180, minY, maxY }];
  const [west, east] = [wrapped(bounds.west), wrapped(bounds.east)];
  if (west <= east) return [{ minX: west, maxX: east, minY, maxY }];
  const sides = [
    { minX: west, maxX: 180, minY, maxY },
    { minX: -180, maxX: east, minY, maxY },
  ];
  const wide = sides.filter(({ minX, maxX }) => minX < maxX);
  return wide.length > 0 ? wide : [sides[0]];
}

export function checkExtent(extent: Extent): Extent {
  checkWithin(extent.maxX, "maxX", checkFinite(extent.minX, "minX"));
  checkWithin(extent.maxY, "maxY", checkFinite(extent.minY, "minY"));
  return extent;
}
