// States a projection as GeoTIFF's keys, and as the ESRI dialect of WKT that ENVI's headers take.
import type { Projection } from "../projection/index.js";
import { WGS_84 } from "../projection/spheroids.js";

/** Our name for a parameter, or a fixed value; its GeoTIFF key; and ESRI's name. */
type Parameter = readonly [ours: string | number, key: number, esri?: string];
type Method = readonly [code: number, esri: string, ...parameters: Parameter[]];

const OFFSETS: Parameter[] = [
  ["falseEasting", 3082, "False_Easting"],
  ["falseNorthing", 3083, "False_Northing"],
];
const meridian = (key: number): Parameter[] => [...OFFSETS, ["centerLon", key, "Central_Meridian"]];
const origin = (key: number): Parameter[] => [
  ...meridian(key),
  ["centerLat", key + 1, "Latitude_Of_Origin"],
];
const [NATURAL, FALSE, CENTER] = [3080, 3084, 3088];
const PARALLELS: Parameter[] = [
  ["standardParallel1", 3078, "Standard_Parallel_1"],
  ["standardParallel2", 3079, "Standard_Parallel_2"],
];
const TRUE_SCALE: Parameter = ["trueScaleLat", 3078, "Standard_Parallel_1"];
const ABOUT_CENTER: Parameter[] = [
  ...OFFSETS,
  ["centerLon", 3088, "Longitude_Of_Center"],
  ["centerLat", 3089, "Latitude_Of_Center"],
];

/** Only those that GDAL reads back as the same map. */
const METHODS: Readonly<Record<string, Method | undefined>> = {
  transverseMercator: [
    1,
    "Transverse_Mercator",
    ...origin(NATURAL),
    ["scaleFactor", 3092, "Scale_Factor"],
  ],
  hotineObliqueMercator: [
    9815,
    "Hotine_Oblique_Mercator_Azimuth_Center",
    ...ABOUT_CENTER,
    ["scaleFactor", 3093, "Scale_Factor"],
    ["azimuth", 3094, "Azimuth"],
    ["azimuth", 3096],
  ],
  mercator: [7, "Mercator", ...meridian(NATURAL), TRUE_SCALE],
  lambertConformalConic: [
    8,
    "Lambert_Conformal_Conic",
    ...origin(FALSE),
    ...PARALLELS,
    ["falseEasting", 3086],
    ["falseNorthing", 3087],
  ],
  lambertAzimuthal: [10, "Lambert_Azimuthal_Equal_Area", ...origin(CENTER)],
  albers: [11, "Albers", ...origin(NATURAL), ...PARALLELS],
  azimuthalEquidistant: [12, "Azimuthal_Equidistant", ...origin(CENTER)],
  equidistantConic: [13, "Equidistant_Conic", ...origin(NATURAL), ...PARALLELS],
  stereographic: [14, "Stereographic", ...origin(CENTER), [1, 3092, "Scale_Factor"]],
  polarStereographic: [
    15,
    "Stereographic_North_Pole",
    ...meridian(3095),
    ["trueScaleLat", 3081, "Standard_Parallel_1"],
    [1, 3092],
  ],
  doubleStereographic: [16, "Double_Stereographic", ...origin(NATURAL), [1, 3092, "Scale_Factor"]],
  equirectangular: [17, "Equidistant_Cylindrical", ...meridian(CENTER), TRUE_SCALE, [0, 3089]],
  gnomonic: [19, "Gnomonic", ...ABOUT_CENTER],
  miller: [20, "Miller_Cylindrical", ...meridian(CENTER), [0, 3089]],
  orthographic: [21, "Orthographic", ...ABOUT_CENTER],
  polyconic: [22, "Polyconic", ...origin(NATURAL)],
  sinusoidal: [24, "Sinusoidal", ...meridian(CENTER)],
  vanDerGrinten: [25, "Van_der_Grinten_I", ...meridian(CENTER)],
  cylindricalEqualArea: [28, "Cylindrical_Equal_Area", ...meridian(NATURAL), TRUE_SCALE],
};

