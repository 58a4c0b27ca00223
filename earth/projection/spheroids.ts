import { checkFinite, checkPositive, show } from "../support/checks.js";
import { looseName } from "../support/compare.js";

/** A figure of the Earth. The axes are in metres. */
export interface Spheroid {
  /** GCTP's code, or -1 if it has none. */
  readonly code: number;
  readonly name: string;
  readonly semiMajor: number;
  readonly semiMinor: number;
}

/** A spheroid by GCTP code, by name, or by its size in metres. */
export type SpheroidInput =
  | number
  | string
  | { readonly semiMajor: number; readonly semiMinor: number }
  | { readonly semiMajor: number; readonly inverseFlattening: number }
  | { readonly radius: number };

const FIGURES: readonly (readonly [string, number, number])[] = [
  ["Clarke 1866", 6378206.4, 6356583.8],
  ["Clarke 1880", 6378249.145, 6356514.86955],
  ["Bessel", 6377397.155, 6356078.96284],
  ["International 1967", 6378157.5, 6356772.2],
  ["International 1909", 6378388, 6356911.94613],
  ["WGS 72", 6378135, 6356750.519915],
  ["Everest", 6377276.3452, 6356075.4133],
  ["WGS 66", 6378145, 6356759.769356],
  ["GRS 1980", 6378137, 6356752.31414],
  ["Airy", 6377563.396, 6356256.91],
  ["Modified Everest", 6377304.063, 6356103.039],
  ["Modified Airy", 6377340.189, 6356034.448],
  ["WGS 84", 6378137, 6356752.314245],
  ["Southeast Asia", 6378155, 6356773.3205],
  ["Australian National", 6378160, 6356774.719],
  ["Krassovsky", 6378245, 6356863.0188],
  ["Hough", 6378270, 6356794.343479],
  ["Mercury 1960", 6378166, 6356784.283666],
  ["Modified Mercury 1968", 6378150, 6356768.337303],
  ["Sphere", 6370997, 6370997],
  ["Bessel Namibia", 6377483.865, 6356165.382966],
  ["Everest Sabah and Sarawak", 6377298.556, 6356097.571445],
  ["Everest India 1956", 6377301.243, 6356100.228368],
  ["Everest Malaysia 1969", 6377295.664, 6356094.667915],
  ["Everest 1948", 6377304.063, 6356103.038993],
  ["Everest Pakistan", 6377309.613, 6356108.570542],
  ["Hayford", 6378388, 6356911.946128],
  ["Helmert 1906", 6378200, 6356818.169],
  ["Indonesian 1974", 6378160, 6356774.504086],
  ["South American 1969", 6378160, 6356774.719],
  ["WGS 60", 6378165, 6356783.287],
];

/** The spheroids that GCTP knows, by code. */
export const SPHEROIDS: readonly Spheroid[] = Object.freeze(
  FIGURES.map(([name, semiMajor, semiMinor], code) =>
    Object.freeze({ code, name, semiMajor, semiMinor }),
  ),
);

export const CLARKE_1866 = SPHEROIDS[0];
export const GRS_1980 = SPHEROIDS[8];
export const WGS_84 = SPHEROIDS[12];
export const SPHERE = SPHEROIDS[19];

const ALIASES: Readonly<Record<string, Spheroid>> = {
  nad27: CLARKE_1866,
  clrk66: CLARKE_1866,
  nad83: GRS_1980,
  grs80: GRS_1980,
  wgs1984: WGS_84,
};

/** The GCTP spheroid closest to these axes, if one is within `tolerance` metres on both. */
export function findSpheroid(
  semiMajor: number,
  semiMinor: number,
  tolerance = 0.02,
): Spheroid | undefined {
  const gap = (known: Spheroid): number =>
    Math.max(Math.abs(known.semiMajor - semiMajor), Math.abs(known.semiMinor - semiMinor));
  return SPHEROIDS.filter((known) => gap(known) <= tolerance).sort((a, b) => gap(a) - gap(b))[0];
}

/** The spheroid of a code, a name (case and spacing do not matter) or a size. */
export function getSpheroid(input: SpheroidInput): Spheroid {
  if (typeof input === "number" || typeof input === "string") return lookUp(input);
  if (typeof input === "object" && input !== null) {
    if ("radius" in input) {
      const radius = checkPositive(input.radius, "spheroid.radius");
      return fromAxes(radius, radius);
    }
    const semiMajor = checkPositive(input.semiMajor, "spheroid.semiMajor");
    if ("semiMinor" in input) return fromAxes(semiMajor, input.semiMinor);
    const inverse = checkFinite(input.inverseFlattening, "spheroid.inverseFlattening");
    return fromAxes(semiMajor, inverse === 0 ? semiMajor : semiMajor * (1 - 1 / inverse));
  }
  throw new TypeError(`spheroid must be a code, a name or its axes, not ${show(input)}`);
}

function lookUp(key: number | string): Spheroid {
  const name = looseName(String(key));
  const found =
    typeof key === "number"
      ? SPHEROIDS[key]
      : Object.hasOwn(ALIASES, name)
        ? ALIASES[name]
        : SPHEROIDS.find((known) => looseName(known.name) === name);
  if (found) return found;
  const known = SPHEROIDS.map(({ code, name }) => `${code} ${name}`).join(", ");
  throw new RangeError(`There is no spheroid ${show(key)}. The spheroids are: ${known}`);
}

function fromAxes(semiMajor: number, semiMinor: number): Spheroid {
  // GCTP's series are for figures about as round as the Earth, and it reads an axis up to 1 as e².
  if (!(checkFinite(semiMinor, "spheroid.semiMinor") <= semiMajor && semiMinor > 0.9 * semiMajor)) {
    throw new RangeError(
      `The semi-minor axis must be 0.9 to 1 times the semi-major (${semiMajor} m), not ${semiMinor} m`,
    );
  }
  const name = semiMajor === semiMinor ? "Custom sphere" : "Custom";
  return (
    findSpheroid(semiMajor, semiMinor, 1e-6) ??
    Object.freeze({ code: -1, name, semiMajor, semiMinor })
  );
}

/** What GCTP reads from its first two parameters when the spheroid's code is negative. */
export function spheroidFromParams(params: readonly number[]): Spheroid {
  const [major, second] = [Math.abs(params[0]), Math.abs(params[1])];
  if (major === 0) return second > 0 ? CLARKE_1866 : SPHERE;
  return fromAxes(major, second > 1 ? second : major * Math.sqrt(1 - second));
}

/** The first two parameters that give this spheroid. */
export function spheroidToParams({ semiMajor, semiMinor }: Spheroid): [number, number] {
  if (semiMinor === semiMajor) return [semiMajor, 0];
  return [semiMajor, semiMinor > 1 ? semiMinor : 1 - (semiMinor / semiMajor) ** 2];
}
