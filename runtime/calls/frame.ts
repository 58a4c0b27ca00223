import { addressOf, allocate } from "../memory/memory.js";

const FRAME_SIZE = 1 << 16;
const FRAME_ALIGN = 4096;

/** Scratch memory for the outputs of one call. */
export class Frame {
  /** The memory. */
  readonly view: DataView;
  readonly #words: Float64Array;
  readonly #base: bigint;
  readonly #addresses: (bigint | undefined)[] = new Array(64).fill(undefined);

  constructor(readonly size: number) {
    this.view = allocate(size, FRAME_ALIGN);
    this.#words = new Float64Array(this.view.buffer, this.view.byteOffset, size / 8);
    this.#base = addressOf(this.view);
  }

  /** The address of an offset, which is a multiple of 8. Making a bigint costs more than a call. */
  at(offset: number): bigint {
    return (this.#addresses[offset >> 3] ??= this.#base + BigInt(offset));
  }

  /** Zeroes the first `size` bytes. */
  clear(size: number): this {
    const words = this.#words;
    if (size > 128) words.fill(0, 0, size / 8);
    else for (let i = 0; i < size >> 3; i++) words[i] = 0;
    return this;
  }
}

// One frame for each depth of callbacks: C may be part-way through writing to the outer ones.
const state: { current: Frame | undefined } = { current: undefined };
const spare: (Frame | undefined)[] = [];

/** Zeroed scratch memory of a multiple of 8 bytes, good until the next call of a wrapper. */
export function frame(size: number): Frame {
  const { current } = state;
  if (current !== undefined && size <= current.size) return current.clear(size);
  return (state.current = new Frame(Math.max(size, FRAME_SIZE)));
}

/** Runs JavaScript from inside a C call, leaving that call's frame alone. */
export function inNewFrame<T>(run: () => T): T {
  const outer = state.current;
  state.current = spare.pop();
  try {
    return run();
  } finally {
    // This makes no call, so a stack overflow cannot cut it short.
    spare[spare.length] = state.current;
    state.current = outer;
  }
}