export interface Crs {
  /** A whole number is a code, and one in a list is a measure. */
  readonly keys: readonly (readonly [key: number, value: number | [number] | string])[];
  /** The method's name, or undefined for latitude and longitude. */
  readonly method?: string;
  readonly wkt: string;
  readonly isWgs84: boolean;
}

const USER_DEFINED = 32767;

function geographicOf({ spheroid }: Projection, datum: string | undefined): Crs {
  const { semiMajor: a, semiMinor: b } = spheroid;
  const isWgs84 = !datum && a === WGS_84.semiMajor && Math.abs(b - WGS_84.semiMinor) < 1e-5;
  const name = isWgs84 ? "WGS_1984" : (datum?.replace(/\W+/g, "_").replace(/_$/, "") ?? "unknown");
  const flattening = isWgs84 ? 298.257223563 : a === b ? 0 : a / (a - b);
  const figure = `SPHEROID["${name}",${a},${flattening}]`;
  const wkt = `GEOGCS["GCS_${name}",DATUM["D_${name}",${figure}],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]`;
  const keys: Crs["keys"] = [
    [2048, USER_DEFINED],
    // GDAL finds the datum, and so its shift to others, by this name.
    [2049, `GCS Name = ${name}|Datum = ${name}|Ellipsoid = unknown|Primem = Greenwich|`],
    [2050, USER_DEFINED],
    [2051, 8901],
    [2056, USER_DEFINED],
    [2057, [a]],
    [2058, [b]],
  ];
  return { wkt, isWgs84, keys: [[2054, 9102], ...(isWgs84 ? [[2048, 4326] as const] : keys)] };
}

/** UTM is a transverse Mercator, and a method has one code whether or not its figure is a sphere. */
function plainly({ system, zone, parameters }: Projection): [string, Projection["parameters"]] {
  if (system.id === "wideTransverseMercator") return ["transverseMercator", parameters];
  const id = system.id.replace(/^ellipsoidal(.)/, (_, letter: string) => letter.toLowerCase());
  if (id !== "utm") return [id, parameters];
  const offsets = { falseEasting: 500_000, falseNorthing: zone < 0 ? 10_000_000 : 0 };
  const center = { centerLon: 6 * Math.abs(zone) - 183, centerLat: 0 };
  return ["transverseMercator", { ...offsets, ...center, scaleFactor: 0.9996 }];
}

/** Undefined for a projection that the formats cannot state. `datum` names one other than WGS 84. */
export function crsOf(projection: Projection, datum?: string): Crs | undefined {
  const base = geographicOf(projection, datum);
  if (projection.system.id === "geographic") return { ...base, keys: [[1024, 2], ...base.keys] };
  const [id, values] = plainly(projection);
  if (!METHODS[id]) return undefined;
  const [code, name, ...parameters] = METHODS[id];
  const valueOf = ([ours]: Parameter): number => (typeof ours === "number" ? ours : values[ours]);
  // A parameter that the table has no place for would be lost.
  if (Object.keys(values).some((key) => !parameters.some(([ours]) => ours === key)))
    return undefined;

  const method = values.trueScaleLat < 0 ? name.replace("North", "South") : name;
  const terms = parameters.flatMap((each) =>
    each[2] ? `PARAMETER["${each[2]}",${valueOf(each)}]` : [],
  );
  const wkt = `PROJCS["${method}",${base.wkt},PROJECTION["${method}"],${terms.join()},UNIT["Meter",1]]`;
  const { zone, system } = projection;
  const own: Crs["keys"] =
    system.id === "utm" && base.isWgs84
      ? [[3072, (zone < 0 ? 32700 : 32600) + Math.abs(zone)]]
      : [
          ...base.keys,
          [3072, USER_DEFINED],
          [3074, USER_DEFINED],
          [3075, code],
          [3076, 9001],
          ...parameters.map((each): [number, [number]] => [each[1], [valueOf(each)]]),
        ];
  return { method, wkt, isWgs84: base.isWgs84, keys: [[1024, 1], ...own] };
}
