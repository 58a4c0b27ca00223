// Parameters that GCTP accepts, and then answers wrongly with or crashes on.
import {
  EQRECT,
  EQUIDC,
  GVNSP,
  HALF_PI,
  HOM,
  LAMCC,
  MAX_LATITUDE,
  MERCAT,
  OBEQA,
  SOM,
  SYSTEMS,
  type Settings,
  TM,
  UTM,
} from "./systems.js";

/** GCTP prints the radius into a short buffer when it reports some errors. */
const MAX_RADIUS = 1e11;
/** Below this squared eccentricity, GCTP's Transverse Mercator switches to a sphere. */
const ROUND_ENOUGH = 1e-5;

const eccentricitySquared = ({ major, minor }: Settings): number => 1 - (minor / major) ** 2;
export const isPole = (lat: number): boolean => Math.abs(lat) > HALF_PI - 1e-9;

/** GCTP must never see this case: see `sphericalTransverseMercator`. */
export const isSphericalTransverse = (system: number, settings: Settings): boolean =>
  (system === TM || system === UTM) && eccentricitySquared(settings) < ROUND_ENOUGH * 1.001;

/** Throws if these settings make no map. What GCTP reports itself is left to it. */
export function checkSettings(system: number, settings: Settings): void {
  const fault = commonFault(system, settings) ?? ownFault(system, settings);
  if (fault) throw new RangeError(`${SYSTEMS[system].title}: ${fault}`);
}

function commonFault(system: number, settings: Settings): string | undefined {
  const { major, minor, scale, mode } = settings;
  if (!(major > 0 && major <= MAX_RADIUS)) {
    return `the radius or semi-major axis must be above 0 and at most ${MAX_RADIUS} m, not ${major}`;
  }
  if (!(minor > 0 && minor <= major)) {
    return `the semi-minor axis must be above 0 and at most the semi-major (${major} m), not ${minor}`;
  }
  if (!(scale > 0)) return `the scale factor must be above 0, not ${scale}`;
  const unused =
    system === HOM && mode !== 0
      ? ["lat1", "lat2"]
      : system === EQUIDC && mode === 0
        ? ["lat2"]
        : [];
  const beyond = (["lat0", "lat1", "lat2"] as const).find(
    (name) => !unused.includes(name) && Math.abs(settings[name]) > MAX_LATITUDE,
  );
  if (beyond === undefined) return undefined;
  const degrees = Number(((settings[beyond] * 180) / Math.PI).toPrecision(9));
  return `a latitude of ${degrees} degrees (${settings[beyond]} radians) is beyond the pole`;
}

function ownFault(system: number, settings: Settings): string | false {
  const { lat0, lat1, lat2, mode } = settings;
  switch (system) {
    case UTM:
    case TM:
      return (
        isSphericalTransverse(system, settings) &&
        eccentricitySquared(settings) > 1e-12 &&
        "GCTP takes a spheroid this round for a sphere; give equal axes, or a flatter one"
      );
    case MERCAT:
    case EQRECT:
      return isPole(lat0) && "the latitude of true scale cannot be a pole";
    case LAMCC:
      if (isPole(lat1) || isPole(lat2)) return "a standard parallel cannot be a pole";
      return isPole(lat0) && lat0 * (lat1 + lat2) < 0 && "the origin is the pole at infinity";
    case EQUIDC:
      return (
        mode === 0 && Math.abs(lat1) < 1e-9 && "the only standard parallel cannot be the equator"
      );
    case GVNSP:
      return !(settings.height > 0) && `the height must be above 0, not ${settings.height}`;
    case HOM:
      return centerLineFault(settings);
    case SOM:
      return orbitFault(settings);
    case OBEQA:
      return !(settings.shapeM > 0 && settings.shapeN > 0) && "the shapes m and n must be above 0";
    default:
      return false;
  }
}

function orbitFault({ mode, period, satellite, path }: Settings): string | false {
  if (mode !== 0) return !(period > 0) && `the period must be above 0 minutes, not ${period}`;
  if (!(Number.isInteger(satellite) && satellite >= 1)) return `there is no Landsat ${satellite}`;
  const paths = satellite < 4 ? 251 : 233;
  const known = Number.isInteger(path) && path >= 1 && path <= paths;
  return !known && `Landsat ${satellite} has paths 1 to ${paths}, not ${path}`;
}

function centerLineFault({
  mode,
  azimuth,
  lat0,
  lon1,
  lat1,
  lon2,
  lat2,
}: Settings): string | false {
  const { sin, cos } = Math;
  if (mode !== 0) {
    return (
      cos(azimuth) < 0 &&
      "the azimuth must be within 90 degrees of north; GCTP misplaces the centre otherwise"
    );
  }
  const apart = Math.acos(sin(lat1) * sin(lat2) + cos(lat1) * cos(lat2) * cos(lon2 - lon1));
  const highest = Math.acos(Math.abs(cos(lat1) * cos(lat2) * sin(lon2 - lon1)) / sin(apart));
  // The margin is for the ellipsoid.
  return (
    Math.abs(lat0) > highest + 0.005 &&
    "the line through the two points never reaches the latitude of the centre"
  );
}
