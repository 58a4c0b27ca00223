// Off the map, GCTP's inverses report success with NaN, or with some other point's place.
// So an answer counts only if the forward projection takes it back to where it came from.
import { polyconicInverse, sphericalTransverseMercator } from "./formulas.js";
import { OFF_MAP, offMap } from "./forward.js";
import { isSphericalTransverse } from "./limits.js";
import { coneFromPoleInverse, isConeFromPole } from "./origins.js";
import type { Place, Point, Project, Setup } from "./state.js";
import {
  HALF_PI,
  MAX_LONGITUDE,
  MOLL,
  OBEQA,
  POLYC,
  ROBIN,
  SOM,
  type Settings,
  TM,
  UTM,
  VGRINT,
  wrapRadians,
} from "./systems.js";
import { vanDerGrinten } from "./van-der-grinten.js";

type Inverse = Setup<Place>["project"];

/** Enough radians to get to the other side of a seam. */
const ACROSS_SEAM = 2e-9;
/** How far a round trip may miss, in radii: about a metre. */
const MISS = 1.5e-7;
const NOWHERE: Point = { x: NaN, y: NaN };

export function mendInverse(system: number, settings: Settings, twin: Project<Point>): Inverse {
  const forward = lenient(system, settings, twin);
  const first = ownInverse(system, settings, forward);
  const second = rescue(system, settings, forward);
  const isRight = verifier(system, settings, forward);

  const accept = (place: Place, x: number, y: number): boolean => {
    if (!(Math.abs(place.lon) <= MAX_LONGITUDE) || Number.isNaN(place.lat)) return false;
    place.lon = wrapRadians(place.lon);
    if (Math.abs(place.lat) > HALF_PI) place.lat = Math.sign(place.lat) * HALF_PI;
    return isRight(place, x, y);
  };
  return (native, x, y) => {
    let reported: unknown;
    try {
      const place = first(native, x, y);
      if (accept(place, x, y)) return place;
    } catch (error) {
      if (!isAboutPoint(error)) throw error;
      reported = error;
    }
    const place = second(native, x, y);
    if (place && accept(place, x, y)) return place;
    throw reported ?? offMap(system, `x ${x}, y ${y}`);
  };
}

/** Rather than about the library or a file. */
function isAboutPoint(error: unknown): boolean {
  const { code, status } = error as { code?: string; status?: number };
  return code === OFF_MAP || status !== undefined;
}

/** The forward projection, with NaN for failure, and with the false offsets that the inverse has. */
function lenient(system: number, { x0, y0 }: Settings, twin: Project<Point>): Project<Point> {
  return (lon, lat) => {
    try {
      const point = twin(lon, lat);
      return system === OBEQA ? { x: point.x + x0 - y0, y: point.y + y0 - x0 } : point;
    } catch (error) {
      if (isAboutPoint(error)) return NOWHERE;
      throw error;
    }
  };
}

function ownInverse(system: number, settings: Settings, forward: Project<Point>): Inverse {
  if (isSphericalTransverse(system, settings)) {
    const { inverse } = sphericalTransverseMercator(settings);
    return (_, x, y) => inverse(x, y);
  }
  if (isConeFromPole(system, settings)) return coneFromPoleInverse(settings, forward);
  if (system === VGRINT) return vanDerGrinten(settings).inverse;
  if (system === POLYC) {
    // GCTP divides the error of its iteration by the latitude.
    return (native, x, y) => {
      const place = native(x, y);
      const isRough = place.lat !== 0 && Math.abs(place.lat) < 0.01;
      return isRough ? polyconicInverse(settings, forward, x, y) : place;
    };
  }
  if (system === ROBIN) {
    // GCTP indexes its table of parallels by y, unchecked.
    const top = HALF_PI * settings.major;
    return (native, x, y) =>
      Math.abs(y - settings.y0) <= top ? native(x, y) : { lon: NaN, lat: NaN };
  }
  if (system !== MOLL) return (native, x, y) => native(x, y);
  // GCTP puts Mollweide's south pole at 90 degrees north.
  return (native, x, y) => {
    const { lon, lat } = native(x, y);
    return { lon, lat: y < settings.y0 ? -Math.abs(lat) : lat };
  };
}

/** Finds points that are on the map, though GCTP fails on them. Rounding loses it the poles. */
function rescue(
  system: number,
  settings: Settings,
  forward: Project<Point>,
): (native: Project<Place>, x: number, y: number) => Place | undefined {
  const { major, lon0, lat0, x0, y0 } = settings;
  if (system === SOM) return () => undefined;
  let poles: (Point & Place)[] | undefined;
  return (native, x, y) => {
    poles ??= [HALF_PI, -HALF_PI].map((lat) => ({ ...forward(lon0, lat), lon: lon0, lat }));
    const pole = poles.find((at) => Math.abs(at.y - y) <= MISS * major);
    if (pole && Math.abs(pole.x - x) <= MISS * major) return { lon: lon0, lat: pole.lat };
    if (x === x0 && y === y0) return { lon: lon0, lat: lat0 };
    if (system === POLYC) return polyconicInverse(settings, forward, x, y);
    try {
      // Here the pole is a line.
      return pole && { lon: native(x, pole.y - pole.lat * 1e-13 * major).lon, lat: pole.lat };
    } catch (error) {
      if (isAboutPoint(error)) return undefined;
      throw error;
    }
  };
}

function verifier(
  system: number,
  settings: Settings,
  forward: Project<Point>,
): (place: Place, x: number, y: number) => boolean {
  const { major, scale, x0, y0 } = settings;
  if (system === SOM) {
    // Its forward may pick another orbit, so we keep to where its inverse holds. Its offsets are crossed.
    return (_, x, y) => Math.abs(y - x0) < 2 * major && Math.abs(x - y0) < 1e3 * major;
  }
  // The two Transverse Mercator series drift apart away from the meridian.
  const series = (system === TM || system === UTM) && !isSphericalTransverse(system, settings);
  const drift = series ? 6e-3 : 0;

  const lands = (lon: number, lat: number, x: number, y: number): boolean => {
    const [east, north] = [Math.abs(x - x0), Math.abs(y - y0)];
    const allowed = MISS * major * scale + drift * Math.min(east, major) + 1e-9 * (east + north);
    const point = forward(lon, lat);
    return Math.abs(point.x - x) <= allowed && Math.abs(point.y - y) <= allowed;
  };
  return ({ lon, lat }, x, y) =>
    lands(lon, lat, x, y) ||
    lands(lon + ACROSS_SEAM, lat, x, y) ||
    lands(lon - ACROSS_SEAM, lat, x, y);
}
