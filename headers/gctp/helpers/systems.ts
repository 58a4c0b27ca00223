// GCTP's projection codes, and the shape of each one's own functions.

export const UTM = 1;
export const SPCS = 2;
export const LAMCC = 4;
export const MERCAT = 5;
export const POLYC = 7;
export const EQUIDC = 8;
export const TM = 9;
export const LAMAZ = 11;
export const AZMEQD = 12;
export const GVNSP = 15;
export const EQRECT = 17;
export const VGRINT = 19;
export const HOM = 20;
export const ROBIN = 21;
export const SOM = 22;
export const GOOD = 24;
export const MOLL = 25;
export const IMOLL = 26;
export const OBEQA = 30;

/** A projection's parameters, in radians and metres. */
export type Settings = Record<Setting, number>;

export type Setting =
  | "major"
  | "minor"
  | "lon0"
  | "lat0"
  | "x0"
  | "y0"
  | "lon1"
  | "lat1"
  | "lon2"
  | "lat2"
  | "scale"
  | "height"
  | "azimuth"
  | "shapeM"
  | "shapeN"
  | "angle"
  | "zone"
  | "satellite"
  | "path"
  | "inclination"
  | "period"
  | "start"
  | "mode";

export interface System {
  /** `ham`, for `hamforint`, `hamfor`, `haminvint` and `haminv`. */
  readonly stem: string;
  readonly title: string;
  /** What its two set-up functions take, in order. */
  readonly takes: readonly Setting[];
}

const system = (stem: string, title: string, takes: string): System => ({
  stem,
  title,
  takes: takes.split(" ") as Setting[],
});

const CONIC = "major minor lat1 lat2 lon0 lat0 x0 y0";
const ELLIPSOIDAL = "major minor lon0 lat0 x0 y0";
const CENTERED = "major lon0 lat0 x0 y0";
const WORLD = "major lon0 x0 y0";

/** By code. */
export const SYSTEMS: Readonly<Record<number, System>> = {
  1: system("utm", "Universal Transverse Mercator", "major minor scale zone"),
  2: system("stpln", "State Plane", "zone"),
  3: system("alber", "Albers Equal Area", CONIC),
  4: system("lamcc", "Lambert Conformal Conic", CONIC),
  5: system("mer", "Mercator", ELLIPSOIDAL),
  6: system("ps", "Polar Stereographic", ELLIPSOIDAL),
  7: system("poly", "Polyconic", ELLIPSOIDAL),
  8: system("eqcon", "Equidistant Conic", `${CONIC} mode`),
  9: system("tm", "Transverse Mercator", "major minor scale lon0 lat0 x0 y0"),
  10: system("ster", "Stereographic", CENTERED),
  11: system("lamaz", "Lambert Azimuthal Equal Area", CENTERED),
  12: system("azim", "Azimuthal Equidistant", CENTERED),
  13: system("gnom", "Gnomonic", CENTERED),
  14: system("orth", "Orthographic", CENTERED),
  15: system("gvnsp", "Vertical Near-Side Perspective", "major height lon0 lat0 x0 y0"),
  16: system("sin", "Sinusoidal", WORLD),
  17: system("equi", "Equirectangular", CENTERED),
  18: system("mill", "Miller Cylindrical", WORLD),
  19: system("vandg", "Van der Grinten", WORLD),
  20: system(
    "omer",
    "Hotine Oblique Mercator",
    "major minor scale azimuth lon0 lat0 x0 y0 lon1 lat1 lon2 lat2 mode",
  ),
  21: system("rob", "Robinson", WORLD),
  22: system(
    "som",
    "Space Oblique Mercator",
    "major minor satellite path inclination lon0 x0 y0 period start mode",
  ),
  23: system("alcon", "Alaska Conformal", "major minor x0 y0"),
  24: system("good", "Interrupted Goode Homolosine", "major"),
  25: system("molw", "Mollweide", WORLD),
  26: system("imolw", "Interrupted Mollweide", "major"),
  27: system("ham", "Hammer", WORLD),
  28: system("wiv", "Wagner IV", WORLD),
  29: system("wvii", "Wagner VII", WORLD),
  30: system("obleq", "Oblated Equal Area", "major lon0 lat0 shapeM shapeN angle x0 y0"),
};

export const HALF_PI = Math.PI / 2;
/** A right angle, with room for the rounding of 90 degrees. */
export const MAX_LATITUDE = HALF_PI + 1e-12;
/** Beyond this many radians, rounding shows in the answer. */
export const MAX_LONGITUDE = 1e6;

/** The same meridian, from -π to π. */
export const wrapRadians = (lon: number): number =>
  Math.abs(lon) <= Math.PI ? lon : lon - 2 * Math.PI * Math.round(lon / (2 * Math.PI));
