import { bytesAt } from "../values/codec.js";
import type { Layout } from "../records/layout.js";
import type { NativeFunction } from "../calls/native-function.js";
import { withLock } from "../threads/lock.js";
import { addressOf, allocate } from "./memory.js";
import { bool } from "../values/scalars.js";

/** How a call hands over its buffers. */
export interface BufferOptions {
  /** Gives views of C's memory rather than copies. Dispose of each when you are done with it. */
  readonly zeroCopy?: boolean;
}

/** Memory that is freed when its last holder lets go. */
export interface Shared {
  /** Adds a holder, and how to make it let go. */
  retain(end: () => void): void;
  release(): void;
}

let lender: Shared | undefined;

/** The memory that buffers being read may keep a view of, if the caller asked for no copy. */
export function currentLender(): Shared | undefined {
  return lender;
}

/** A record that C fills in with pointers to memory that we must free. */
export class Owned<T extends object> implements Shared {
  /** Where C writes the record. */
  readonly address: bigint;
  readonly #view: DataView;
  #holders = 1;
  readonly #ends: (() => void)[] = [];

  constructor(
    private readonly layout: Layout<T>,
    private readonly free: NativeFunction,
  ) {
    this.#view = allocate(layout.size, Math.max(layout.align, 16));
    this.address = addressOf(this.#view);
  }

  /** Takes over a record that C returned by value. */
  fill(returned: unknown): void {
    bytesAt(this.#view, 0, this.layout.size).set(this.layout.bytesOfNative(returned));
  }

  /** The record's value, once C has filled it in. */
  read(options?: BufferOptions): T {
    const zeroCopy = bool.check(options?.zeroCopy ?? false, "options.zeroCopy");
    lender = zeroCopy ? (this as Shared) : undefined;
    try {
      return this.layout.read(this.#view, 0);
    } catch (error) {
      // The caller will never see the buffers that were already made.
      this.#ends.forEach((end) => end());
      throw error;
    } finally {
      lender = undefined;
      // These refer to the views, which the garbage collector must be free to take.
      this.#ends.length = 0;
    }
  }

  retain(end: () => void): void {
    this.#ends.push(end);
    this.#holders++;
  }

  release(): void {
    if (--this.#holders === 0) withLock(() => this.free.call(this.address));
  }
}
