// `for_init` and `inv_init`, which set up any projection by its code and give back its function.
import { lock, unlock } from "misr-bindgen/codegenv1";
import { isSphericalTransverse } from "./limits.js";
import { isConeFromPole } from "./origins.js";
import { settingsOfParams } from "./settings.js";
import { type Plan, activate, planProjection, planStatePlane, tableFor } from "./setups.js";
import { type Place, type Point, type Project, aside, ensure } from "./state.js";
import { MAX_LATITUDE, MAX_LONGITUDE, SPCS, UTM } from "./systems.js";

type Table = string | null;
export type InitArguments = [number, number, readonly number[], number, Table, Table];
export type Init<Result> = (...args: InitArguments) => Project<Result>;
export type Axes = (
  spheroid: number,
  params: readonly number[],
) => { readonly rMajor: number; readonly rMinor: number; readonly radius: number };

const WGS_84 = 12;

export function forwardFunction(
  call: Init<Point>,
  args: readonly unknown[],
  sphdz: Axes,
): Project<Point> {
  return create(call, pinned(args), sphdz, isPlace);
}

export function inverseFunction(
  call: Init<Place>,
  given: readonly unknown[],
  sphdz: Axes,
  forInit: Init<Point>,
): Project<Place> {
  const args = pinned(given);
  return create(call, args, sphdz, isPoint, () => aside(() => forInit(...args)));
}

const isPlace = (lon: number, lat: number): boolean =>
  isPoint(lon, lat) && Math.abs(lon) <= MAX_LONGITUDE && Math.abs(lat) <= MAX_LATITUDE;
const isPoint = (x: number, y: number): boolean => Number.isFinite(x) && Number.isFinite(y);

/** A copy that the caller cannot change, since we will set it up again. */
function pinned(args: readonly unknown[]): InitArguments {
  const [system, zone, params, spheroid, fn27, fn83] = args as InitArguments;
  const file = system === SPCS ? tableFor(spheroid, fn27, fn83) : null;
  if (system === UTM && zone !== 0 && spheroid < 0 && params[0] !== 0) {
    throw new RangeError(
      "UTM ignores the axes in its parameters and uses Clarke 1866. " +
        "Give a spheroid's code, or use Transverse Mercator",
    );
  }
  return [system, zone, Array.from(params), spheroid, file, file];
}

function create<Result>(
  call: Init<Result>,
  [system, zone, params, spheroid, file]: InitArguments,
  sphdz: Axes,
  isValid: (a: number, b: number) => boolean,
  twin?: () => Project<Point>,
): Project<Result> {
  let native: Project<Result>;
  const initialise = (given: readonly number[], figure: number, table: Table): void => {
    native = call(system, zone, given, figure, table, table);
  };
  const planByCode = (): Plan => {
    const axes = sphdz(system === UTM ? Math.max(spheroid, 0) : spheroid, params);
    const settings = settingsOfParams(system, zone, params, axes);
    // GCTP still checks the rest, but on an ellipsoid.
    const figure = isSphericalTransverse(system, settings) ? WGS_84 : spheroid;
    const given = isConeFromPole(system, settings) ? params.with(5, params[2]) : params;
    return planProjection(system, settings, () => initialise(given, figure, null));
  };
  const plan =
    system === SPCS
      ? planStatePlane(zone, spheroid, file!, (table) => initialise(params, spheroid, table))
      : planByCode();
  const setup = activate<Result>(system, plan, twin);

  return (a, b) => {
    // The binding's own checks word the error.
    if (!isValid(a, b)) return native(a, b);
    lock();
    try {
      ensure(setup);
      return setup.project(native, a, b);
    } finally {
      unlock();
    }
  };
}
