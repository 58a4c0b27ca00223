// The library trusts the header of a classic file (CDF-1, 2 and 5): it reads zeros for data that
// is cut off, and copies a name of any length into its caller's 257 bytes. So we read it first.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";

const MAX_NAME = 256;
/** By type, from NC_BYTE (1) to NC_UINT64 (11). */
const TYPE_BYTES = [1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8];

const padded = (bytes: number): number => Math.ceil(bytes / 4) * 4;

class Header {
  #position = 4;
  readonly #bytes = Buffer.alloc(8);

  constructor(
    readonly path: string,
    readonly fd: number,
    readonly size: number,
    readonly version: number,
  ) {}

  refuse(code: string, cause: string): never {
    throw Object.assign(new Error(`${this.path} is ${cause}`), { code, path: this.path });
  }

  number(width: number): number {
    const got =
      this.#position < this.size && readSync(this.fd, this.#bytes, 0, width, this.#position);
    if (got !== width) this.refuse("NC_ETRUNC", "truncated: it ends inside its header");
    this.#position += width;
    return width === 4 ? this.#bytes.readUInt32BE() : Number(this.#bytes.readBigUInt64BE());
  }

  count(): number {
    return this.number(this.version === 5 ? 8 : 4);
  }

  repeat<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let left = this.count(); left > 0; left--) items.push(read());
    return items;
  }

  /** A tag, then entries that each begin with a name. */
  list<T>(read: () => T): T[] {
    this.number(4);
    return this.repeat(() => {
      const length = this.count();
      if (length === 0 || length > MAX_NAME) {
        this.refuse("NC_EMAXNAME", `damaged: it holds a name of ${length} bytes`);
      }
      this.#position += padded(length);
      return read();
    });
  }

  typeBytes(): number {
    return (
      TYPE_BYTES[this.number(4) - 1] ??
      this.refuse("NC_EBADTYPE", "damaged: it names an unknown type")
    );
  }

  skipAttributes(): void {
    this.list(() => {
      const bytes = this.typeBytes() * this.count();
      this.#position += padded(bytes);
    });
  }
}

/** Where the last byte of data must be. */
function endOfData(header: Header): number {
  const records = header.count();
  const lengths = header.list(() => header.count());
  header.skipAttributes();
  const variables = header.list(() => {
    const shape = header.repeat(
      () =>
        lengths[header.count()] ??
        header.refuse("NC_EBADDIM", "damaged: it names an unknown dimension"),
    );
    header.skipAttributes();
    const bytes = shape.reduce((total, length) => total * (length || 1), header.typeBytes());
    header.count();
    return { bytes, isRecord: shape[0] === 0, begin: header.number(header.version === 1 ? 4 : 8) };
  });

  const inRecord = variables.filter((variable) => variable.isRecord).map(({ bytes }) => bytes);
  // A record's variables are padded, unless there is only one.
  const recordBytes =
    inRecord.length === 1 ? inRecord[0] : inRecord.reduce((sum, bytes) => sum + padded(bytes), 0);
  return variables.reduce((end, { begin, bytes, isRecord }) => {
    if (!isRecord) return Math.max(end, begin + bytes);
    return records === 0 ? end : Math.max(end, begin + (records - 1) * recordBytes + bytes);
  }, 0);
}

/** Throws if a classic netCDF file is cut short, or its header unsound. Other files pass. */
export const checkClassicFile: (path: string, name: string) => void = (path) => {
  const fd = openSync(path, "r");
  try {
    const magic = Buffer.alloc(4);
    readSync(fd, magic, 0, 4, 0);
    if (magic.toString("latin1", 0, 3) !== "CDF" || ![1, 2, 5].includes(magic[3])) return;
    const header = new Header(path, fd, fstatSync(fd).size, magic[3]);
    const end = endOfData(header);
    if (end > header.size) {
      header.refuse(
        "NC_ETRUNC",
        `truncated: it has ${header.size} bytes of the ${end} that it needs`,
      );
    }
  } finally {
    closeSync(fd);
  }
};
