// Holds more bytes than should be in memory: what was used longest ago waits in a temporary file.
import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

interface Slot {
  readonly position: number;
  readonly length: number;
}

const forgotten = new FinalizationRegistry<number>(closeSync);

/** A map of byte arrays. One that `get` gives may be changed in place, until the next call. */
export class Spill {
  /** In the order of their last use. */
  readonly #held = new Map<number, Uint8Array>();
  readonly #slots = new Map<number, Slot>();
  #bytes = 0;
  #end = 0;
  #fd?: number;
  /** The last array that went to the file. Reusing it leaves the collector nothing to do. */
  #spare?: Uint8Array;

  constructor(readonly budget: number) {}

  /** In rising order. */
  keys(): number[] {
    return [...new Set([...this.#held.keys(), ...this.#slots.keys()])].sort((a, b) => a - b);
  }

  get(key: number): Uint8Array | undefined {
    const held = this.#held.get(key);
    if (held) {
      this.#held.delete(key);
      this.#held.set(key, held);
      return held;
    }
    const slot = this.#slots.get(key);
    if (!slot) return undefined;
    const bytes = this.#allocate(slot.length);
    this.#transfer(readSync, bytes, slot.position);
    return this.add(key, bytes);
  }

  /** The key's array, which starts as `length` zeros. */
  ensure(key: number, length: number): Uint8Array {
    return this.get(key) ?? this.add(key, this.#allocate(length).fill(0));
  }

  /** Takes over an array, under a key that has none. */
  add(key: number, bytes: Uint8Array): Uint8Array {
    this.#bytes += bytes.length;
    for (const [oldest, evicted] of this.#held) {
      if (this.#bytes <= this.budget) break;
      const slot = this.#slots.get(oldest) ?? { position: this.#end, length: evicted.length };
      this.#transfer(writeSync, evicted, slot.position);
      this.#slots.set(oldest, slot);
      this.#end = Math.max(this.#end, slot.position + slot.length);
      this.#held.delete(oldest);
      this.#bytes -= evicted.length;
      this.#spare = evicted;
    }
    this.#held.set(key, bytes);
    return bytes;
  }

  *values(): Generator<Uint8Array> {
    for (const key of this.keys()) yield this.get(key)!;
  }

  /** Forgets everything, and frees the file. */
  clear(): void {
    if (this.#fd !== undefined) closeSync(this.#fd);
    forgotten.unregister(this);
    this.#held.clear();
    this.#slots.clear();
    [this.#bytes, this.#end, this.#fd] = [0, 0, undefined];
  }

  #allocate(length: number): Uint8Array {
    const spare = this.#spare;
    this.#spare = undefined;
    return spare?.length === length ? spare : new Uint8Array(length);
  }

  #transfer(
    move: (fd: number, bytes: Uint8Array, at: number, count: number, position: number) => number,
    bytes: Uint8Array,
    position: number,
  ): void {
    try {
      const fd = (this.#fd ??= this.#open());
      for (let at = 0; at < bytes.length;) {
        const count = move(fd, bytes, at, bytes.length - at, position + at);
        if (count === 0) throw new Error("it was cut short");
        at += count;
      }
    } catch (cause) {
      const reason = (cause as Error).message.split(",")[0];
      const advice = "set TMPDIR to a folder with room";
      throw new Error(`Cannot use a temporary file in ${tmpdir()} (${reason}); ${advice}`, {
        cause,
      });
    }
  }

  /** The file loses its name at once, so nothing is left however the process ends. */
  #open(): number {
    const file = join(tmpdir(), `misr-earth-${randomUUID()}`);
    const fd = openSync(file, "wx+", 0o600);
    unlinkSync(file);
    forgotten.register(this, fd, this);
    return fd;
  }
}
