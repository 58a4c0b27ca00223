// Tells a file's container from its bytes, and finds cut-off downloads before a C library meets them.
import { ReaderError } from "./errors.js";
import type { LocalFile } from "./local-file.js";

type BytesAt = (position: number, length: number) => Buffer;

const HDF4 = "\x0e\x03\x13\x01";
const HDF5 = "\x89HDF\r\n\x1a\n";
const HDF4_EMPTY_TAG = 1;
const HDF4_UNWRITTEN = 0xffffffff;

const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/^$/, "it is empty"],
  [
    /^\s*<(!doctype html|html)/i,
    "it is a web page, perhaps a login page saved in place of the download",
  ],
  [/^\s*<\?xml/, "it is XML, perhaps the metadata that comes beside a granule"],
  [/^version https:\/\/git-lfs/, "it is a Git LFS pointer; fetch its content"],
  // eslint-disable-next-line no-control-regex
  [/^(\x1f\x8b|BZh|\xfd7zXZ|PK\x03\x04)/, "it is compressed; unpack it first"],
  [/^(II\*|MM\0\*)/, "it is a TIFF image"],
  [/^GRIB/, "it is GRIB"],
];

/** HDF4 lists where each object is, in a chain of tables. */
function hdf4End(bytesAt: BytesAt): number {
  const seen = new Set<number>();
  let end = 0;
  for (let table = HDF4.length; table !== 0 && !seen.has(table);) {
    seen.add(table);
    const head = bytesAt(table, 6);
    if (head.length < 6) return Math.max(end, table + 6);
    const length = head.readUInt16BE() * 12;
    const entries = bytesAt(table + 6, length);
    end = Math.max(end, table + 6 + length);
    for (let at = 0; at + 12 <= entries.length; at += 12) {
      const [offset, size] = [entries.readUInt32BE(at + 4), entries.readUInt32BE(at + 8)];
      if (
        entries.readUInt16BE(at) === HDF4_EMPTY_TAG ||
        offset === HDF4_UNWRITTEN ||
        size === HDF4_UNWRITTEN
      )
        continue;
      end = Math.max(end, offset + size);
    }
    table = head.readUInt32BE(2);
  }
  return end;
}

/** HDF5's superblock records the file's size, as the third of its addresses. */
function hdf5End(bytesAt: BytesAt, start: number): number {
  const block = bytesAt(start, 52);
  if (block.length < 52) return start + 52;
  const version = block[8];
  if (block[version < 2 ? 13 : 9] !== 8) return 0;
  return Number(block.readBigUInt64LE(([24, 28][version] ?? 12) + 16));
}

export function sniff(file: LocalFile): "hdf4" | "netcdf" {
  const checkEnd = (end: number): void => {
    if (end <= file.bytes) return;
    throw new ReaderError(
      "TRUNCATED",
      `${file.path} is truncated: it has ${file.bytes} bytes, and needs at least ${end}`,
    );
  };
  return file.peek((bytesAt) => {
    const start = bytesAt(0, 64).toString("latin1");
    if (start.startsWith(HDF4)) {
      checkEnd(hdf4End(bytesAt));
      return "hdf4";
    }
    // The netCDF binding checks the length of classic files itself.
    if (["\x01", "\x02", "\x05"].some((version) => start.startsWith(`CDF${version}`)))
      return "netcdf";
    for (let at = 0; at < file.bytes; at = Math.max(512, at * 2)) {
      if (bytesAt(at, 8).toString("latin1") !== HDF5) continue;
      checkEnd(hdf5End(bytesAt, at));
      return "netcdf";
    }
    const what = FOREIGN.find(([pattern]) => pattern.test(start))?.[1];
    throw new ReaderError(
      "UNKNOWN_FORMAT",
      `${file.path} is neither HDF-EOS nor netCDF${what ? `: ${what}` : ""}`,
    );
  });
}
