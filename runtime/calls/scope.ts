import { inNewFrame } from "./frame.js";
import { lock, lockDepth, unlock } from "../threads/lock.js";

/** A C call that is waiting for a callback to return. One with nothing to clean up has no scope. */
interface Waiting {
  readonly caller: Scope | undefined;
  readonly serial: number;
  /** The call whose callback made this one. */
  readonly outer: Waiting | undefined;
}

/** The call that is being made, the innermost that is waiting, and how many callbacks have run. */
export const calls = {
  active: undefined as Scope | undefined,
  waiting: undefined as Waiting | undefined,
  callbacks: 0,
  /** How many times scopes have taken the lock and not given it back. */
  locks: 0,
};

/** Gives back the lock for every scope above a level. One that overflowed the stack could not close. */
function unlockDownTo(locks: number): void {
  for (; calls.locks > locks; calls.locks--) unlock();
}

function discard(output: Partial<Disposable>): void {
  try {
    output[Symbol.dispose]?.();
  } catch {
    // The error that ended the call is the one to report.
  }
}

/** What one call must clean up, however it ends. */
export class Scope {
  readonly #outer = calls.active;
  readonly #outerLocks = calls.locks;
  #cleanups: (() => void)[] | undefined;
  #kept: unknown[] | undefined;
  #errors: unknown[] | undefined;
  #held: Partial<Disposable>[] | undefined;
  #given = false;

  constructor(locked: boolean) {
    if (!locked) return;
    // Nothing that could overflow the stack comes after this.
    lock();
    calls.locks++;
  }

  /** Whether a callback has thrown during this call. */
  get failed(): boolean {
    return this.#errors !== undefined;
  }

  /** Holds an error until C has returned and its memory is freed. */
  fail(error: unknown): void {
    (this.#errors ??= []).push(error);
  }

  /** Runs `cleanup` when the call ends. */
  defer(cleanup: () => void): void {
    (this.#cleanups ??= []).push(cleanup);
  }

  /** Keeps a value, whose memory C is using, from the garbage collector. */
  keep<T>(value: T): T {
    if (this.#kept) this.#kept.push(value);
    else this.#kept = [value];
    return value;
  }

  /** Whether {@link keep} has been given this. */
  keeps(value: unknown): boolean {
    return this.#kept?.includes(value) ?? false;
  }

  /** Disposes of an output when the call ends, unless the caller gets it. */
  hold<T extends object>(output: T): T {
    (this.#held ??= []).push(output);
    return output;
  }

  /** Says that all the outputs have been made. */
  give<T>(outputs: T): T {
    this.#given = true;
    return outputs;
  }

  /** Cleans up, and throws what a callback threw. */
  close(): void {
    try {
      if (this.#cleanups) this.#cleanUp(this.#cleanups);
      if (this.#held && (this.failed || !this.#given)) {
        this.#held.forEach(discard);
        if (this.#cleanups) this.#cleanUp(this.#cleanups);
      }
    } finally {
      calls.active = this.#outer;
      unlockDownTo(this.#outerLocks);
    }
    if (this.#errors) throw this.#errors[0];
  }

  /** Runs the last first. One may add another. */
  #cleanUp(cleanups: (() => void)[]): void {
    while (cleanups.length > 0) {
      try {
        cleanups.pop()!();
      } catch (error) {
        this.fail(error);
      }
    }
  }
}

/** Starts a call that has something to clean up. */
export function scope(): Scope {
  return (calls.active = new Scope(false));
}

/** {@link scope}, holding the lock until it closes. */
export function lockedScope(): Scope {
  return (calls.active = new Scope(true));
}

/** Runs a callback for C, which gets `fallback` if it throws. The wrapper's caller gets the error. */
export function reenter(run: () => unknown, fallback: unknown): unknown {
  const caller = calls.active;
  if (caller?.failed) return fallback;
  const outer = calls.waiting;
  const { locks } = calls;
  const held = lockDepth();
  calls.active = undefined;
  try {
    calls.waiting = { caller, serial: ++calls.callbacks, outer };
    return inNewFrame(run);
  } catch (error) {
    // A call further in may have had no stack left to unlock with.
    for (calls.locks = locks; lockDepth() > held;) unlock();
    // With nothing to clean up, koffi can carry the error to the caller.
    if (!caller) throw error;
    caller.fail(error);
    return fallback;
  } finally {
    calls.waiting = outer;
    calls.active = caller;
    if (calls.locks > locks) unlockDownTo(locks);
  }
}
