// Maps that GCTP draws in the right shape, but in the wrong place.
import { isPole } from "./limits.js";
import type { Place, Point, Project, Setup } from "./state.js";
import { HALF_PI, LAMCC, type Settings } from "./systems.js";

/**
 * GCTP raises the rounding error of 90 degrees to a small power, which moves the whole map. So it
 * is given the first standard parallel as the origin, and we shift its answers.
 */
export const isConeFromPole = (system: number, { lat0 }: Settings): boolean =>
  system === LAMCC && isPole(lat0);

export function coneFromPole({ lon0, lat0, y0 }: Settings): Setup<Point>["project"] {
  let shift: number | undefined;
  return (native, lon, lat) => {
    shift ??= native(lon0, Math.sign(lat0) * HALF_PI).y - y0;
    const { x, y } = native(lon, lat);
    return { x, y: y - shift };
  };
}

export function coneFromPoleInverse(
  { lon0, lat1, y0 }: Settings,
  forward: Project<Point>,
): Setup<Place>["project"] {
  let shift: number | undefined;
  return (native, x, y) => {
    shift ??= y0 - forward(lon0, lat1).y;
    return native(x, y + shift);
  };
}

/**
 * GCTP cuts Oblique Mercator where its centre line is furthest south, which may be right beside a
 * southern centre. We move what is beyond that cut back by one turn of the globe.
 */
export function southernOblique(settings: Settings): Setup<Point>["project"] {
  const { major, minor, scale, lat0, x0, y0, mode, lon1, lat1, lon2, lat2 } = settings;
  const eccentricitySquared = 1 - (minor / major) ** 2;
  const turn = (2 * Math.PI * scale * minor) / (1 - eccentricitySquared * Math.sin(lat0) ** 2);
  let azimuth = mode === 0 ? undefined : settings.azimuth;
  return (native, lon, lat) => {
    if (azimuth === undefined) {
      const [first, second] = [native(lon1, lat1), native(lon2, lat2)];
      azimuth = Math.atan2(second.x - first.x, second.y - first.y);
    }
    const [east, north] = [Math.sin(azimuth), Math.cos(azimuth)];
    const { x, y } = native(lon, lat);
    const back = turn * Math.round(((x - x0) * east + (y - y0) * north) / turn);
    return { x: x - back * east, y: y - back * north };
  };
}
