// A State Plane zone is another projection, with parameters from the user's table.
import { join } from "node:path";
import { findRecord, readRecord } from "misr-bindgen/gctp/helpers";
import { stplnforint } from "misr-bindgen/gctp/raw";
import { show } from "../support/checks.js";
import { RADIANS } from "./coordinates.js";
import type { Definition } from "./definition.js";
import { LAYOUTS } from "./layouts.js";
import type { StatePlaneTables } from "./options.js";
import { CLARKE_1866, GRS_1980, findSpheroid, getSpheroid } from "./spheroids.js";
import { getProjectionSystem } from "./systems.js";

/** The projection of a zone, the zone's name, and the table that gave them. */
export function readZone(
  { zone, spheroid }: Definition,
  tables: StatePlaneTables | undefined,
): { drawn: Definition; name: string; tables: StatePlaneTables } {
  if (spheroid !== CLARKE_1866 && spheroid !== GRS_1980) {
    throw new RangeError(
      `State Plane is on spheroid 0 ("NAD27") or 8 ("NAD83"), not on ${spheroid.name}`,
    );
  }
  const datum = spheroid === CLARKE_1866 ? "nad27" : "nad83";
  const file: unknown = tables?.[datum] ?? tableFromEnvironment(datum);
  if (typeof file !== "string") {
    throw new TypeError(`tables.${datum} must be a file's path, not ${show(file)}`);
  }
  const accepts = (table: string): boolean => stplnforint(zone, spheroid.code, table, table) === 0;
  const position = findRecord(zone, spheroid.code, accepts);
  if (position < 0) throw new RangeError(`${datum.toUpperCase()} has no State Plane zone ${zone}`);
  const { name, system: code, settings } = readRecord(file, position, spheroid.code);

  const degrees = (radians: number): number => Number((radians / RADIANS).toPrecision(15));
  const values: Readonly<Record<string, number>> = {
    standardParallel1: degrees(settings.lat1),
    standardParallel2: degrees(settings.lat2),
    azimuth: degrees(settings.azimuth),
    scaleFactor: settings.scale,
    centerLon: degrees(settings.lon0),
    centerLat: degrees(settings.lat0),
    falseEasting: settings.x0,
    falseNorthing: settings.y0,
  };
  const system = getProjectionSystem(code);
  const names = Object.keys(LAYOUTS[system.id][0].slots);
  const { major: semiMajor, minor: semiMinor } = settings;
  const drawn = {
    system,
    zone: 0,
    spheroid: findSpheroid(semiMajor, semiMinor, 1e-3) ?? getSpheroid({ semiMajor, semiMinor }),
    parameters: Object.fromEntries(names.map((key) => [key, values[key]])),
  };
  return { drawn, name, tables: { [datum]: file } };
}

function tableFromEnvironment(datum: "nad27" | "nad83"): string {
  const folder = process.env.GCTP_STATE_PLANE_DIR;
  if (folder) return join(folder, `${datum}sp`);
  throw new Error(
    `State Plane needs GCTP's table ${datum}sp. Pass its path as tables.${datum}, or set ` +
      "GCTP_STATE_PLANE_DIR to its folder (/usr/share/gctp on Debian 13; Debian 12 has none)",
  );
}
