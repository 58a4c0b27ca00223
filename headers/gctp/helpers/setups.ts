// Builds a setup from a call that initialises GCTP, and runs that call for the first time.
import { resolve } from "node:path";
import { localFile } from "misr-bindgen/codegenv1";
import { mendForward } from "./forward.js";
import { mendInverse } from "./inverse.js";
import { checkSettings } from "./limits.js";
import {
  type Direction,
  type Point,
  type Project,
  type Setup,
  bankOf,
  choose,
  ensure,
  slotOf,
} from "./state.js";
import { findRecord, readRecord } from "./state-plane.js";
import type { Settings } from "./systems.js";

/** What will be drawn, and how to make GCTP draw it. */
export interface Plan {
  /** For State Plane, the zone's own projection. */
  readonly system: number;
  readonly settings: Settings;
  readonly install: () => void;
}

export function planProjection(system: number, settings: Settings, install: () => void): Plan {
  checkSettings(system, settings);
  return { system, settings, install };
}

/** The table that a State Plane call reads, by a path that will outlive a change of folder. */
export function tableFor(spheroid: number, fn27: unknown, fn83: unknown): string {
  if (spheroid !== 0 && spheroid !== 8) return "";
  const [name, file] = spheroid === 0 ? ["fn27", fn27] : ["fn83", fn83];
  if (typeof file === "string" && file !== "") {
    localFile(file, "read", name);
    return resolve(file);
  }
  throw new TypeError(
    `State Plane needs ${name}, the path of GCTP's table nad${name.slice(2)}sp, ` +
      "which is in /usr/share/gctp on Debian 13; Debian 12 has none",
  );
}

export function planStatePlane(
  zone: number,
  spheroid: number,
  file: string,
  initialise: (file: string) => void,
): Plan {
  const position = findRecord(zone, spheroid, (table) => {
    try {
      initialise(table);
      return true;
    } catch (error) {
      if ((error as { status?: number }).status === undefined) throw error;
      return false;
    }
  });
  // GCTP has no such zone or datum, and says which.
  if (position < 0) initialise(file);
  const first = readRecord(file, position, spheroid);
  if (!first.native) {
    throw new RangeError(`${file} has the other byte order, from which GCTP computes nothing`);
  }
  const install = (): void => {
    if (JSON.stringify(readRecord(file, position, spheroid)) !== JSON.stringify(first)) {
      throw new Error(`The State Plane table ${file} changed while zone ${zone} was in use`);
    }
    initialise(file);
  };
  return { system: first.system, settings: first.settings, install };
}

/**
 * Installs a plan, and makes it this thread's choice for `system`. An inverse needs `twin`, which
 * sets up the matching forward projection when that is first wanted.
 */
export function activate<Result>(
  system: number,
  { system: drawn, settings, install }: Plan,
  twin?: () => Project<Point>,
): Setup<Result> {
  const direction: Direction = twin ? "inv" : "for";
  let forward: Project<Point> | undefined;
  const project: unknown = twin
    ? mendInverse(drawn, settings, (lon, lat) => (forward ??= twin())(lon, lat))
    : mendForward(drawn, settings);
  const setup = { bank: bankOf(system, direction), install, project } as Setup<Result>;
  ensure(setup);
  choose(slotOf(system, direction), setup);
  return setup;
}
