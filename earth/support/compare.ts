/** Equal to a relative 1e-10. */
export const nearlyEqual = (a: number, b: number, scale = 0): boolean =>
  Math.abs(a - b) <= 1e-10 * Math.max(Math.abs(a), Math.abs(b), scale);

/** A name without its case, spaces and punctuation. */
export const looseName = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, "");
