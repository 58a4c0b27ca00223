import type { Handle } from "misr-bindgen/runtime";
import { failed } from "./results.js";

/** Values in this machine's byte order. */
export type Bytes = Uint8Array;

type Closable = Pick<Handle<number>, "value" | "dispose" | "disposed">;

const attached = new WeakMap<object, Set<Closable>>();
/** How much a read gives depends on the columns that an earlier call chose. */
const chosen = new WeakMap<object, string>();

/** Tables can be attached only between two further calls, which this makes as the file opens and closes. */
export function openTables<F extends Closable>(
  open: (path: string) => F,
  path: string,
  start: (id: number) => void,
  finish: (id: number) => void,
): F {
  const file = open(path);
  const [tables, close] = [new Set<Closable>(), file.dispose.bind(file)];
  try {
    start(file.value);
  } catch (error) {
    close();
    throw error;
  }
  const dispose = (): void => {
    if (file.disposed) return;
    try {
      for (const table of tables) table.dispose();
      finish(file.value);
    } finally {
      close();
    }
  };
  attached.set(file, tables);
  return Object.defineProperty(file, "dispose", { value: dispose });
}

export function attachTied<F extends object, T extends Closable>(
  attach: (file: F, reference: number, mode: string) => T,
  file: F,
  reference: number,
  mode: string,
): T {
  const table = attach(file, reference, mode);
  attached.get(file)?.add(table);
  return table;
}

export function selectRemembering<T extends object>(
  select: (table: T, names: string) => void,
  table: T,
  names: string,
): void {
  // A call that fails part way has still changed the choice.
  chosen.delete(table);
  select(table, names);
  chosen.set(table, names);
}

export function recordBytes<T extends object>(
  table: T,
  count: number,
  sizeOf: (table: T, names: string) => number,
): number {
  const names = chosen.get(table);
  if (names === undefined) throw new TypeError("Call selectColumns before readRecords");
  if (count < 1) throw new RangeError(`count must be 1 or more, not ${count}`);
  return count * sizeOf(table, names);
}

export function records<A extends readonly [table: object, count: number, ...unknown[]]>(
  read: (...args: A) => { result: number; records: Uint8Array },
  args: A,
): Bytes {
  const answer = read(...args);
  if (answer.result === args[1]) return answer.records;
  throw failed("VSread", `the table does not have ${args[1]} more records, or is damaged`);
}

/** HDF4 does not check a column's index. */
export function checkColumn<T>(table: T, index: number, count: (table: T) => number): void {
  const columns = count(table);
  if (index >= columns)
    throw new RangeError(`index must be below the table's ${columns} columns, not ${index}`);
}
