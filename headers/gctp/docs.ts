// Doc lines for the generated binding.
import { SPCS, SYSTEMS } from "./helpers/systems.js";
import { UNDECLARED } from "./rules.js";

const NOTES: Readonly<Record<string, string>> = {
  utm: " Zones are negative in the south.",
  eqcon: " With `mode` 0, only `lat1` is a standard parallel.",
  omer: " With `mode` 0 the centre line passes through the two points; otherwise it has the azimuth.",
  som: " With `flag` 0 the orbit is a Landsat path; otherwise `time` is its period in minutes.",
  gvnsp: " `h` is the height above the surface.",
};

const WARNINGS: Readonly<Record<string, string>> = {
  som: " MISR's blocks 1 to 21 come out one orbit late; earth's `createProjection` mends that.",
  obleq: " It swaps the two false offsets; earth's `createProjection` mends that.",
  rob: " The map is 1.1615 times the size of PROJ's.",
};

const projections = Object.entries(SYSTEMS).flatMap(([code, { stem, title }]) => {
  const takes =
    Number(code) === SPCS
      ? "`sphere` is 0 to read the NAD27 table `fn27`, or 8 to read the NAD83 table `fn83`."
      : `Angles are in radians and lengths in metres.${NOTES[stem] ?? ""}`;
  return [
    [`${stem}forint`, `Sets this thread's parameters for forward ${title}. ${takes}`],
    [`${stem}invint`, `Sets this thread's parameters for inverse ${title}. ${takes}`],
    [
      `${stem}for`,
      `${title}: radians to metres. Call \`${stem}forint\` first.${WARNINGS[stem] ?? ""}`,
    ],
    [
      `${stem}inv`,
      `${title}: metres to radians. Call \`${stem}invint\` first. Throws off the map.`,
    ],
  ].filter(([name]) => !UNDECLARED.includes(name));
});

const CODE_NAMES = `UTM SPCS ALBERS LAMCC MERCAT PS POLYC EQUIDC TM STEREO LAMAZ AZMEQD GNOMON ORTHO
  GVNSP SNSOID EQRECT MILLER VGRINT HOM ROBIN SOM ALASKA GOOD MOLL IMOLL HAMMER WAGIV WAGVII OBEQA`;

const codes = CODE_NAMES.split(/\s+/).map((name, index) => [
  name,
  `The code of ${SYSTEMS[index + 1].title}.`,
]);

const FROM_PARAMS =
  "from its code, zone, 15 parameters (angles packed as DDDMMMSSS.SS) and spheroid. " +
  "The two tables are for State Plane, and may otherwise be null.";
const REPORT = "to the parameter report that `init` turned on.";

/** Each line, and the parameters that it is about. */
const PARAMETERS: Readonly<Record<string, string>> = {
  "A longitude in radians":
    "*for.lon *inv.lon *int.lon *.lon0 *.lon1 *.lon2 *.lon_orig *.c_lon *.center_lon *.center_long adjust_lon.x",
  "A latitude in radians": "*.lat *.lat0 *.lat1 *.lat2 *.lat_orig *.c_lat *.center_lat *.phi",
  "An angle in radians": "*.azimuth *.angle *.alf_in",
  "A longitude in degrees": "calc_utm_zone.lon",
  "The map's x, in metres": "*for.x *inv.x",
  "The map's y, in metres": "*for.y *inv.y",
  "The semi-major axis, in metres": "*.r_maj *.r_major",
  "The semi-minor axis, in metres": "*.r_min *.r_minor",
  "The sphere's radius, in metres": "*.r sphdz.radius",
  "The false easting, in metres": "*.false_east",
  "The false northing, in metres": "*.false_north",
  "The height above the surface, in metres": "*.h",
  "The scale at the centre": "*.scale_fact",
  "A projection's code": "*.insys *.outsys",
  "A spheroid's code; a negative one takes the axes from the parameters":
    "*.inspheroid *.outspheroid *.isph",
  "A unit's code": "*.inunit *.outunit",
  "The UTM or State Plane zone": "*.zone *.inzone *.outzone",
  "The 15 parameters, with angles packed as DDDMMMSSS.SS": "*.inparm *.outparm *.parm",
  "The path of State Plane's NAD27 table": "*.fn27",
  "The path of State Plane's NAD83 table": "*.fn83",
};

const parameters = Object.entries(PARAMETERS).flatMap(([line, names]) =>
  names.split(" ").map((name) => [name, `${line}.`]),
);

