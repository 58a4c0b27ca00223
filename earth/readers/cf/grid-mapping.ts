// CF's grid mappings as projections. Whatever GCTP cannot do exactly is refused, with the reason.
import {
  createProjection,
  type Projection,
  type ProjectionOptions,
  type SpheroidInput,
  type SystemId,
} from "../../projection/index.js";
import { numberOf, numbersOf, textOf, type AttributeMap } from "../attributes.js";

const ORIGIN = {
  centerLon: "longitude_of_projection_origin",
  centerLat: "latitude_of_projection_origin",
};
const MERIDIAN = { ...ORIGIN, centerLon: "longitude_of_central_meridian" };
const CONIC = { ...MERIDIAN, standardParallel1: "standard_parallel" };
const SCALE = "scale_factor_at_projection_origin";

/** Each mapping's system, and the attribute that gives each of its parameters. */
const MAPPINGS: ReadonlyMap<string, readonly [SystemId, Record<string, string>]> = new Map<
  string,
  readonly [SystemId, Record<string, string>]
>([
  ["albers_conical_equal_area", ["albers", CONIC]],
  ["azimuthal_equidistant", ["azimuthalEquidistant", ORIGIN]],
  ["lambert_azimuthal_equal_area", ["lambertAzimuthal", ORIGIN]],
  ["lambert_conformal_conic", ["lambertConformalConic", CONIC]],
  ["mercator", ["mercator", { centerLon: ORIGIN.centerLon }]],
  ["orthographic", ["orthographic", ORIGIN]],
  [
    "polar_stereographic",
    ["polarStereographic", { centerLon: "straight_vertical_longitude_from_pole" }],
  ],
  ["sinusoidal", ["sinusoidal", { centerLon: ORIGIN.centerLon }]],
  ["stereographic", ["stereographic", ORIGIN]],
  [
    "transverse_mercator",
    ["transverseMercator", { ...MERIDIAN, scaleFactor: "scale_factor_at_central_meridian" }],
  ],
  [
    "vertical_perspective",
    ["verticalPerspective", { ...ORIGIN, height: "perspective_point_height" }],
  ],
]);

/** Other names that files give the same attribute. */
const SYNONYMS: Readonly<Record<string, string>> = {
  straight_vertical_longitude_from_pole: ORIGIN.centerLon,
  [ORIGIN.centerLon]: MERIDIAN.centerLon,
};

/** The figure of the Earth, if the mapping gives one. */
export function spheroidOf(attributes: AttributeMap): SpheroidInput | undefined {
  const [radius, semiMajor, semiMinor, inverseFlattening] = [
    "earth_radius",
    "semi_major_axis",
    "semi_minor_axis",
    "inverse_flattening",
  ].map((name) => numberOf(attributes, name));
  if (semiMajor === undefined) return radius === undefined ? undefined : { radius };
  return semiMinor === undefined
    ? { semiMajor, inverseFlattening: inverseFlattening ?? 0 }
    : { semiMajor, semiMinor };
}

/** A projection, and what to multiply the file's x and y by once the false offsets are taken off. */
export function projectionOf(attributes: AttributeMap): {
  projection: Projection;
  stretch: number;
} {
  const name = textOf(attributes, "grid_mapping_name") ?? "";
  const need = (key: string): number => {
    const value = numberOf(attributes, key) ?? numberOf(attributes, SYNONYMS[key]);
    if (value === undefined) throw new RangeError(`the grid mapping lacks ${key}`);
    return value;
  };
  const [system, names] = MAPPINGS.get(name) ?? [];
  if (!system || !names)
    throw new RangeError(`GCTP has no projection for the grid mapping "${name}"`);
  if (numberOf(attributes, "longitude_of_prime_meridian"))
    throw new RangeError("the prime meridian is not Greenwich");

  const parameters = Object.fromEntries(
    Object.entries(names).map(([parameter, key]) => [parameter, need(key)]),
  );
  const parallels = numbersOf(attributes, "standard_parallel");
  let stretch = 1;
  if ("standardParallel1" in parameters) parameters.standardParallel2 = parallels.at(-1)!;
  if (system === "stereographic") stretch = 1 / (numberOf(attributes, SCALE) ?? 1);
  if (system === "mercator" || system === "polarStereographic") {
    const pole = system === "mercator" ? 0 : Math.sign(need(ORIGIN.centerLat));
    parameters.trueScaleLat = parallels.at(0) ?? 90 * pole;
    if (parallels.length === 0) stretch = 1 / need(SCALE);
    if (pole * parameters.trueScaleLat < 0)
      throw new RangeError("the standard parallel is in the other hemisphere from the pole");
  }
  const options = { system, spheroid: spheroidOf(attributes), ...parameters };
  return { projection: createProjection(options as ProjectionOptions), stretch };
}
