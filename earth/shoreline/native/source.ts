import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { ShorelineError } from "../errors.js";

/** Random access to a native file, whether or not it is gzipped. */
export interface ByteSource {
  /** The file as errors name it. */
  readonly label: string;
  readonly size: number;
  /** The view is valid until the next read. */
  read(offset: number, length: number): DataView;
}

const WINDOW = 1 << 16;
/** Ten times the largest GSHHG file, so that some other archive cannot exhaust memory. */
const MAX_UNZIPPED = 1 << 30;

export function withSource<T>(file: string, use: (source: ByteSource) => T): T {
  const fd = openSync(file, "r");
  try {
    const stats = fstatSync(fd);
    if (!stats.isFile()) throw new ShorelineError("GSHHG_INVALID", `${file} is not a file`);
    const magic = Buffer.alloc(2);
    readSync(fd, magic, 0, 2, 0);
    const gzipped = magic[0] === 0x1f && magic[1] === 0x8b;
    return use(gzipped ? unzipped(file, readFileSync(fd)) : windowed(file, fd, stats.size));
  } finally {
    closeSync(fd);
  }
}

function unzipped(file: string, packed: Buffer): ByteSource {
  let bytes: Buffer;
  try {
    bytes = gunzipSync(packed, { maxOutputLength: MAX_UNZIPPED });
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code !== "Z_BUF_ERROR") {
      const text = `${file}: the gzip stream that starts at byte 0 cannot be unpacked (${message})`;
      throw new ShorelineError("GSHHG_INVALID", text, 0, { cause });
    }
    const text = `${file} is truncated: its gzip stream stops at byte ${packed.length}`;
    throw new ShorelineError("GSHHG_TRUNCATED", text, packed.length, { cause });
  }
  return {
    label: `${file} (unzipped)`,
    size: bytes.length,
    read: (offset, length) => new DataView(bytes.buffer, bytes.byteOffset + offset, length),
  };
}

/** Most records are tiny, so one system call serves many of them. */
function windowed(file: string, fd: number, size: number): ByteSource {
  let bytes = new Uint8Array(WINDOW);
  let start = 0;
  let end = 0;
  return {
    label: file,
    size,
    read(offset, length) {
      if (offset < start || offset + length > end) {
        if (length > bytes.length) bytes = new Uint8Array(length);
        start = offset;
        end = offset + readSync(fd, bytes, 0, Math.max(length, WINDOW), offset);
        if (offset + length > end) {
          throw new ShorelineError("GSHHG_TRUNCATED", `${file} is truncated at byte ${end}`, end);
        }
      }
      return new DataView(bytes.buffer, offset - start, length);
    },
  };
}
