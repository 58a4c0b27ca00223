import type { Check } from "./probe.js";

/** A check that a constant expression is true. */
export function holds(subject: string, claim: string, condition: string): Check {
  return {
    subject,
    claim,
    type: "unsigned char",
    initializer: `!!(${condition})`,
    accepts: (bytes) => bytes[0] === 1,
  };
}

/** A check that reports the compiler's number where it differs. */
export function measures(
  subject: string,
  what: string,
  expression: string,
  expected: number,
): Check {
  const found = (bytes: Buffer): number => Number(bytes.readBigUInt64LE());
  return {
    subject,
    claim: `${what} is ${expected}`,
    type: "unsigned long long",
    initializer: expression,
    accepts: (bytes) => found(bytes) === expected,
    describe: (bytes) => String(found(bytes)),
  };
}

export const sameType = (a: string, b: string): string =>
  `__builtin_types_compatible_p(${a}, ${b})`;

export function equalsInteger(expression: string, value: string): string {
  return `(${expression}) == ${cInteger(value)} && ((${expression}) < 0) == ${Number(value.startsWith("-"))}`;
}

/** A C expression for a whole number of up to 128 bits, compared modulo its width. */
function cInteger(decimal: string): string {
  const value = BigInt(decimal);
  if (value >= 0n && value < 2n ** 64n) return `${value}ULL`;
  if (value < 0n && value >= -(2n ** 63n)) return `(${value + 1n}LL - 1)`;
  const bits = BigInt.asUintN(128, value);
  return `((unsigned __int128)${bits >> 64n}ULL << 64 | ${BigInt.asUintN(64, bits)}ULL)`;
}
