// Where each named parameter is among GCTP's 15.
import { checkFinite, checkInteger, checkPositive } from "../support/checks.js";
import { packAngle, unpackAngle } from "./coordinates.js";
import type { SystemId } from "./options.js";

/** Named parameters, with angles in degrees. */
export type Parameters = Readonly<Record<string, number>>;

interface Slot {
  readonly index: number;
  readonly kind: "latitude" | "angle" | "number" | "positive" | "count" | "flag";
  /** A value, or the parameter to copy. Without one the parameter is required. */
  readonly fallback?: number | string;
}

/** One way to give a system's parameters. */
export interface Layout {
  readonly slots: Readonly<Record<string, Slot>>;
  /** Where a system has several layouts: the parameter that is 1, not 0, for one of them. */
  readonly flag?: { readonly index: number; readonly value: 0 | 1 };
}

const slot = (index: number, kind: Slot["kind"], fallback?: number | string): Slot => ({
  index,
  kind,
  fallback,
});

const offsets = { falseEasting: slot(6, "number", 0), falseNorthing: slot(7, "number", 0) };
const centerLon = slot(4, "angle", 0);
const meridian = { centerLon, ...offsets };
const center = { centerLon, centerLat: slot(5, "latitude", 0), ...offsets };
const cylinder = { trueScaleLat: slot(5, "latitude", 0), ...meridian };
const scaleFactor = slot(2, "positive", 1);
const conic = {
  standardParallel1: slot(2, "latitude"),
  standardParallel2: slot(3, "latitude", "standardParallel1"),
  ...center,
};
const oblique = { scaleFactor, centerLat: slot(5, "latitude") };
// GCTP adds its "false northing" to SOM's first coordinate.
const orbitOffsets = { falseEasting: slot(7, "number", 0), falseNorthing: slot(6, "number", 0) };

const only = (slots: Layout["slots"]): Layout[] => [{ slots }];

export const LAYOUTS: Readonly<Record<SystemId, readonly Layout[]>> = {
  geographic: only({}),
  utm: only({}),
  statePlane: only({}),
  albers: only(conic),
  lambertConformalConic: only(conic),
  mercator: only(cylinder),
  polarStereographic: only({ trueScaleLat: slot(5, "latitude"), ...meridian }),
  polyconic: only(center),
  equidistantConic: [{ slots: conic, flag: { index: 8, value: 1 } }],
  transverseMercator: only({ scaleFactor, ...center }),
  stereographic: only(center),
  lambertAzimuthal: only(center),
  azimuthalEquidistant: only(center),
  gnomonic: only(center),
  orthographic: only(center),
  verticalPerspective: only({ height: slot(2, "positive"), ...center }),
  sinusoidal: only(meridian),
  equirectangular: only(cylinder),
  miller: only(meridian),
  vanDerGrinten: only(meridian),
  hotineObliqueMercator: [
    {
      slots: { azimuth: slot(3, "angle"), ...oblique, ...meridian },
      flag: { index: 12, value: 1 },
    },
    {
      slots: {
        lon1: slot(8, "angle"),
        lat1: slot(9, "latitude"),
        lon2: slot(10, "angle"),
        lat2: slot(11, "latitude"),
        ...oblique,
        ...offsets,
      },
      flag: { index: 12, value: 0 },
    },
  ],
  robinson: only(meridian),
  spaceObliqueMercator: [
    {
      slots: {
        inclination: slot(3, "angle"),
        ascendingLon: slot(4, "angle"),
        period: slot(8, "positive"),
        orbitStart: slot(9, "number", 0),
        endOfPath: slot(10, "number", 0),
        ...orbitOffsets,
      },
      flag: { index: 12, value: 0 },
    },
    {
      slots: { satellite: slot(2, "count"), path: slot(3, "count"), ...orbitOffsets },
      flag: { index: 12, value: 1 },
    },
  ],
  alaskaConformal: only(offsets),
  goodeHomolosine: only({}),
  mollweide: only(meridian),
  interruptedMollweide: only({}),
  hammer: only(meridian),
  wagnerIV: only(meridian),
  wagnerVII: only(meridian),
  oblatedEqualArea: only({
    shapeM: slot(2, "positive"),
    shapeN: slot(3, "positive"),
    angle: slot(8, "angle", 0),
    ...center,
  }),
  // GCTP lacks these. They keep to its pattern, so that every projection is stored in one way.
  rotatedPole: only({
    poleLat: slot(5, "latitude"),
    poleLon: slot(4, "angle"),
    northPoleLon: slot(3, "angle", 0),
  }),
  geostationary: only({ height: slot(2, "positive"), sweepX: slot(3, "flag", 0), ...meridian }),
  cylindricalEqualArea: only(cylinder),
  ellipsoidalLambertAzimuthal: only(center),
  ellipsoidalAzimuthalEquidistant: only(center),
  ellipsoidalSinusoidal: only(meridian),
  ellipsoidalStereographic: only(center),
  doubleStereographic: only(center),
  wideTransverseMercator: only({ scaleFactor, ...center }),
};

