import type { Target } from "../targets.js";
import type { FloatType } from "../types.js";

interface Ratio {
  readonly top: bigint;
  /** Above zero. */
  readonly bottom: bigint;
}

/**
 * A floating value: an exact ratio, or a number for zero, infinity and NaN. JavaScript's own
 * arithmetic would round `float` twice and `long double` too early.
 */
export type Real = Ratio | number;

/** An IEEE format: the bits of its significand, and the power of two that overflows it. */
export interface Format {
  readonly precision: number;
  readonly limit: number;
}

const DOUBLE: Format = { precision: 53, limit: 1024 };

/** Undefined for the half-size types, which compilers compute in a wider one. */
export function formatOf({ name, size }: FloatType, target: Target): Format | undefined {
  if (size < 16)
    return size === 8 ? DOUBLE : size === 4 ? { precision: 24, limit: 128 } : undefined;
  return { precision: name.endsWith("128") ? 113 : target.longDouble.precision, limit: 16384 };
}

const bitLength = (value: bigint): number => value.toString(2).length;

export const ratio = (top: bigint, bottom = 1n): Real =>
  top === 0n ? 0 : bottom < 0n ? { top: -top, bottom: -bottom } : { top, bottom };

export function timesPowerOfTwo({ top, bottom }: Ratio, power: number): Ratio {
  return power >= 0
    ? { top: top << BigInt(power), bottom }
    : { top, bottom: bottom << BigInt(-power) };
}

/** The nearest `significand × 2^exponent` in a format, with ties to even. */
function nearest(
  { top, bottom }: Ratio,
  { precision, limit }: Format,
): { significand: bigint; exponent: number } {
  const size = { top: top < 0n ? -top : top, bottom };
  let power = bitLength(size.top) - bitLength(bottom);
  const probe = timesPowerOfTwo(size, -power);
  if (probe.top < probe.bottom) power--;
  const exponent = Math.max(power, 2 - limit) - precision + 1;
  const scaled = timesPowerOfTwo(size, -exponent);
  const whole = scaled.top / scaled.bottom;
  const excess = 2n * (scaled.top % scaled.bottom) - scaled.bottom;
  return {
    significand: excess > 0n || (excess === 0n && whole % 2n === 1n) ? whole + 1n : whole,
    exponent,
  };
}

const signOf = (value: Real): number =>
  typeof value === "number" ? value : value.top < 0n ? -1 : 1;

export function round(value: Real, format: Format): Real {
  if (typeof value === "number") return value;
  const { significand, exponent } = nearest(value, format);
  if (significand === 0n) return signOf(value) * 0;
  if (bitLength(significand) + exponent > format.limit) return signOf(value) * Infinity;
  return timesPowerOfTwo(
    { top: value.top < 0n ? -significand : significand, bottom: 1n },
    exponent,
  );
}

export function toNumber(value: Real): number {
  if (typeof value === "number") return value;
  const { significand, exponent } = nearest(value, DOUBLE);
  // Two steps, since 2 ** exponent alone may not be exact at the ends of the range.
  const half = Math.trunc(exponent / 2);
  return signOf(value) * Number(significand) * powerOfTwo(half) * powerOfTwo(exponent - half);
}

const powerOfTwo = (power: number): number =>
  power >= 0 ? Number(1n << BigInt(power)) : 1 / Number(1n << BigInt(-power));

export const negate = (value: Real): Real =>
  typeof value === "number" ? -value : { ...value, top: -value.top };

/** The exact result of `+`, `-`, `*` or `/`. */
export function calculate(operator: string, a: Real, b: Real): Real {
  if (operator === "-") return calculate("+", a, negate(b));
  if (typeof a === "number" || typeof b === "number") {
    if (operator === "+" && (a === 0) !== (b === 0)) return a === 0 ? b : a;
    const [x, y] = [signOf(a), signOf(b)];
    return operator === "+" ? x + y : operator === "*" ? x * y : x / y;
  }
  if (operator === "+") return ratio(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom);
  return operator === "*"
    ? ratio(a.top * b.top, a.bottom * b.bottom)
    : ratio(a.top * b.bottom, a.bottom * b.top);
}

/** Below, at or above zero as `a` is to `b`; NaN if they have no order. */
export function compare(a: Real, b: Real): number {
  return typeof a === "number" && a === b ? 0 : signOf(calculate("-", a, b));
}

export function truncate(value: Real): bigint | undefined {
  return typeof value !== "number" ? value.top / value.bottom : value === 0 ? 0n : undefined;
}
