// Reads GCTP's State Plane tables. C trusts them blindly, and answers nothing from a bad one.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { endianness, tmpdir } from "node:os";
import { join } from "node:path";
import { localFile, withLock } from "misr-bindgen/codegenv1";
import { checkSettings, isSphericalTransverse } from "./limits.js";
import { isConeFromPole } from "./origins.js";
import { BLANK } from "./settings.js";
import { bankOf, forget } from "./state.js";
import { HOM, LAMCC, POLYC, SPCS, type Settings, TM } from "./systems.js";

// A record is a name of 32 bytes, a 32-bit kind, nine doubles, and padding.
const RECORDS = 134;
const RECORD_BYTES = 432;
const KIND_AT = 32;
const VALUES_AT = 36;
const USED_BYTES = VALUES_AT + 9 * 8;
const KINDS = [undefined, TM, LAMCC, POLYC, HOM];
const LITTLE_HOST = endianness() === "LE";

export interface StatePlaneZone {
  readonly name: string;
  /** The code of the projection that the zone is drawn in. */
  readonly system: number;
  readonly settings: Settings;
  /** The file has this machine's byte order. */
  readonly native: boolean;
}

const knownPositions = new Map<string, number>();

/**
 * Which record is a zone's, or -1. The tables hold no zone numbers, and only GCTP knows their
 * order, so we bisect with tables whose later records are empty. `accepts` runs its set-up on one.
 */
export function findRecord(
  zone: number,
  spheroid: number,
  accepts: (file: string) => boolean,
): number {
  const key = `${spheroid} ${zone}`;
  if (!knownPositions.has(key))
    knownPositions.set(
      key,
      withLock(() => bisect(accepts)),
    );
  return knownPositions.get(key)!;
}

function bisect(accepts: (file: string) => boolean): number {
  const folder = mkdtempSync(join(tmpdir(), "gctp-"));
  const file = join(folder, "table");
  const isWithin = (count: number): boolean => {
    writeFileSync(file, tableOf(count));
    return accepts(file);
  };
  try {
    if (!isWithin(RECORDS)) return -1;
    let [low, high] = [0, RECORDS];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (isWithin(middle)) high = middle;
      else low = middle;
    }
    return low;
  } finally {
    forget(bankOf(SPCS, "for"));
    forget(bankOf(SPCS, "inv"));
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A table whose first records are all one Transverse Mercator. */
function tableOf(count: number): DataView {
  const table = new DataView(new ArrayBuffer(RECORDS * RECORD_BYTES));
  for (let start = 0; start < count * RECORD_BYTES; start += RECORD_BYTES) {
    table.setInt32(start + KIND_AT, 1, LITTLE_HOST);
    [6378137, 0.0067, 0, 1].forEach((value, index) =>
      table.setFloat64(start + VALUES_AT + 8 * index, value, LITTLE_HOST),
    );
  }
  return table;
}

/** The zone at a position in a table of either byte order, for spheroid 0 (NAD27) or 8 (NAD83). */
export function readRecord(file: string, position: number, spheroid: number): StatePlaneZone {
  localFile(file, "read", "the State Plane table");
  const start = position * RECORD_BYTES;
  const record = readFileSync(file).subarray(start, start + USED_BYTES);
  try {
    const zone = decode(record);
    checkSettings(zone.system, zone.settings);
    if (isSphericalTransverse(zone.system, zone.settings)) throw new Error("it gives a sphere");
    if (isConeFromPole(zone.system, zone.settings)) throw new Error("its origin is a pole");
    // The two tables have the same form, so only the axis shows that they were mixed up.
    if (Math.abs(zone.settings.major - 6378137) < 1 !== (spheroid === 8)) {
      throw new Error("it is for another datum");
    }
    return zone;
  } catch (cause) {
    const datum = spheroid === 8 ? "NAD83" : "NAD27";
    const message = `${file} is not a ${datum} State Plane table with this zone`;
    throw new RangeError(`${message}: ${(cause as Error).message}`, { cause });
  }
}

function decode(record: Buffer): StatePlaneZone {
  if (record.length < USED_BYTES) throw new Error("the file is too short");
  const view = new DataView(record.buffer, record.byteOffset, record.length);
  const little = view.getUint32(KIND_AT, true) < 256;
  const system = KINDS[view.getUint32(KIND_AT, little)];
  if (system === undefined) throw new Error("the zone's record is empty or of an unknown kind");
  const values = Array.from({ length: 9 }, (_, i) => view.getFloat64(VALUES_AT + 8 * i, little));
  if (!values.every(Number.isFinite)) throw new Error("the zone's record is damaged");

  const [major, eccentricitySquared] = values;
  const minor = major * Math.sqrt(1 - eccentricitySquared);
  const settings = { ...BLANK, major, minor, lon0: unpack(values[2]) };
  if (system === POLYC) {
    Object.assign(settings, { lat0: unpack(values[3]), x0: values[4], y0: values[5] });
  } else Object.assign(settings, { lat0: unpack(values[6]), x0: values[7], y0: values[8] });
  if (system === LAMCC)
    Object.assign(settings, { lat1: unpack(values[5]), lat2: unpack(values[4]) });
  if (system === TM || system === HOM) settings.scale = values[3];
  if (system === HOM) Object.assign(settings, { azimuth: unpack(values[5]), mode: 1 });

  const name = record.toString("latin1", 0, KIND_AT).replace(/[\s\0]+/g, " ");
  return { name: name.trim(), system, settings, native: little === LITTLE_HOST };
}

/** DDDMMSS.SS as radians. */
function unpack(packed: number): number {
  // A whole minute may be stored a hair below itself.
  const minutes = Math.floor(Math.abs(packed) / 100 + 1e-6);
  const seconds = Math.abs(packed) - minutes * 100;
  const degrees = Math.floor(minutes / 100) + (minutes % 100) / 60 + seconds / 3600;
  return (Math.sign(packed) * degrees * Math.PI) / 180;
}
