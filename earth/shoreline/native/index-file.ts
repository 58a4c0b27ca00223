import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { writeAtomically } from "../../support/write.js";
import { detectLayout } from "./header.js";
import { reachOf, scan, type Reach } from "./record.js";
import { withSource } from "./source.js";

// Big-endian: magic, format, the data file's stamp, the entries, and a SHA-256 of all that.
const MAGIC = "GSHHGIDX";
const FORMAT = 1;
const STAMP_AT = 12;
const ENTRIES_AT = 36;
/** A 48-bit offset, then west, east, south and north in microdegrees. */
const ENTRY_BYTES = 22;
const HASH_BYTES = 32;

/** Whether an index can be used: `"stale"` means that the data file has changed since. */
export type GshhsIndexStatus = "current" | "missing" | "stale" | "damaged" | "other-format";

/** Where the index of a native file is. */
export interface GshhsIndexOptions {
  /** Default: the data file's name with `.index` added. */
  readonly indexFile?: string;
}

export const indexPath = (file: string, options: GshhsIndexOptions): string =>
  options.indexFile ?? `${file}.index`;

const sha256 = (bytes: Buffer): Buffer => createHash("sha256").update(bytes).digest();

/** Includes the change time, which tools that preserve the modification time cannot set. */
function stampOf(file: string): Buffer {
  const { size, mtimeNs, ctimeNs } = statSync(file, { bigint: true });
  const stamp = Buffer.alloc(ENTRIES_AT - STAMP_AT);
  [size, mtimeNs, ctimeNs].forEach((value, i) => stamp.writeBigInt64BE(value, 8 * i));
  return stamp;
}

/** Writes the index that lets `readGshhs` go straight to an area. Returns the index's path. */
export function createGshhsIndex(file: string, options: GshhsIndexOptions = {}): string {
  const path = indexPath(file, options);
  const head = Buffer.alloc(ENTRIES_AT);
  head.write(MAGIC);
  head.writeUInt32BE(FORMAT, MAGIC.length);
  stampOf(file).copy(head, STAMP_AT);
  const existing = readIfPresent(path);
  if (existing && !MAGIC.startsWith(existing.toString("latin1", 0, MAGIC.length))) {
    throw new Error(`${path} exists and is not a GSHHG index; remove it or give another indexFile`);
  }
  const entries = withSource(file, (source) =>
    Array.from(scan(source, detectLayout(source)), ([record, offset]) => {
      const entry = Buffer.alloc(ENTRY_BYTES);
      entry.writeUIntBE(offset, 0, 6);
      reachOf(record).forEach((limit, i) => entry.writeInt32BE(Math.round(limit * 1e6), 6 + 4 * i));
      return entry;
    }),
  );
  const body = Buffer.concat([head, ...entries]);
  writeAtomically(path, Buffer.concat([body, sha256(body)]));
  return path;
}

/** Says whether `readGshhs` would use the file's index. */
export function gshhsIndexStatus(file: string, options: GshhsIndexOptions = {}): GshhsIndexStatus {
  const index = loadIndex(file, options);
  return typeof index === "string" ? index : "current";
}

/** The offsets of the wanted records, or why the index cannot give them. */
export function lookUp(
  file: string,
  options: GshhsIndexOptions,
  wanted: (reach: Reach) => boolean,
): number[] | GshhsIndexStatus {
  const entries = loadIndex(file, options);
  if (typeof entries === "string") return entries;
  const offsets: number[] = [];
  for (let at = 0; at < entries.length; at += ENTRY_BYTES) {
    const limit = (i: number): number => entries.readInt32BE(at + 6 + 4 * i) / 1e6;
    if (wanted([limit(0), limit(1), limit(2), limit(3)])) offsets.push(entries.readUIntBE(at, 6));
  }
  return offsets;
}

function loadIndex(file: string, options: GshhsIndexOptions): Buffer | GshhsIndexStatus {
  const bytes = readIfPresent(indexPath(file, options));
  if (!bytes) return "missing";
  if (bytes.length < ENTRIES_AT + HASH_BYTES) return "damaged";
  const ours = bytes.toString("latin1", 0, MAGIC.length) === MAGIC;
  if (!ours || bytes.readUInt32BE(MAGIC.length) !== FORMAT) return "other-format";
  const body = bytes.subarray(0, -HASH_BYTES);
  if (!sha256(body).equals(bytes.subarray(-HASH_BYTES))) return "damaged";
  if (!stampOf(file).equals(bytes.subarray(STAMP_AT, ENTRIES_AT))) return "stale";
  return body.subarray(ENTRIES_AT);
}

function readIfPresent(path: string): Buffer | undefined {
  return statSync(path, { throwIfNoEntry: false }) && readFileSync(path);
}
