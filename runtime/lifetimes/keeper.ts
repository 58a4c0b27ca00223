import { collectLent } from "../calls/running.js";
import type { Scope } from "../calls/scope.js";

/** Memory and callbacks that C goes on using after the call that gave them. */
export class Keeper {
  readonly #kept = new Set<unknown>();
  readonly #cleanups: (() => void)[] = [];

  /** Keeps what `make` gives, and all that this points to, from the garbage collector. */
  keep<T>(make: () => T): T {
    const lent: unknown[] = [];
    const value = collectLent(lent, make);
    // Asking for the buffer moves a small array off the heap, where it would not stay put.
    if (ArrayBuffer.isView(value)) void value.buffer;
    for (const memory of [value, ...lent]) this.#kept.add(memory);
    return value;
  }

  /** Runs `cleanup` once C has no more use for what is kept. */
  defer(cleanup: () => void): void {
    this.#cleanups.push(cleanup);
  }

  /** Hands everything to another keeper. */
  passTo(other: Keeper): void {
    this.#kept.forEach((memory) => other.#kept.add(memory));
    other.#cleanups.push(...this.#cleanups.splice(0));
    this.#kept.clear();
  }

  /** Lets everything go. */
  release(): void {
    this.#kept.clear();
    for (const cleanup of this.#cleanups.splice(0)) cleanup();
  }
}

/** A keeper for a handle that the call has yet to open. What is not passed on ends with the call. */
export function keeper(scope: Scope): Keeper {
  const made = new Keeper();
  scope.defer(() => made.release());
  return made;
}
