// `gctp`, which takes a point from one system to another. C's own skips the set-up when its
// arguments look familiar, even if that failed last time or someone else has replaced it since.
import { type Place, type Point, aside } from "./state.js";
import { utmZone } from "./settings.js";
import { SPCS, UTM } from "./systems.js";
import type { Init } from "./tables.js";

/** A point as `[x, y]`, or as `[lon, lat]`. */
export type Coordinates = [number, number];

type Text = string | null;
type Side = [
  system: number,
  zone: number,
  params: readonly number[],
  unit: number,
  spheroid: number,
];
type Arguments = [Coordinates, ...Side, number, Text, number, Text, ...Side, Text, Text];

const GEO = 0;
const [RADIAN, FEET, METER, STPLN_TABLE] = [0, 1, 2, 6];

export function transform(
  call: (...args: Arguments) => unknown,
  args: readonly unknown[],
  forInit: Init<Point>,
  invInit: Init<Place>,
  untfz: (from: number, to: number) => number,
  init: (ipr: number, jpr: number, efile: Text, pfile: Text) => void,
): Coordinates {
  const all = args as Arguments;
  const [[a, b], , , , , , ipr, efile, jpr, pfile] = all;
  const [from, to] = [all.slice(1, 6), all.slice(10, 15)] as [Side, Side];
  const [fn27, fn83] = all.slice(15) as Text[];

  /** The factor from a side's unit to radians or metres. */
  const factor = ([system, zone, params, unit, spheroid]: Side): number => {
    if (system === SPCS && unit === STPLN_TABLE) {
      // Refuses an unknown zone, for which C would read outside its list of units.
      aside(() => invInit(system, zone, params, spheroid, fn27, fn83));
      unit = spheroid === 0 ? FEET : legislatedUnit(call, zone);
    }
    return untfz(unit, system === GEO ? RADIAN : METER);
  };
  const [inFactor, outFactor] = [factor(from), factor(to)];
  init(ipr, jpr, efile, pfile);

  return aside(() => {
    const [x, y] = [a * inFactor, b * inFactor];
    const { lon, lat } =
      from[0] === GEO
        ? { lon: x, lat: y }
        : invInit(from[0], from[1], from[2], from[4], fn27, fn83)(x, y);
    const [system, zone, params, , spheroid] = to;
    if (system === GEO) return [lon / outFactor, lat / outFactor];
    const located = system === UTM && zone === 0 && params[0] === 0 && Number.isFinite(lon);
    const chosen = located ? utmZone((lon * 180) / Math.PI) * (lat < 0 ? -1 : 1) : zone;
    const point = forInit(system, chosen, params, spheroid, fn27, fn83)(lon, lat);
    return [point.x / outFactor, point.y / outFactor];
  });
}

/**
 * The unit that a state's law set for NAD83. Only C's `gctp` knows it, and writes it over its
 * argument before it looks for the zone. It reads the next state's entry, so we ask about the one before.
 */
function legislatedUnit(call: (...args: Arguments) => unknown, zone: number): number {
  const noSuchZone = Math.floor(zone / 100) * 100 - 1;
  // State Plane ignores its parameters, but new ones keep C from skipping the set-up.
  const params = new Array<number>(15).fill(Math.random());
  const from: Side = [SPCS, noSuchZone, params, STPLN_TABLE, 8];
  try {
    call([0, 0], ...from, 3, "", 3, "", GEO, 0, params, RADIAN, 8, "", "");
  } catch (error) {
    const { partial } = error as { partial?: { inunit: number } };
    if (partial) return partial.inunit;
    throw error;
  }
  throw new Error(`GCTP did not give the unit of State Plane zone ${zone}`);
}
