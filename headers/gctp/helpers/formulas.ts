// The cases that we compute ourselves, because no use of GCTP gets them right.
import type { Place, Point, Project } from "./state.js";
import { HALF_PI, type Settings } from "./systems.js";

interface Formulas {
  readonly forward: Project<Point>;
  readonly inverse: Project<Place>;
}

/**
 * On a sphere, GCTP drops the false offsets. Worse, once `utmforint` or `tminvint` has seen a
 * sphere, it treats every later ellipsoid as one until the process ends.
 */
export function sphericalTransverseMercator(settings: Settings): Formulas {
  const { lon0, lat0, x0, y0 } = settings;
  const radius = settings.major * settings.scale;
  return {
    forward(lon, lat) {
      const toMeridian = Math.cos(lat) * Math.cos(lon - lon0);
      return {
        x: x0 + radius * Math.atanh(Math.cos(lat) * Math.sin(lon - lon0)),
        y: y0 + radius * (Math.atan2(Math.sin(lat), toMeridian) - lat0),
      };
    },
    inverse(x, y) {
      const [east, along] = [Math.sinh((x - x0) / radius), (y - y0) / radius + lat0];
      return {
        lon: lon0 + Math.atan2(east, Math.cos(along)),
        lat: Math.atan2(Math.sin(along), Math.hypot(east, Math.cos(along))),
      };
    },
  };
}

/** Radians from the pole within which Mollweide's iteration may cycle for ever. */
export const POLAR_CAP = 1e-3;

/** Scales between GCTP's answers at the pole and at the edge of the cap, which it gets right. */
export function mollweideNearPole(
  native: Project<Point>,
  radius: number,
  lon: number,
  lat: number,
): Point {
  const side = Math.sign(lat);
  const pole = native(lon, side * HALF_PI);
  const edge = native(lon, side * (HALF_PI - POLAR_CAP));
  const angle = auxiliaryFromPole(Math.max(0, HALF_PI - Math.abs(lat)));
  return {
    x: pole.x + ((edge.x - pole.x) * Math.sin(angle)) / Math.sin(auxiliaryFromPole(POLAR_CAP)),
    y: pole.y - side * Math.SQRT2 * radius * (1 - Math.cos(angle)),
  };
}

/** Mollweide's auxiliary angle from the pole: half the root of d - sin d = π (1 - cos colatitude). */
function auxiliaryFromPole(colatitude: number): number {
  const first = Math.cbrt(12 * Math.PI * Math.sin(colatitude / 2) ** 2);
  return (first * (1 + first ** 2 / 60 + first ** 4 / 1400)) / 2;
}

/**
 * GCTP's Polyconic inverse fails near the poles and far from the meridian. The parallels are
 * nested circles, so bisection finds the one through any point.
 */
export function polyconicInverse(
  { major, minor, lon0, x0 }: Settings,
  forward: Project<Point>,
  x: number,
  y: number,
): Place {
  const east = x - x0;
  const eccentricitySquared = 1 - (minor / major) ** 2;
  const curvature = (lat: number): number =>
    (Math.tan(lat) * Math.sqrt(1 - eccentricitySquared * Math.sin(lat) ** 2)) / major;
  const side = y < forward(lon0, 0).y ? -1 : 1;
  let [lat, rise] = [HALF_PI / 2, 0];
  for (let step = HALF_PI / 4; step > 1e-15; step /= 2) {
    rise = side * (y - forward(lon0, side * lat).y);
    lat += 2 * rise > curvature(lat) * (east ** 2 + rise ** 2) ? step : -step;
  }
  const turn = Math.atan2(east * curvature(lat), 1 - rise * curvature(lat));
  return { lon: lon0 + turn / Math.sin(lat), lat: side * lat };
}
