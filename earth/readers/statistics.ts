import { allocate } from "./arrays.js";
import type { Layer, Source } from "./backend.js";
import { holding } from "./layers.js";
import type { NumberArray, PixelWindow, ProgressOptions, Statistics } from "./types.js";

interface Moments {
  readonly count: number;
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  /** The sum of squared distances from the mean. */
  readonly spread: number;
}

/** Two passes, since a sum of squares loses small spreads about a large mean. */
function momentsOf(values: NumberArray): Moments {
  let [count, sum, min, max, spread] = [0, 0, Infinity, -Infinity, 0];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    count++;
    sum += value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  const mean = sum / count;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isNaN(values[i])) spread += (values[i] - mean) ** 2;
  }
  return { count, min, max, mean, spread };
}

function merge(a: Moments, b: Moments): Moments {
  if (b.count === 0) return a;
  if (a.count === 0) return b;
  const count = a.count + b.count;
  const step = b.mean - a.mean;
  return {
    count,
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
    mean: (a.mean * a.count + b.mean * b.count) / count,
    spread: a.spread + b.spread + (step * step * a.count * b.count) / count,
  };
}

/** Goes part by part, so a whole orbit needs no more memory than a block. */
export function statisticsOf(
  source: Source,
  physical: Layer,
  window: PixelWindow,
  { onProgress }: ProgressOptions,
): Omit<Statistics, "units"> {
  const parts = source.parts(window);
  let total: Moments = { count: 0, min: NaN, max: NaN, mean: NaN, spread: NaN };
  const largest = parts.reduce((most, { rows, columns }) => Math.max(most, rows * columns), 0);
  const scratch = allocate(physical.datatype, largest);
  holding(source, () =>
    parts.forEach((part, index) => {
      const into = scratch.subarray(0, part.rows * part.columns);
      total = merge(total, momentsOf(physical.read(part, { into })));
      onProgress?.({ done: index + 1, total: parts.length });
    }),
  );
  const { count, min, max, mean, spread } = total;
  const missing = window.rows * window.columns - count;
  return { count, missing, min, max, mean, standardDeviation: Math.sqrt(spread / count) };
}
