import { inNewFrame } from "./frame.js";
import { lock, unlock } from "../threads/lock.js";

let active: Scope | undefined;

function discard(output: Partial<Disposable>): void {
  try {
    output[Symbol.dispose]?.();
  } catch {
    // The error that ended the call is the one to report.
  }
}

/** What one call must clean up, however it ends. */
export class Scope {
  readonly #outer = active;
  readonly #locked: boolean;
  readonly #cleanups: (() => void)[] = [];
  readonly #kept: unknown[] = [];
  readonly #errors: unknown[] = [];
  #held: Partial<Disposable>[] | undefined;
  #given = false;

  constructor(locked: boolean) {
    this.#locked = locked;
  }

  /** Whether a callback has thrown during this call. */
  get failed(): boolean {
    return this.#errors.length > 0;
  }

  /** Holds an error until C has returned and its memory is freed. */
  fail(error: unknown): void {
    this.#errors.push(error);
  }

  /** Runs `cleanup` when the call ends. */
  defer(cleanup: () => void): void {
    this.#cleanups.push(cleanup);
  }

  /** Keeps a value, whose memory C is using, from the garbage collector. */
  keep<T>(value: T): T {
    this.#kept.push(value);
    return value;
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
    for (const cleanup of this.#cleanups.reverse()) {
      try {
        cleanup();
      } catch (error) {
        this.fail(error);
      }
    }
    if (this.failed || !this.#given) this.#held?.forEach(discard);
    active = this.#outer;
    if (this.#locked) unlock();
    if (this.failed) throw this.#errors[0];
  }
}

/** Starts a call that has something to clean up. */
export function scope(): Scope {
  return (active = new Scope(false));
}

/** {@link scope}, holding the lock until it closes. */
export function lockedScope(): Scope {
  lock();
  return (active = new Scope(true));
}

/** Runs a callback for C, which gets `fallback` if it throws. The wrapper's caller gets the error. */
export function reenter(run: () => unknown, fallback: unknown): unknown {
  const caller = active;
  if (caller?.failed) return fallback;
  active = undefined;
  try {
    return inNewFrame(run);
  } catch (error) {
    // With nothing to clean up, koffi can carry the error to the caller.
    if (!caller) throw error;
    caller.fail(error);
    return fallback;
  } finally {
    active = caller;
  }
}
