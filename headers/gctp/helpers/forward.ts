// Forward answers that GCTP gets wrong while reporting success.
import { POLAR_CAP, mollweideNearPole, sphericalTransverseMercator } from "./formulas.js";
import { isSphericalTransverse } from "./limits.js";
import { coneFromPole, isConeFromPole, southernOblique } from "./origins.js";
import type { Point, Setup } from "./state.js";
import {
  AZMEQD,
  GOOD,
  HALF_PI,
  HOM,
  IMOLL,
  LAMAZ,
  MOLL,
  OBEQA,
  SYSTEMS,
  type Settings,
  TM,
  UTM,
  VGRINT,
  wrapRadians,
} from "./systems.js";
import { vanDerGrinten } from "./van-der-grinten.js";

type Forward = Setup<Point>["project"];

/** The `code` of the error for a point that a map does not have. */
export const OFF_MAP = "GCTP_OFF_MAP";

export function offMap(system: number, point: string, why = "is off the map"): RangeError {
  const error = new RangeError(`${SYSTEMS[system].title}: ${point} ${why}`);
  return Object.assign(error, { code: OFF_MAP });
}

/** Past this, the error of GCTP's Transverse Mercator series grows by kilometres a degree. */
const SERIES_REACH = (30 * Math.PI) / 180 + 1e-9;

/** About 1.3 km, in radians. */
const ANTIPODE = 2e-4;

/** The angle between two places, in radians: exact when it is small. */
const angleFrom = (lon0: number, lat0: number, lon: number, lat: number): number =>
  Math.hypot(
    lat - lat0,
    2 * Math.sin((lon - lon0) / 2) * Math.sqrt(Math.abs(Math.cos(lat) * Math.cos(lat0))),
  );

export function mendForward(system: number, settings: Settings): Forward {
  const project = ownForward(system, settings);
  // A point at infinity comes back as the reciprocal of a rounding error.
  const limit = 1e9 * settings.major * settings.scale;
  const { x0, y0 } = settings;
  const far = limit + Math.abs(x0) + Math.abs(y0);
  return (native, lon, lat) => {
    const point = project ? project(native, lon, lat) : native(lon, lat);
    if (Math.abs(point.x) + Math.abs(point.y) < far) return point;
    throw offMap(system, `lon ${lon}, lat ${lat}`);
  };
}

function ownForward(system: number, settings: Settings): Forward | undefined {
  const { lon0, lat0 } = settings;
  if (isSphericalTransverse(system, settings)) {
    const { forward } = sphericalTransverseMercator(settings);
    return (_, lon, lat) => forward(lon, lat);
  }
  if (isConeFromPole(system, settings)) return coneFromPole(settings);
  switch (system) {
    case HOM:
      return lat0 < 0 ? southernOblique(settings) : undefined;
    case UTM:
    case TM:
      return (native, lon, lat) => {
        if (Math.abs(wrapRadians(lon - lon0)) <= SERIES_REACH) return native(lon, lat);
        if (Math.abs(lat) > HALF_PI - 1e-12) return native(lon0, lat);
        const why = "is over 30 degrees from the central meridian, where GCTP's series fails";
        throw offMap(system, `lon ${lon}, lat ${lat}`, why);
      };
    case LAMAZ:
    case AZMEQD:
      // The antipode is a whole circle, and close to it GCTP's answer is mostly rounding error.
      return (native, lon, lat) => {
        if (
          Math.abs(lat + lat0) > ANTIPODE ||
          angleFrom(lon0 + Math.PI, -lat0, lon, lat) > ANTIPODE
        ) {
          return native(lon, lat);
        }
        throw offMap(system, `lon ${lon}, lat ${lat}`, "is opposite the centre");
      };
    case MOLL:
    case GOOD:
    case IMOLL:
      // The interrupted maps pick a lobe by the longitude as it is given.
      return (native, lon, lat) =>
        Math.abs(lat) < HALF_PI - POLAR_CAP
          ? native(wrapRadians(lon), lat)
          : mollweideNearPole(native, settings.major, wrapRadians(lon), lat);
    case VGRINT:
      return vanDerGrinten(settings).forward;
    case OBEQA:
      // Rounding can make the centre NaN. The offsets are crossed as GCTP crosses them.
      return (native, lon, lat) => {
        const point = native(lon, lat);
        const isCenter = (): boolean => angleFrom(lon0, lat0, lon, lat) < 1e-7;
        return Number.isNaN(point.x) && isCenter() ? { x: settings.y0, y: settings.x0 } : point;
      };
    default:
      return undefined;
  }
}
