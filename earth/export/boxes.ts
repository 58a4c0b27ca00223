// Boxes of latitude and longitude, which may cross the antimeridian.
import type { Bounds } from "../grid/index.js";
import { EARTH_RADIUS, RADIANS, type LatLon } from "../projection/coordinates.js";
import { checkBounds, eastward, widthOf } from "../readers/regions.js";
import { checkFinite, checkObject, checkWithin } from "../support/checks.js";

export function checkPlace(place: LatLon, name: string): LatLon {
  checkObject(place, name);
  return {
    lat: checkWithin(place.lat, `${name}.lat`, -90, 90),
    lon: checkFinite(place.lon, `${name}.lon`),
  };
}

export function checkBox(bounds: Bounds): Bounds {
  checkObject(bounds, "bounds");
  const { south, north, west, east } = checkBounds(bounds);
  return { south, north, west, east };
}

export const overlaps = (a: Bounds, b: Bounds): boolean =>
  a.south <= b.north &&
  b.south <= a.north &&
  (eastward(a.west, b.west) <= widthOf(a) || eastward(b.west, a.west) <= widthOf(b));

/** A box that holds every place within so many metres of another. */
export function widened(bounds: Bounds, metres: number): Bounds {
  const reach = metres / EARTH_RADIUS / RADIANS;
  const [south, north] = [Math.max(-90, bounds.south - reach), Math.min(90, bounds.north + reach)];
  const aside = reach / Math.cos(Math.max(-south, north) * RADIANS);
  if (!(widthOf(bounds) + 2 * aside < 360)) return { south, north, west: -180, east: 180 };
  return { south, north, west: bounds.west - aside, east: bounds.west + widthOf(bounds) + aside };
}

export const pointBox = ({ lat, lon }: LatLon): Bounds => ({
  south: lat,
  north: lat,
  west: lon,
  east: lon,
});

/** The smallest box round many, gathered in little memory. */
export class BoxUnion {
  #south = Infinity;
  #north = -Infinity;
  /** Stretches of longitude that do not touch, in order from -180 to 180. */
  #arcs: number[][] = [];

  add(bounds: Bounds): void {
    this.#south = Math.min(this.#south, bounds.south);
    this.#north = Math.max(this.#north, bounds.north);
    const west = eastward(-180, bounds.west) - 180;
    const east = west + widthOf(bounds);
    const arcs = [...this.#arcs, [west, Math.min(180, east)]];
    if (east > 180) arcs.push([-180, east - 360]);
    this.#arcs = [];
    for (const arc of arcs.sort((a, b) => a[0] - b[0])) {
      const last = this.#arcs.at(-1);
      if (last && arc[0] <= last[1] + 1e-9) last[1] = Math.max(last[1], arc[1]);
      else this.#arcs.push(arc);
    }
  }

  /** All but the widest gap. Its east is above its west, and so may be past 180. */
  bounds(): Bounds | undefined {
    const arcs = this.#arcs;
    if (arcs.length === 0) return undefined;
    let [west, east] = [arcs[0][0], arcs.at(-1)![1]];
    for (let at = 1; at < arcs.length; at++) {
      const [from, to] = [arcs[at][0], arcs[at - 1][1] + 360];
      if (to - from < east - west) [west, east] = [from, to];
    }
    return { south: this.#south, north: this.#north, west, east };
  }
}
