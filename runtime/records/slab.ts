const SLAB_SIZE = 1 << 16;

const slab = { view: new DataView(new ArrayBuffer(0)), used: 0, size: 0 };

/** Zeroed bytes. They start and end at multiples of 8, as a record does when it is passed. */
export interface Room {
  readonly view: DataView;
  readonly at: number;
}

/** Making a buffer costs more than a call, so records that serve once share one. No byte serves twice. */
export function roomFor(size: number): Room {
  const padded = Math.ceil(size / 8) * 8;
  if (slab.used + padded > slab.size) {
    const capacity = padded > SLAB_SIZE / 4 ? padded : SLAB_SIZE;
    slab.view = new DataView(new ArrayBuffer(capacity));
    [slab.used, slab.size] = [0, capacity];
  }
  const at = slab.used;
  slab.used += padded;
  return { view: slab.view, at };
}
