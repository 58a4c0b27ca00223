// A State Plane zone is another projection, with parameters from the user's table.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { endianness, tmpdir } from "node:os";
import { join } from "node:path";
import { SPCS, forInit } from "misr-bindgen/gctp";
import { aside } from "misr-bindgen/gctp/helpers";
import { show } from "./checks.js";
import { type Definition, define } from "./definition.js";
import type { NamedProjectionOptions, StatePlaneTables } from "./options.js";
import { CLARKE_1866, GRS_1980, WGS_84 } from "./spheroids.js";

// A record is a name of 32 bytes, a 32-bit kind, nine doubles, and padding.
const RECORDS = 134;
const RECORD_BYTES = 432;
const KIND_AT = 32;
const VALUES_AT = 36;
const USED_BYTES = VALUES_AT + 9 * 8;

/** The projection of a zone, and the zone's name. */
export function readZone(
  { zone, spheroid }: Definition,
  tables: StatePlaneTables | undefined,
): { definition: Definition; name: string } {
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
  const bytes = readTable(file);
  const start = recordOf(zone, spheroid.code) * RECORD_BYTES;
  const record = bytes.subarray(start, start + USED_BYTES);
  try {
    const name = record.toString("latin1", 0, KIND_AT).replace(/[\s\0]+/g, " ");
    const definition = define(decode(record));
    // The two tables have the same form, so only the spheroid shows that they were mixed up.
    if (Math.abs(definition.spheroid.semiMajor - GRS_1980.semiMajor) < 1 !== (datum === "nad83")) {
      throw new Error("it is the other datum's table");
    }
    return { definition, name: name.trim() };
  } catch (cause) {
    const reason = (cause as Error).message;
    throw new RangeError(`${file} does not give ${datum.toUpperCase()} zone ${zone}: ${reason}`, {
      cause,
    });
  }
}

function tableFromEnvironment(datum: "nad27" | "nad83"): string {
  const folder = process.env.GCTP_STATE_PLANE_DIR;
  if (folder) return join(folder, `${datum}sp`);
  throw new Error(
    `State Plane needs GCTP's table ${datum}sp, which libgctp does not ship. Pass its path as ` +
      `tables.${datum}, or set GCTP_STATE_PLANE_DIR to its folder`,
  );
}

function readTable(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const error = new Error(`Cannot read the State Plane table ${file} (${code})`, { cause });
    throw Object.assign(error, { code });
  }
}

function decode(record: Buffer): NamedProjectionOptions {
  if (record.length < USED_BYTES) throw new Error("the file is too short");
  const view = new DataView(record.buffer, record.byteOffset, record.length);
  const little = view.getUint32(KIND_AT, true) < 256;
  const value = (index: number): number => view.getFloat64(VALUES_AT + 8 * index, little);
  const angle = (index: number): number => {
    // DDDMMSS.SS, which may be stored a hair below a whole minute.
    const size = Math.abs(value(index)) + 1e-7;
    const seconds = Math.floor(size / 1e4) * 3600 + Math.floor((size % 1e4) / 100) * 60;
    return (Math.sign(value(index)) * (seconds + Math.round((size % 100) * 1e6) / 1e6)) / 3600;
  };
  const common = {
    spheroid: { semiMajor: value(0), semiMinor: value(0) * Math.sqrt(1 - value(1)) },
    centerLon: angle(2),
    centerLat: angle(6),
    falseEasting: value(7),
    falseNorthing: value(8),
  };
  switch (view.getUint32(KIND_AT, little)) {
    case 1:
      return { system: "transverseMercator", ...common, scaleFactor: value(3) };
    case 2: {
      const parallels = { standardParallel1: angle(5), standardParallel2: angle(4) };
      return { system: "lambertConformalConic", ...common, ...parallels };
    }
    case 3: {
      const origin = { centerLat: angle(3), falseEasting: value(4), falseNorthing: value(5) };
      return { system: "polyconic", ...common, ...origin };
    }
    case 4:
      return {
        system: "hotineObliqueMercator",
        ...common,
        scaleFactor: value(3),
        azimuth: angle(5),
      };
    default:
      throw new Error("its record is empty, or the file is not a State Plane table");
  }
}

const knownRecords = new Map<string, number>();

/**
 * The tables hold no zone numbers: only GCTP knows which record is whose. So we give it a table in
 * which each record's false easting is its own position, and project the origin.
 */
function recordOf(zone: number, spheroid: number): number {
  const key = `${spheroid} ${zone}`;
  const known = knownRecords.get(key);
  if (known !== undefined) return known;
  const folder = mkdtempSync(join(tmpdir(), "state-plane-"));
  try {
    const file = join(folder, "positions");
    writeFileSync(file, tableOfPositions());
    const params = new Float64Array(15);
    const { x } = aside(() => forInit(SPCS, zone, params, spheroid, file, file))(0, 0);
    knownRecords.set(key, Math.round(x));
    return Math.round(x);
  } catch (cause) {
    if ((cause as { status?: number }).status !== 21) throw cause;
    const datum = spheroid === 0 ? "NAD27" : "NAD83";
    throw new RangeError(`${datum} has no State Plane zone ${zone}`, { cause });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function tableOfPositions(): DataView {
  const table = new DataView(new ArrayBuffer(RECORDS * RECORD_BYTES));
  const little = endianness() === "LE";
  const eccentricitySquared = 1 - (WGS_84.semiMinor / WGS_84.semiMajor) ** 2;
  for (let position = 0; position < RECORDS; position++) {
    const start = position * RECORD_BYTES;
    table.setInt32(start + KIND_AT, 1, little);
    [WGS_84.semiMajor, eccentricitySquared, 0, 1, 0, 0, 0, position].forEach((value, index) =>
      table.setFloat64(start + VALUES_AT + 8 * index, value, little),
    );
  }
  return table;
}
