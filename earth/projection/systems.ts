import { show } from "../support/checks.js";
import { looseName } from "../support/compare.js";
import type { SystemId } from "./options.js";

/** One of GCTP's projection systems. */
export interface ProjectionSystem {
  readonly id: SystemId;
  /** GCTP's code, 0 to 30, or -1 for a system that it lacks. */
  readonly code: number;
  /** GCTP's name for the code, such as `LAMCC`. Empty if there is no code. */
  readonly constant: string;
  readonly name: string;
  /** GCTP has it only for a sphere. */
  readonly sphereOnly: boolean;
}

const ROWS: readonly (readonly [SystemId, string, string, "sphere"?])[] = [
  ["geographic", "GEO", "Geographic"],
  ["utm", "UTM", "Universal Transverse Mercator"],
  ["statePlane", "SPCS", "State Plane Coordinates"],
  ["albers", "ALBERS", "Albers Conical Equal Area"],
  ["lambertConformalConic", "LAMCC", "Lambert Conformal Conic"],
  ["mercator", "MERCAT", "Mercator"],
  ["polarStereographic", "PS", "Polar Stereographic"],
  ["polyconic", "POLYC", "Polyconic"],
  ["equidistantConic", "EQUIDC", "Equidistant Conic"],
  ["transverseMercator", "TM", "Transverse Mercator"],
  ["stereographic", "STEREO", "Stereographic", "sphere"],
  ["lambertAzimuthal", "LAMAZ", "Lambert Azimuthal Equal Area", "sphere"],
  ["azimuthalEquidistant", "AZMEQD", "Azimuthal Equidistant", "sphere"],
  ["gnomonic", "GNOMON", "Gnomonic", "sphere"],
  ["orthographic", "ORTHO", "Orthographic", "sphere"],
  ["verticalPerspective", "GVNSP", "General Vertical Near-Side Perspective", "sphere"],
  ["sinusoidal", "SNSOID", "Sinusoidal", "sphere"],
  ["equirectangular", "EQRECT", "Equirectangular", "sphere"],
  ["miller", "MILLER", "Miller Cylindrical", "sphere"],
  ["vanDerGrinten", "VGRINT", "Van der Grinten", "sphere"],
  ["hotineObliqueMercator", "HOM", "Hotine Oblique Mercator"],
  ["robinson", "ROBIN", "Robinson", "sphere"],
  ["spaceObliqueMercator", "SOM", "Space Oblique Mercator"],
  ["alaskaConformal", "ALASKA", "Alaska Conformal"],
  ["goodeHomolosine", "GOOD", "Interrupted Goode Homolosine", "sphere"],
  ["mollweide", "MOLL", "Mollweide", "sphere"],
  ["interruptedMollweide", "IMOLL", "Interrupted Mollweide", "sphere"],
  ["hammer", "HAMMER", "Hammer", "sphere"],
  ["wagnerIV", "WAGIV", "Wagner IV", "sphere"],
  ["wagnerVII", "WAGVII", "Wagner VII", "sphere"],
  ["oblatedEqualArea", "OBEQA", "Oblated Equal Area", "sphere"],
];

/** The 31 systems, by code. */
export const PROJECTION_SYSTEMS: readonly ProjectionSystem[] = Object.freeze(
  ROWS.map(([id, constant, name, figure], code) =>
    Object.freeze({ id, code, constant, name, sphereOnly: figure === "sphere" }),
  ),
);

const OTHERS: readonly ProjectionSystem[] = (
  [
    ["rotatedPole", "Rotated Pole"],
    ["geostationary", "Geostationary View"],
    ["cylindricalEqualArea", "Cylindrical Equal Area"],
    ["ellipsoidalLambertAzimuthal", "Ellipsoidal Lambert Azimuthal Equal Area"],
    ["ellipsoidalAzimuthalEquidistant", "Ellipsoidal Azimuthal Equidistant"],
    ["ellipsoidalSinusoidal", "Ellipsoidal Sinusoidal"],
    ["ellipsoidalStereographic", "Ellipsoidal Stereographic"],
    ["doubleStereographic", "Double Stereographic"],
    ["wideTransverseMercator", "Wide Transverse Mercator"],
  ] as const
).map(([id, name]) =>
  Object.freeze({ id, code: -1, constant: "", name, sphereOnly: id === "rotatedPole" }),
);

const BY_NAME = new Map(
  [...PROJECTION_SYSTEMS, ...OTHERS].flatMap((system) =>
    [system.id, system.constant || system.id, system.name].map(
      (name) => [looseName(name), system] as const,
    ),
  ),
);

/** The system of a code or of any of its names. Case and spacing do not matter. */
export function getProjectionSystem(key: number | string): ProjectionSystem {
  if (typeof key !== "number" && typeof key !== "string") {
    throw new TypeError(`system must be a GCTP code or a name, not ${show(key)}`);
  }
  const found = typeof key === "number" ? PROJECTION_SYSTEMS[key] : BY_NAME.get(looseName(key));
  if (found) return found;
  const known = [
    ...PROJECTION_SYSTEMS.map(({ code, id }) => `${code} ${id}`),
    ...OTHERS.map(({ id }) => id),
  ].join(", ");
  throw new RangeError(`There is no projection system ${show(key)}. The systems are: ${known}`);
}