export const docs: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...projections, ...codes, ...parameters]),
  GEO: "The code of plain longitude and latitude. Only `gctp` takes it.",
  RADIAN: "The unit code of radians.",
  FEET: "The unit code of US survey feet.",
  METER: "The unit code of metres.",
  SECOND: "The unit code of seconds of arc.",
  DEGREE: "The unit code of degrees.",
  INT_FEET: "The unit code of international feet.",
  STPLN_TABLE: "The unit code for a State Plane zone's own legal unit.",
  IN_BREAK: "The status of a point in a map's interruption.",

  for_init: `Gives a projection's function from radians to metres, ${FROM_PARAMS} The function keeps its own parameters.`,
  inv_init: `Gives a projection's function from metres to radians, ${FROM_PARAMS} The function keeps its own parameters, and throws off the map.`,
  gctp: "Takes `[x, y]` or `[lon, lat]` from one system and unit to another, with no datum shift. `ipr`, `jpr` and their files are as for `init`. For many points, use `forInit` and `invInit`.",
  sphdz:
    "A spheroid's axes, and the radius that sphere-only projections use, in metres. A negative code takes them from the first two parameters.",
  untfz: "The factor that converts from one unit code to another.",

  paksz: "An angle packed as DDDMMMSSS.SS, in degrees.",
  pakcz: "An angle packed as DDDMMSS.SS, repacked as DDDMMMSSS.SS.",
  pakr2dm: "An angle in radians, packed as DDDMMMSSS.SS.",
  adjust_lon: "A longitude in radians, wrapped to between -π and π.",
  calc_utm_zone: "The UTM zone, 1 to 60, of a longitude in degrees.",
  sign: "-1 for a negative number, and 1 for any other.",
  asinz: "The arcsine in radians, of a number clamped to between -1 and 1.",
  msfnz: "The radius of a parallel over the semi-major axis, from the eccentricity.",
  qsfnz: "The equal-area function q of a latitude, from the eccentricity.",
  tsfnz: "The conformal function t of a latitude in radians, from the eccentricity.",
  phi1z: "The latitude in radians whose equal-area function is `qs`.",
  phi2z: "The latitude in radians whose conformal function is `ts`.",
  phi3z: "The latitude in radians at a distance `ml` along the meridian, in semi-major axes.",
  phi4z: "Solves for the Polyconic latitude in radians. Here `eccent` is the eccentricity squared.",
  mlfn: "The distance from the equator to a latitude in radians, in semi-major axes.",
  ...Object.fromEntries(
    [0, 1, 2, 3].map((n) => [
      `e${n}fn`,
      `Coefficient e${n} of \`mlfn\`, from the eccentricity squared.`,
    ]),
  ),
  e4fn: "Polar Stereographic's scale constant, from the eccentricity.",

  init: "Chooses where the whole process reports errors (`ipr`) and parameters (`jpr`): 0 standard output, 1 the file, 2 both, and any other number nowhere.",
  p_error: "Writes a line to the error report that `init` turned on.",
  ptitle: `Writes a projection's title ${REPORT}`,
  radius: `Writes a sphere's radius in metres ${REPORT}`,
  radius2: `Writes two axes in metres ${REPORT}`,
  cenlon: `Writes the centre's longitude, given in radians, ${REPORT}`,
  cenlonmer: `Writes the central meridian, given in radians, ${REPORT}`,
  cenlat: `Writes the centre's latitude, given in radians, ${REPORT}`,
  origin: `Writes the origin's latitude, given in radians, ${REPORT}`,
  stanparl: `Writes two standard parallels, given in radians, ${REPORT}`,
  stparl1: `Writes one standard parallel, given in radians, ${REPORT}`,
  offsetp: `Writes the false easting and northing in metres ${REPORT}`,
  genrpt: `Writes a number and its label ${REPORT}`,
  genrpt_long: `Writes a whole number and its label ${REPORT}`,
  pblank: `Writes an empty line ${REPORT}`,

  close_file: "Declared, but not in the library.",
  sincos: "The sine and cosine of an angle in radians, from C's maths library.",

  R2D: "Degrees in a radian, to 12 digits.",
  D2R: "Radians in a degree.",
  S2R: "Radians in a second of arc.",
  EPSLN: "The difference below which GCTP takes two numbers as equal.",
  COEFCT: "The number of parameters that a projection takes.",
};