const isAngle = ({ kind }: Slot): boolean => kind === "angle" || kind === "latitude";

function checkSlot({ kind }: Slot, value: unknown, name: string): number {
  if (kind === "positive") return checkPositive(value, name);
  if (kind === "count") return checkInteger(value, name, 1);
  if (kind === "flag") return checkInteger(value, name, 0, 1);
  const number = checkFinite(value, name);
  const limit = kind === "latitude" ? 90 : kind === "angle" ? 360 : Infinity;
  if (Math.abs(number) <= limit) return number + 0;
  throw new RangeError(`${name} must be from -${limit} to ${limit} degrees, not ${number}`);
}

/** The layout that has the most of these names. */
function layoutFor(id: SystemId, names: readonly string[]): Layout {
  const score = ({ slots }: Layout): number => names.filter((name) => name in slots).length;
  return LAYOUTS[id].toSorted((a, b) => score(b) - score(a))[0];
}

/** Checks named parameters, and fills in the defaults. */
export function completeParameters(
  id: SystemId,
  given: Readonly<Record<string, unknown>>,
): Parameters {
  const names = Object.keys(given).filter((name) => given[name] !== undefined);
  const { slots } = layoutFor(id, names);
  const unknown = names.find((name) => !Object.hasOwn(slots, name));
  if (unknown !== undefined) {
    const forms = LAYOUTS[id].map((layout) => Object.keys(layout.slots).join(", ") || "none");
    throw new TypeError(`${id} cannot take ${unknown}. Its parameters are: ${forms.join("; or ")}`);
  }
  const complete: Record<string, number> = {};
  for (const [name, slot] of Object.entries(slots)) {
    const fallback = typeof slot.fallback === "string" ? complete[slot.fallback] : slot.fallback;
    const value = given[name] === undefined ? fallback : given[name];
    if (value === undefined) throw new TypeError(`${id} needs ${name}`);
    complete[name] = checkSlot(slot, value, name);
  }
  return complete;
}

/** The named parameters that GCTP reads from its 15. */
export function unpackParameters(id: SystemId, params: readonly number[]): Parameters {
  if (id === "equidistantConic" && params[8] === 0) {
    return unpackParameters(id, params.with(3, params[2]).with(8, 1));
  }
  const { slots } = LAYOUTS[id].find(
    ({ flag }) => !flag || (params[flag.index] !== 0) === (flag.value === 1),
  )!;
  return Object.fromEntries(
    Object.entries(slots).map(([name, slot]) => {
      const label = `params[${slot.index}] (${name})`;
      const value = isAngle(slot) ? unpackAngle(params[slot.index], label) : params[slot.index];
      return [name, checkSlot(slot, value, label)];
    }),
  );
}

/** GCTP's 15 parameters, without the spheroid's. */
export function packParameters(id: SystemId, parameters: Parameters): number[] {
  const { slots, flag } = layoutFor(id, Object.keys(parameters));
  const params = new Array<number>(15).fill(0);
  for (const [name, slot] of Object.entries(slots)) {
    params[slot.index] = isAngle(slot) ? packAngle(parameters[name]) : parameters[name];
  }
  if (flag) params[flag.index] = flag.value;
  return params;
}
