// Reads the attributes of CF's grid mappings.
import { foreignDatum, type CrsTerms } from "../../crs/terms.js";
import { getSpheroid, type SpheroidInput } from "../../projection/index.js";
import { numberOf, numbersOf, textOf, type AttributeMap } from "../attributes.js";

const LAT = "latitude_of_projection_origin";
const LON = "longitude_of_projection_origin";
const CENTRAL = "longitude_of_central_meridian";
const SCALE = "scale_factor_at_projection_origin";
const PARALLEL = "standard_parallel";

const ORIGIN = { lon_0: [LON, CENTRAL], lat_0: [LAT] };
const CYLINDER = { lon_0: [LON, CENTRAL] };
const MERIDIAN = { lon_0: [CENTRAL, LON], lat_0: [LAT] };
const CONIC = { ...MERIDIAN, lat_1: [PARALLEL] };
const HEIGHT = { h: ["perspective_point_height"] };

/** Each mapping's method, and the attributes, any one of which gives each term that it needs. */
const MAPPINGS = new Map<string, readonly [string, Record<string, string[]>]>([
  ["albers_conical_equal_area", ["aea", CONIC]],
  ["azimuthal_equidistant", ["aeqd", ORIGIN]],
  ["geostationary", ["geos", { ...CYLINDER, ...HEIGHT }]],
  ["lambert_azimuthal_equal_area", ["laea", ORIGIN]],
  ["lambert_conformal_conic", ["lcc", CONIC]],
  ["lambert_cylindrical_equal_area", ["cea", { lon_0: [CENTRAL, LON], lat_ts: [PARALLEL] }]],
  ["latitude_longitude", ["longlat", {}]],
  ["mercator", ["merc", CYLINDER]],
  ["orthographic", ["ortho", ORIGIN]],
  [
    "polar_stereographic",
    ["stere", { lon_0: ["straight_vertical_longitude_from_pole", LON], lat_0: [LAT] }],
  ],
  [
    "rotated_latitude_longitude",
    ["ob_tran", { o_lat_p: ["grid_north_pole_latitude"], lon_0: ["grid_north_pole_longitude"] }],
  ],
  ["sinusoidal", ["sinu", CYLINDER]],
  ["stereographic", ["stere", ORIGIN]],
  [
    "transverse_mercator",
    ["tmerc", { ...MERIDIAN, k: ["scale_factor_at_central_meridian", SCALE] }],
  ],
  ["universal_transverse_mercator", ["utm", { zone: ["utm_zone_number"] }]],
  ["vertical_perspective", ["nsper", { ...ORIGIN, ...HEIGHT }]],
]);

/** Files converted from GRIB often give the Earth's size in kilometres. */
const inMetres = (size: number | undefined): number | undefined =>
  size !== undefined && size > 6300 && size < 6400 ? size * 1000 : size;

function figureOf(attributes: AttributeMap): SpheroidInput | undefined {
  const [radius, semiMajor, oldRadius, semiMinor] = [
    "earth_radius",
    "semi_major_axis",
    "spherical_earth_radius_meters",
    "semi_minor_axis",
  ].map((name) => inMetres(numberOf(attributes, name)));
  if (semiMajor === undefined && radius !== undefined) return { radius };
  const size = semiMajor ?? oldRadius;
  if (size === undefined) return namedFigure(textOf(attributes, "reference_ellipsoid_name"));
  return semiMinor === undefined
    ? { semiMajor: size, inverseFlattening: numberOf(attributes, "inverse_flattening") ?? 0 }
    : { semiMajor: size, semiMinor };
}

function namedFigure(name: string | undefined): SpheroidInput | undefined {
  try {
    // A sphere's name does not say which.
    return name === undefined || /sphere/i.test(name) ? undefined : getSpheroid(name);
  } catch {
    return undefined;
  }
}

/** What a mapping says of the Earth, whether or not it names a projection. */
export function earthOf(attributes: AttributeMap): CrsTerms {
  const datum = textOf(attributes, "horizontal_datum_name");
  return {
    values: {},
    figure: figureOf(attributes),
    primeMeridian: numberOf(attributes, "longitude_of_prime_meridian"),
    datum: foreignDatum(datum, numberOf(attributes, "semi_major_axis")),
  };
}

/** A satellite's instrument sweeps about one axis, and the other is fixed. */
function sweepsAboutX(attributes: AttributeMap): boolean {
  const [sweep, fixed] = ["sweep_angle_axis", "fixed_angle_axis"].map((name) =>
    textOf(attributes, name)?.toLowerCase(),
  );
  if (/^[xy]$/.test(sweep ?? fixed ?? "") && sweep !== fixed) return sweep === "x" || fixed === "y";
  throw new RangeError('the grid mapping needs a sweep_angle_axis of "x" or "y"');
}

/** Without the false offsets, which are in the units of the file's x and y. */
export function termsOf(attributes: AttributeMap): CrsTerms {
  const name = textOf(attributes, "grid_mapping_name") ?? "";
  const [proj, needed] = MAPPINGS.get(name.toLowerCase()) ?? [];
  if (!proj || !needed)
    throw new RangeError(`there is no projection for the grid mapping "${name}"`);
  const need = (...keys: string[]): number => {
    const value = keys.flatMap((key) => numbersOf(attributes, key)).at(0);
    if (value === undefined) throw new RangeError(`the grid mapping lacks ${keys[0]}`);
    return value;
  };
  const values = Object.fromEntries(
    Object.entries(needed).map(([term, keys]) => [term, need(...keys)]),
  );
  const parallels = numbersOf(attributes, PARALLEL);
  const polar = name.toLowerCase() === "polar_stereographic";
  if ("lat_1" in values) values.lat_2 = parallels.at(-1)!;
  if (polar) values.lat_0 = 90 * Math.sign(values.lat_0);
  if (polar || proj === "merc") {
    if (parallels.length > 0) values.lat_ts = parallels[0];
    else values.k = need(SCALE);
  } else if (proj === "stere") values.k = numberOf(attributes, SCALE) ?? 1;
  if (proj === "utm")
    Object.assign(values, { zone: Math.abs(values.zone), south: +(values.zone < 0) });
  if (proj === "geos") {
    values.sweep_x = Number(sweepsAboutX(attributes));
    values.lat_0 = numberOf(attributes, LAT) ?? 0;
  }
  if (proj === "ob_tran") {
    values.lon_0 -= 180;
    values.o_lon_p = numberOf(attributes, "north_pole_grid_longitude") ?? 0;
  }
  return { ...earthOf(attributes), proj, values };
}
