// Makes a projection of a coordinate system's terms. What cannot be done exactly is refused.
import { RADIANS } from "../projection/coordinates.js";
import {
  EARTH_RADIUS,
  createProjection,
  getSpheroid,
  normalizeLongitude,
  type Projection,
  type ProjectionOptions,
  type Spheroid,
  type SystemId,
} from "../projection/index.js";
import type { CrsTerms } from "./terms.js";

/** A projection, and how a system's own x and y, in metres or degrees, become the projection's. */
export interface CrsMap {
  readonly projection: Projection;
  x(value: number): number;
  y(value: number): number;
}

/** Thrown where only the Earth's size is wanting. */
export class NoFigureError extends RangeError {}

const ORIGIN = { lon_0: "centerLon", lat_0: "centerLat" };
const MERIDIAN = { lon_0: "centerLon" };
const CYLINDER = { ...MERIDIAN, lat_ts: "trueScaleLat" };
const CONIC = { ...ORIGIN, lat_1: "standardParallel1", lat_2: "standardParallel2" };

/** Our name for each term, and the system on a sphere, then on an ellipsoid if that is another. */
type Method = readonly [Record<string, string>, SystemId, (SystemId | "sphere" | "none")?];

const METHODS = new Map<string, Method>([
  ["aea", [CONIC, "albers"]],
  ["aeqd", [ORIGIN, "azimuthalEquidistant", "ellipsoidalAzimuthalEquidistant"]],
  ["cea", [CYLINDER, "cylindricalEqualArea"]],
  ["eqc", [CYLINDER, "equirectangular", "none"]],
  ["eqdc", [CONIC, "equidistantConic"]],
  ["geos", [{ ...MERIDIAN, h: "height", sweep_x: "sweepX" }, "geostationary"]],
  ["gnom", [ORIGIN, "gnomonic", "none"]],
  ["laea", [ORIGIN, "lambertAzimuthal", "ellipsoidalLambertAzimuthal"]],
  ["lcc", [CONIC, "lambertConformalConic"]],
  ["merc", [CYLINDER, "mercator"]],
  ["mill", [MERIDIAN, "miller", "sphere"]],
  ["moll", [MERIDIAN, "mollweide", "sphere"]],
  ["nsper", [{ ...ORIGIN, h: "height" }, "verticalPerspective", "none"]],
  ["ortho", [ORIGIN, "orthographic", "none"]],
  ["polar", [CYLINDER, "polarStereographic"]],
  ["poly", [ORIGIN, "polyconic"]],
  ["sinu", [MERIDIAN, "sinusoidal", "ellipsoidalSinusoidal"]],
  ["stere", [ORIGIN, "stereographic", "ellipsoidalStereographic"]],
  ["sterea", [ORIGIN, "stereographic", "doubleStereographic"]],
  ["tmerc", [{ ...ORIGIN, k: "scaleFactor" }, "transverseMercator"]],
  ["webmerc", [CYLINDER, "mercator", "sphere"]],
]);

/** These have a scale factor that our systems lack, so x and y are divided by it. */
const SCALED = ["lcc", "merc", "polar", "stere", "sterea"];

/** Whether x and y are angles. */
export const isAngular = ({ proj }: CrsTerms): boolean => proj === "longlat" || proj === "ob_tran";

/** `wide` asks for the Transverse Mercator that holds far from its meridian. */
export function mapOf(terms: CrsTerms, wide = false): CrsMap {
  const { primeMeridian = 0 } = terms;
  if (terms.proj === "longlat") {
    refuseOthers(terms, []);
    const projection = createProjection({ system: "geographic" });
    return { projection, x: (lon) => lon + primeMeridian, y: (lat) => lat };
  }
  if (terms.proj === "ob_tran") return rotated(terms);

  const { proj, values } = settled(terms);
  const [names, onSphere, onEllipsoid = onSphere] = METHODS.get(proj) ?? [];
  if (!names || !onSphere || !onEllipsoid)
    throw new RangeError(`the projection "${proj}" is not supported`);
  const scaled = SCALED.includes(proj);
  refuseOthers({ proj, values }, [...Object.keys(names), "x_0", "y_0", ...(scaled ? ["k"] : [])]);
  if (!terms.figure) throw new NoFigureError("the grid mapping does not give the Earth's size");

  let spheroid: Spheroid = getSpheroid(terms.figure);
  if (onEllipsoid === "sphere") spheroid = getSpheroid({ radius: spheroid.semiMajor });
  const flattened = wide && proj === "tmerc" ? "wideTransverseMercator" : onEllipsoid;
  const system = spheroid.semiMajor === spheroid.semiMinor ? onSphere : flattened;
  if (system === "none") throw new RangeError(`${onSphere} is supported only for a sphere`);
  const { x_0: falseEasting = 0, y_0: falseNorthing = 0, lon_0 = 0 } = values;
  const parameters = {
    ...Object.fromEntries(Object.entries(names).map(([term, name]) => [name, values[term]])),
    centerLon: primeMeridian ? normalizeLongitude(lon_0 + primeMeridian) : lon_0,
    falseEasting,
    falseNorthing,
  };
  const options = asUtm(system, parameters) ?? { system, ...parameters };
  const scale = scaled ? (values.k ?? 1) : 1;
  if (!(scale > 0)) throw new RangeError(`the scale factor must be above 0, not ${scale}`);
  const unscaled = (origin: number) => (value: number) =>
    scale === 1 ? value : origin + (value - origin) / scale;
  return {
    projection: createProjection({ ...options, spheroid } as ProjectionOptions),
    x: unscaled(falseEasting),
    y: unscaled(falseNorthing),
  };
}

