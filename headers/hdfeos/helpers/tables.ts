// How much a read of a table gives depends on an earlier call, so that call is remembered.
import { failed } from "./results.js";

/** Values in this machine's byte order. */
export type Bytes = Uint8Array;

const chosen = new WeakMap<object, string>();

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
