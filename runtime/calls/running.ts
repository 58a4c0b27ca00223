// What the calls that are under way are using, and what must wait until they have returned.
import { calls } from "./scope.js";

let collector: unknown[] | undefined;

/** Runs `write`, adding to `lent` the memory whose addresses it stores. */
export function collectLent<T>(lent: unknown[], write: () => T): T {
  const outer = collector;
  collector = lent;
  try {
    return write();
  } finally {
    collector = outer;
  }
}

/** Keeps memory whose address is being stored, for as long as whatever it is stored in. */
export function lend<T>(memory: T): T {
  if (collector) collector.push(memory);
  else if (calls.active) calls.active.keep(memory);
  else afterCalls(() => memory);
  return memory;
}

/** Whether a call that is waiting for a callback has been given this. */
export function isInUse(thing: unknown): boolean {
  for (let call = calls.waiting; call; call = call.outer)
    if (call.caller?.keeps(thing)) return true;
  return false;
}

/** Runs `cleanup` once every C call that is under way has returned. */
export function afterCalls(cleanup: () => void): void {
  let outermost = calls.active;
  for (let call = calls.waiting; call; call = call.outer) outermost = call.caller;
  if (outermost) outermost.defer(cleanup);
  else queueMicrotask(cleanup);
}

/** The present, for {@link whenUnused}. */
export function now(): number {
  return calls.callbacks;
}

/** Runs `free` at once, unless a callback is running and its caller may hold what was made at `born`. */
export function whenUnused(born: number, free: () => void): void {
  const innermost = calls.waiting;
  if (!innermost || born >= innermost.serial) free();
  else afterCalls(free);
}
