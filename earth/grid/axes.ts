import { checkFinite, checkList } from "../support/checks.js";

/** Evenly spaced coordinates. */
export interface Axis {
  readonly first: number;
  readonly step: number;
  readonly length: number;
}

/** Reads a coordinate vector. With a `period`, it may jump by that much, as from 179 to -180. */
export function readAxis(given: ArrayLike<number>, name: string, period?: number): Axis {
  const values = Array.from(checkList(given, name), (value, i) =>
    checkFinite(value, `${name}[${i}]`),
  );
  const { length } = values;
  if (length < 2) throw new RangeError(`${name} needs two values to give a pixel's size`);
  // Files often hold these as 32-bit floats, whose rounding is not unevenness.
  const rounding = 2 ** -22 * values.reduce((max, value) => Math.max(max, Math.abs(value)), 0);
  if (period && length > 2) {
    for (let i = 1; i < length; i++) {
      values[i] -= period * Math.round((values[i] - values[i - 1]) / period);
    }
  }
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
