// Marks each stretch of work in a C library, so that another thread can tell when one never ends.

/** Where in `steps` each number is. */
export const [DEPTH, COUNT, MEGABYTES] = [0, 1, 2];

/** How many steps are under way, how many have begun or ended, and the largest file's size. */
export const steps = new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT));

export function step<T>(work: () => T): T {
  steps[DEPTH]++;
  steps[COUNT]++;
  try {
    return work();
  } finally {
    steps[DEPTH]--;
    steps[COUNT]++;
  }
}

/** A step in a larger file may rightly take longer. */
export function noteSize(bytes: number): void {
  steps[MEGABYTES] = Math.max(steps[MEGABYTES], Math.floor(bytes / 1e6));
}
