import { checkFinite, checkList } from "../support/checks.js";

/** Evenly spaced coordinates. */
export interface Axis {
  readonly first: number;
  readonly step: number;
  readonly length: number;
}

/** Without the jumps of a whole `period`, as from 179 to -180. Two values cannot show one. */
export function unwrapped(given: ArrayLike<number>, period: number | undefined): number[] {
  const values = Array.from(given);
  if (!period || values.length <= 2) return values;
  for (let i = 1; i < values.length; i++) {
    values[i] -= period * Math.round((values[i] - values[i - 1]) / period);
  }
  return values;
}

/**
 * After how many values an axis comes round to its first again, or 0 if it does not. That is fewer
 * than it has if it repeats its seam, as -180 to 180 does.
 */
export function cycleOf(given: ArrayLike<number>, period: number): number {
  const values = unwrapped(given, period);
  const { length } = values;
  const steps = [values[1] - values[0], values[length - 1] - values[length - 2]].map(Math.abs);
  const left = (value: number): number => period - Math.abs(value - values[0]);
  const repeat = values.findIndex((value) => Math.abs(left(value)) < Math.min(...steps) / 4);
  if (repeat > 0) return repeat;
  const gap = left(values[length - 1]);
  return gap > Math.min(...steps) / 2 && gap < 1.5 * Math.max(...steps) ? length : 0;
}

/** Reads a coordinate vector. With a `period`, it may jump by that much, as from 179 to -180. */
export function readAxis(given: ArrayLike<number>, name: string, period?: number): Axis {
  const stated = Array.from(checkList(given, name), (value, i) =>
    checkFinite(value, `${name}[${i}]`),
  );
  const { length } = stated;
  if (length < 2) throw new RangeError(`${name} needs two values to give a pixel's size`);
  // Files often hold these as 32-bit floats, whose rounding is not unevenness.
  const rounding = 2 ** -22 * stated.reduce((max, value) => Math.max(max, Math.abs(value)), 0);
  const values = unwrapped(stated, period);
  const [first] = values;
  const step = (values[length - 1] - first) / (length - 1);
  if (step === 0) throw new RangeError(`${name} starts and ends at ${first}`);
  const tolerance = Math.min(Math.abs(step) / 4, Math.max(Math.abs(step) / 100, rounding));
  const uneven = values.findIndex((value, i) => Math.abs(value - first - i * step) > tolerance);
  if (uneven < 0) return { first, step, length };
  throw new RangeError(
    `${name} is not evenly spaced: ${name}[${uneven}] is ${given[uneven]}, not ${first + uneven * step}`,
  );
}