/** Fills in what PROJ leaves unsaid, and tells apart the methods that share a name there. */
function settled({ proj = "", values }: CrsTerms): { proj: string; values: CrsTerms["values"] } {
  if (proj === "utm") {
    const { zone, south, ...rest } = values;
    if (!(Number.isInteger(zone) && zone >= 1 && zone <= 60))
      throw new RangeError("UTM needs a zone from 1 to 60");
    const origin = { lon_0: 6 * zone - 183, lat_0: 0, x_0: 500_000, y_0: south ? 10_000_000 : 0 };
    return { proj: "tmerc", values: { ...rest, ...origin, k: 0.9996 } };
  }
  const { lat_0, lat_ts, k, ...rest } = values;
  if (proj === "stere" && Math.abs(lat_0) === 90) {
    if (lat_0 * lat_ts < 0)
      throw new RangeError("the standard parallel is in the other hemisphere from the pole");
    // A standard parallel sets the scale, unless it is the pole itself.
    const atPole = lat_ts === undefined || lat_ts === lat_0;
    const scale: CrsTerms["values"] = atPole ? { lat_ts: lat_0, k: k ?? 1 } : { lat_ts };
    return { proj: "polar", values: { ...rest, ...scale } };
  }
  if (proj === "merc" && lat_ts) return { proj, values: { ...values, k: 1 } };
  if (proj === "lcc" && values.lat_2 === undefined)
    return { proj, values: { lat_0: values.lat_1, ...values } };
  if (proj === "aea" || proj === "eqdc") return { proj, values: { lat_2: 0, ...values } };
  return { proj, values };
}

/** A term that was passed over could move the map by any amount. */
function refuseOthers({ proj, values }: CrsTerms, known: readonly string[]): void {
  for (const [term, value] of Object.entries(values)) {
    if (!known.includes(term) && value !== (term === "k" ? 1 : 0))
      throw new RangeError(`the parameter ${term}=${value} of "${proj}" is not supported`);
  }
}

function asUtm(
  system: string,
  parameters: Readonly<Record<string, number | undefined>>,
): ProjectionOptions | undefined {
  const { centerLon, centerLat, scaleFactor, falseEasting, falseNorthing } = parameters;
  const zone = (normalizeLongitude(centerLon!) + 183) / 6;
  const isZone = system === "transverseMercator" && Number.isInteger(zone) && !centerLat;
  if (!isZone || scaleFactor !== 0.9996 || falseEasting !== 500_000) return undefined;
  if (falseNorthing !== 0 && falseNorthing !== 10_000_000) return undefined;
  return { system: "utm", zone: falseNorthing ? -zone : zone };
}

/** The Earth's size moves nothing here: it only says how many metres stand for a degree. */
function rotated(terms: CrsTerms): CrsMap {
  refuseOthers(terms, ["o_lat_p", "o_lon_p", "lon_0"]);
  const { o_lat_p: poleLat, o_lon_p: northPoleLon, lon_0 = 0 } = terms.values;
  const radius = terms.figure ? getSpheroid(terms.figure).semiMajor : EARTH_RADIUS;
  const poleLon = normalizeLongitude(lon_0 + (terms.primeMeridian ?? 0) + 180);
  const metres = (degrees: number): number => degrees * RADIANS * radius;
  const options = { poleLat, poleLon, northPoleLon, spheroid: { radius } };
  const projection = createProjection({ system: "rotatedPole", ...options });
  return { projection, x: metres, y: metres };
}
