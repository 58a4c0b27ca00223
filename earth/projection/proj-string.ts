import { normalizeLongitude } from "./coordinates.js";
import type { Definition } from "./definition.js";
import type { SystemId } from "./options.js";
import { misrPathOf } from "./orbits.js";
import { CLARKE_1866, GRS_1980, type Spheroid, WGS_84 } from "./spheroids.js";

/** PROJ 9.1 has no Interrupted Mollweide with GCTP's lobes. */
const NAMES: Partial<Record<SystemId, string>> = {
  geographic: "longlat",
  utm: "utm",
  albers: "aea",
  lambertConformalConic: "lcc",
  mercator: "merc",
  polarStereographic: "stere",
  polyconic: "poly",
  equidistantConic: "eqdc",
  transverseMercator: "tmerc",
  stereographic: "stere",
  lambertAzimuthal: "laea",
  azimuthalEquidistant: "aeqd",
  gnomonic: "gnom",
  orthographic: "ortho",
  verticalPerspective: "nsper",
  sinusoidal: "sinu",
  equirectangular: "eqc",
  miller: "mill",
  vanDerGrinten: "vandg",
  hotineObliqueMercator: "omerc",
  robinson: "robin",
  spaceObliqueMercator: "lsat",
  alaskaConformal: "alsk",
  goodeHomolosine: "igh",
  mollweide: "moll",
  hammer: "hammer",
  wagnerIV: "wag4",
  wagnerVII: "wag7",
  oblatedEqualArea: "oea",
  rotatedPole: "ob_tran",
  geostationary: "geos",
  cylindricalEqualArea: "cea",
  ellipsoidalLambertAzimuthal: "laea",
  ellipsoidalAzimuthalEquidistant: "aeqd",
  ellipsoidalSinusoidal: "sinu",
  ellipsoidalStereographic: "stere",
  doubleStereographic: "sterea",
  wideTransverseMercator: "tmerc",
};

const KEYS: Readonly<Record<string, string>> = {
  standardParallel1: "lat_1",
  standardParallel2: "lat_2",
  centerLon: "lon_0",
  centerLat: "lat_0",
  trueScaleLat: "lat_ts",
  scaleFactor: "k",
  height: "h",
  azimuth: "alpha",
  lon1: "lon_1",
  lat1: "lat_1",
  lon2: "lon_2",
  lat2: "lat_2",
  satellite: "lsat",
  path: "path",
  shapeM: "m",
  shapeN: "n",
  angle: "theta",
  poleLat: "o_lat_p",
  northPoleLon: "o_lon_p",
  falseEasting: "x_0",
  falseNorthing: "y_0",
};

/** GCTP draws Robinson this much larger than PROJ does on the same sphere. */
const ROBINSON_SCALE = 0.9858 / 0.8487;

/** The PROJ string that draws the same map, if there is one. */
export function toProjString({
  system,
  zone,
  spheroid,
  parameters,
}: Definition): string | undefined {
  const terms: Record<string, string | number | true | undefined> = { proj: NAMES[system.id] };
  for (const [name, value] of Object.entries(parameters)) {
    if (name in KEYS && (value !== 0 || !name.startsWith("false"))) terms[KEYS[name]] = value;
  }
  Object.assign(terms, figure(spheroid));
  switch (system.id) {
    case "utm":
      // PROJ refuses UTM on a sphere.
      if (terms.R) return undefined;
      Object.assign(terms, { zone: Math.abs(zone), south: zone < 0 || undefined });
      break;
    case "polarStereographic":
      terms.lat_0 = parameters.trueScaleLat < 0 ? -90 : 90;
      break;
    case "hotineObliqueMercator":
      // PROJ refuses a point at a pole.
      if ([parameters.lat1, parameters.lat2].some((lat) => Math.abs(lat) === 90)) return undefined;
      Object.assign(terms, { lonc: terms.lon_0, lon_0: undefined });
      break;
    case "rotatedPole":
      Object.assign(terms, { o_proj: "eqc", lon_0: normalizeLongitude(parameters.poleLon + 180) });
      break;
    case "geostationary":
      terms.sweep = parameters.sweepX ? "x" : "y";
      break;
    case "robinson":
      terms.R = spheroid.semiMajor * ROBINSON_SCALE;
      break;
    case "alaskaConformal":
      if (spheroid !== CLARKE_1866) return undefined;
      break;
    case "spaceObliqueMercator":
      if ("satellite" in parameters) break;
      Object.assign(terms, { proj: "misrsom", path: misrPathOf(parameters) });
      if (!terms.path) return undefined;
  }
  if (!terms.proj) return undefined;
  return Object.entries(terms)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => (value === true ? `+${key}` : `+${key}=${value}`))
    .join(" ");
}

function figure(spheroid: Spheroid): Record<string, string | number> {
  if (spheroid === WGS_84) return { ellps: "WGS84" };
  if (spheroid === GRS_1980) return { ellps: "GRS80" };
  if (spheroid === CLARKE_1866) return { ellps: "clrk66" };
  const { semiMajor: a, semiMinor: b } = spheroid;
  return a === b ? { R: a } : { a, b };
}
