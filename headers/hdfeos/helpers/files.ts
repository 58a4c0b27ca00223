// HDF4 reuses ids, so one that outlived its file would come to mean a part of another file.
import { closeSync, openSync, readSync } from "node:fs";
import { Handle, NativeError } from "misr-bindgen/runtime";

const HDF4_MAGIC = 0x0e031301;
const LONGEST_PATH = 440;

type Part = Pick<Handle, "dispose" | "disposed">;

const keys = new WeakMap<object, unknown>();
const cleanUps = new WeakMap<Part, Set<Part>>();

/** Has `file` dispose of `part` before itself, the latest part first. */
function tie(file: Part, part: Part): void {
  const parts = cleanUps.get(file) ?? new Set();
  for (const earlier of parts) if (earlier.disposed) parts.delete(earlier);
  parts.add(part);
  if (cleanUps.has(file)) return;
  cleanUps.set(file, parts);
  const close = file.dispose.bind(file);
  const dispose = (): void => {
    try {
      for (const each of [...parts].reverse()) each.dispose();
    } finally {
      parts.clear();
      close();
    }
  };
  Object.defineProperty(file, "dispose", { value: dispose });
}

export function openWithin<F extends Part, A extends unknown[], H extends Part>(
  open: (file: F, ...args: A) => H,
  file: F,
  ...args: A
): H {
  const part = open(file, ...args);
  tie(file, part);
  keys.set(part, args[0]);
  return part;
}

/** The name or index that a part was opened by. */
export const keyOf = (part: object): unknown => keys.get(part);

/** Tables can be read only between two further calls. */
export function openTables<H extends Handle<number>>(
  open: (path: string) => H,
  path: string,
  start: (id: number) => void,
  finish: (id: number) => void,
): H {
  const file = open(path);
  try {
    start(file.value);
  } catch (error) {
    file.dispose();
    throw error;
  }
  tie(file, { disposed: false, dispose: () => finish(file.value) });
  return file;
}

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
