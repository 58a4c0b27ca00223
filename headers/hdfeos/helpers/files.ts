import { closeSync, openSync, readSync } from "node:fs";
import { Handle, NativeError } from "misr-bindgen/codegenv1";

const HDF4_MAGIC = 0x0e031301;
const LONGEST_PATH = 440;

/** Files, datasets and dimensions all have attributes, and C takes the id of any. */
export function idOf(owner: unknown, name: string): number {
  if (owner instanceof Handle) return owner.value as number;
  if (typeof owner === "number") return owner;
  throw new TypeError(`${name} must be an SdFile, a Dataset or a dimension's id`);
}

export function checkHdf4(path: string, name: string): void {
  if (Buffer.byteLength(path) > LONGEST_PATH) {
    throw new RangeError(
      `${name} must be at most ${LONGEST_PATH} bytes: HDF-EOS overruns its error message on a longer path`,
    );
  }
  const start = Buffer.alloc(4);
  const file = openSync(path, "r");
  try {
    readSync(file, start);
  } finally {
    closeSync(file);
  }
  if (start.readUInt32BE() === HDF4_MAGIC) return;
  throw new NativeError(`${path} is not an HDF4 file`, {
    code: "NO_HANDLE",
    status: -1,
    function: "GDopen",
  });
}
