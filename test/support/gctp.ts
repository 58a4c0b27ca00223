import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { endianness } from "node:os";
import { join } from "node:path";
import { fixture, outsideData, tempDir } from "./paths.js";

export const DEGREE = Math.PI / 180;

/** Answers from Debian's libgctp, called from C, and from PROJ. */
export const references = JSON.parse(
  readFileSync(fixture("gctp", "reference.json"), "utf8"),
).projections;

export const reference = (name) => references.find((entry) => entry.name === name);

/** 15 parameters, from those that are not 0. */
export const params = (given = {}) => Array.from({ length: 15 }, (_, index) => given[index] ?? 0);

const tables = [outsideData("gctp", "stateplane"), "/usr/share/gctp"].find(existsSync) ?? "";
export const realTables = { nad27: join(tables, "nad27sp"), nad83: join(tables, "nad83sp") };

/** Skips a State Plane test, saying why, where GCTP's own tables are not to be had. */
export function needTables(context, entry = { code: 2 }) {
  context.skip(
    entry.code === 2 && !existsSync(realTables.nad83),
    "needs GCTP's State Plane tables",
  );
}

export const gap = (point, [x, y]) => Math.hypot(point.x - x, point.y - y);

const GRS_80 = [6378137, 0.00669438002290079];
/** Arizona Central (202) and California 6 (406), by their position in a table. */
const ZONES = {
  5: ["ARIZONA CENTRAL", 1, ...GRS_80, -1115500, 0.9999, 0, 0, 310000, 213360, 0],
  14: ["CALIFORNIA 6", 2, ...GRS_80, -1161500, 1, 335300, 324700, 321000, 2000000, 500000],
};

/** Writes a synthetic NAD83 table that has two zones. */
export function writeTable({ swapped = false, records = 134 } = {}) {
  const little = (endianness() === "LE") !== swapped;
  const bytes = Buffer.alloc(134 * 432);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  for (const [position, [name, kind, ...values]] of Object.entries(ZONES)) {
    bytes.write(name, position * 432);
    view.setInt32(position * 432 + 32, kind, little);
    values.forEach((value, index) =>
      view.setFloat64(position * 432 + 36 + 8 * index, value, little),
    );
  }
  const file = join(tempDir(), "nad83sp");
  writeFileSync(file, bytes.subarray(0, records * 432));
  return file;
}

/** What a call throws. */
export function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error(`${call} did not throw`);
}
