// Finds the pixels of a box on a grid whose rows and columns follow latitude and longitude.
import type { Bounds } from "../../grid/index.js";
import { EARTH_RADIUS } from "../../projection/index.js";
import { checkFinite } from "../../support/checks.js";
import { eastward, holdsLat, holdsLon, outside, widthOf } from "../regions.js";
import type { CenteredRegion } from "../types.js";

const RADIAN = 180 / Math.PI;

/** The half extents are taken as metres north and east of the centre. */
export function boundsOf({ geo: { ctr }, hextent }: CenteredRegion): Bounds {
  const [lat, lon] = [checkFinite(ctr.lat, "geo.ctr.lat"), checkFinite(ctr.lon, "geo.ctr.lon")];
  const height = (checkFinite(hextent.xlat, "hextent.xlat") / EARTH_RADIUS) * RADIAN;
  const width =
    ((checkFinite(hextent.ylon, "hextent.ylon") / EARTH_RADIUS) * RADIAN) / Math.cos(lat / RADIAN);
  if (height < 0 || width < 0) throw new RangeError("A region's half extents cannot be negative");
  return {
    south: Math.max(-90, lat - height),
    north: Math.min(90, lat + height),
    west: lon - width,
    east: lon + width,
  };
}

const turn = (from: number, to: number): number => eastward(from, to + 180) - 180;

/**
 * The first index and the count along one axis. On a longitude that comes round again after `cycle`
 * values, they may run past its end.
 */
export function runAlong(
  values: Float64Array,
  bounds: Bounds,
  isLon: boolean,
  cycle: number,
): number[] {
  const inside = Array.from(values, (value) => (isLon ? holdsLon : holdsLat)(bounds, value));
  const gap = (from: number, to: number): number => Math.abs(isLon ? turn(from, to) : to - from);
  const first = inside.indexOf(true);
  if (first < 0) {
    // The box falls between two centres, or off the grid.
    const middle = isLon ? bounds.west + widthOf(bounds) / 2 : (bounds.south + bounds.north) / 2;
    const nearest = values.reduce(
      (best, value, i) => (gap(value, middle) < gap(values[best], middle) ? i : best),
      0,
    );
    const reach = isLon ? widthOf(bounds) : bounds.north - bounds.south;
    const spacings = [nearest - 1, nearest + 1]
      .filter((i) => i in values)
      .map((i) => gap(values[i], values[nearest]));
    if (!(2 * gap(values[nearest], middle) <= Math.max(0, ...spacings) + reach))
      throw outside(bounds);
    return [nearest, 1];
  }
  const once = inside.slice(0, cycle);
  const stops = once.indexOf(false);
  if (stops >= 0) {
    const resumes = once.lastIndexOf(false) + 1;
    if (first === 0 && resumes < cycle) return [resumes, cycle - resumes + stops];
    // A box round the seam alone is at both ends, and its longitude says which is meant.
    const repeat = cycle + stops <= values.length && first === 0;
    const written = (at: number): boolean => values[at] >= bounds.west && values[at] <= bounds.east;
    if (repeat && written(cycle) && !written(0)) return [cycle, stops];
    if (once.includes(true)) return [first, once.lastIndexOf(true) - first + 1];
  }
  return [first, inside.lastIndexOf(true) - first + 1];
}
