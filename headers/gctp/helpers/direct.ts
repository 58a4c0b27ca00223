// Each projection's own four functions: `hamforint`, `hamfor`, `haminvint`, `haminv` and the like.
import { isSphericalTransverse } from "./limits.js";
import { isConeFromPole } from "./origins.js";
import { settingsOfArguments } from "./settings.js";
import { type Plan, activate, planProjection, planStatePlane, tableFor } from "./setups.js";
import {
  type Direction,
  type Place,
  type Point,
  type Project,
  aside,
  choose,
  chosen,
  ensure,
  slotOf,
} from "./state.js";
import { SPCS, SYSTEMS } from "./systems.js";

type Initialise = (...args: never[]) => unknown;

const run = (initialise: Initialise, args: readonly unknown[]): void =>
  void initialise(...(args as never[]));

/** The arguments, with State Plane's paths made absolute. */
function pinned(system: number, args: readonly unknown[]): readonly unknown[] {
  if (system !== SPCS) return args;
  const file = tableFor(args[1] as number, args[2], args[3]);
  return [args[0], args[1], file, file];
}

function plan(system: number, call: Initialise, args: readonly unknown[]): Plan {
  if (system === SPCS) {
    const [zone, spheroid, file] = args as [number, number, string];
    return planStatePlane(zone, spheroid, file, (table) =>
      run(call, [zone, spheroid, table, table]),
    );
  }
  const settings = settingsOfArguments(system, args);
  let safe = args;
  // GCTP still checks the rest, but on an ellipsoid.
  if (isSphericalTransverse(system, settings)) safe = args.with(1, 0.99 * settings.major);
  if (isConeFromPole(system, settings)) safe = args.with(5, settings.lat1);
  return planProjection(system, settings, () => run(call, safe));
}

export function setUpForward(system: number, call: Initialise, args: readonly unknown[]): void {
  activate(system, plan(system, call, pinned(system, args)));
}

export function setUpInverse(
  system: number,
  call: Initialise,
  given: readonly unknown[],
  setUpTwin: Initialise,
  twin: Project<Point>,
): void {
  const args = pinned(system, given);
  const slot = slotOf(system, "for");
  activate(system, plan(system, call, args), () => {
    const setup = aside(() => (run(setUpTwin, args), chosen(slot)));
    return (lon, lat) => {
      const users = chosen(slot);
      choose(slot, setup);
      try {
        return twin(lon, lat);
      } finally {
        choose(slot, users);
      }
    };
  });
}

export function forward(system: number, call: Project<Point>, lon: number, lat: number): Point {
  const setup = chosen<Point>(system) ?? notSetUp(system, "for");
  ensure(setup);
  return setup.project(call, lon, lat);
}

export function inverse(system: number, call: Project<Place>, x: number, y: number): Place {
  const setup = chosen<Place>(slotOf(system, "inv")) ?? notSetUp(system, "inv");
  ensure(setup);
  return setup.project(call, x, y);
}

function notSetUp(system: number, direction: Direction): never {
  const name = SYSTEMS[system].stem + direction;
  const message = `${name} has no parameters yet: call ${name}int or ${direction}Init first, in this thread`;
  throw Object.assign(new Error(message), { code: "GCTP_NOT_INITIALIZED" });
}
