// Turns either form of options into one checked description of a projection.
import { checkFinite, checkInteger, checkList, checkObject } from "../support/checks.js";
import { normalizeLongitude, unpackAngle } from "./coordinates.js";
import { type Parameters, completeParameters, unpackParameters } from "./layouts.js";
import type { GctpProjectionOptions, ProjectionOptions } from "./options.js";
import { misrOrbit } from "./orbits.js";
import {
  CLARKE_1866,
  GRS_1980,
  SPHERE,
  type Spheroid,
  type SpheroidInput,
  WGS_84,
  getSpheroid,
  spheroidFromParams,
} from "./spheroids.js";
import { type ProjectionSystem, getProjectionSystem } from "./systems.js";

/** Everything that decides where a projection puts a point, but for State Plane's tables. */
export interface Definition {
  readonly system: ProjectionSystem;
  /** 0 where the system has none. */
  readonly zone: number;
  readonly spheroid: Spheroid;
  readonly parameters: Parameters;
}

export function define(options: ProjectionOptions): Definition {
  checkObject(options, "The projection's options");
  const { system: key, zone, spheroid, params, ...named } = options as GctpProjectionOptions;
  delete named.tables;
  const system = getProjectionSystem(key);
  if (params === undefined) {
    const parameters = completeParameters(system.id, expandMisrPath(system, named));
    // A spheroid's code with no parameters at all is GCTP's form, and keeps GCTP's meaning.
    const figure =
      typeof spheroid === "number" && Object.keys(named).length === 0
        ? gctpSpheroid(system, spheroid, readParams([]))
        : namedSpheroid(system, spheroid);
    return { system, zone: checkZone(system, zone), spheroid: figure, parameters };
  }
  const [extra] = Object.entries(named).find(([, value]) => value !== undefined) ?? [];
  if (extra) throw new TypeError(`Give params or named parameters, not both params and ${extra}`);
  const values = readParams(params);
  const located = system.id === "utm" && !zone && (values[0] !== 0 || values[1] !== 0);
  return {
    system,
    zone: checkZone(system, located ? utmZoneOf(values) : zone),
    spheroid: gctpSpheroid(system, spheroid, located ? readParams([]) : values),
    parameters: unpackParameters(system.id, values),
  };
}

function readParams(params: unknown): number[] {
  const list = checkList(params, "params");
  if (![0, 13, 15].includes(list.length)) {
    throw new RangeError(`params must have 15 values (or HDF-EOS's 13), not ${list.length}`);
  }
  return Array.from({ length: 15 }, (_, index) =>
    index < list.length ? checkFinite(list[index], `params[${index}]`) : 0,
  );
}

function expandMisrPath(
  system: ProjectionSystem,
  named: Readonly<Record<string, unknown>>,
): Readonly<Record<string, unknown>> {
  const { misrPath, ...rest } = named;
  if (misrPath === undefined || system.id !== "spaceObliqueMercator") return named;
  const orbit = misrOrbit(checkInteger(misrPath, "misrPath", 1, 233));
  const clash = Object.keys(orbit).find((name) => rest[name] !== undefined);
  if (clash) throw new TypeError(`misrPath sets ${clash}, so give only one of them`);
  return { ...rest, ...orbit };
}

/** With zone 0, GCTP takes the zone of the point in the first two parameters. */
function utmZoneOf(params: readonly number[]): number {
  const lon = normalizeLongitude(unpackAngle(params[0], "params[0] (longitude)"));
  const zone = Math.floor((lon + 180) / 6) + 1;
  return unpackAngle(params[1], "params[1] (latitude)") < 0 ? -zone : zone;
}

function checkZone({ id }: ProjectionSystem, zone: unknown): number {
  if (id === "statePlane") return checkInteger(zone, "The State Plane zone", 1);
  if (id !== "utm") return 0;
  if (zone === 0) throw new RangeError("The UTM zone must be 1 to 60, or -1 to -60 in the south");
  return checkInteger(zone, "The UTM zone", -60, 60);
}

/** The figure that GCTP would use. */
function gctpSpheroid(
  system: ProjectionSystem,
  input: SpheroidInput | undefined,
  params: readonly number[],
): Spheroid {
  if (input === undefined && (params[0] === 0 || system.id === "statePlane")) {
    return namedSpheroid(system, undefined);
  }
  if (input === undefined || (typeof input === "number" && input < 0)) {
    if (system.id === "utm" && params[0] === 0) return CLARKE_1866;
    const spheroid = spheroidFromParams(params);
    return system.sphereOnly ? getSpheroid({ radius: spheroid.semiMajor }) : spheroid;
  }
  if (typeof input === "object") return namedSpheroid(system, input);
  const spheroid = getSpheroid(input);
  return system.sphereOnly ? SPHERE : spheroid;
}

const ELLIPSOIDAL = new Set([
  "lambertAzimuthal",
  "azimuthalEquidistant",
  "sinusoidal",
  "stereographic",
]);

/** The figure that was asked for, which the system must be able to honour. */
function namedSpheroid(system: ProjectionSystem, input: SpheroidInput | undefined): Spheroid {
  if (input === undefined) {
    if (system.id === "alaskaConformal") return CLARKE_1866;
    if (system.id === "statePlane") return GRS_1980;
    return system.sphereOnly ? SPHERE : WGS_84;
  }
  const spheroid = getSpheroid(input);
  if (system.sphereOnly && spheroid.semiMinor !== spheroid.semiMajor) {
    throw new RangeError(
      `GCTP has ${system.name} only for a sphere, not for the spheroid ${spheroid.name}: ` +
        `leave spheroid out, or give { radius }${ELLIPSOIDAL.has(system.id) ? `, or use the system "ellipsoidal ${system.name}"` : ""}`,
    );
  }
  return spheroid;
}
