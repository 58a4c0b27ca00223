/** A misspelt option would otherwise change the answer in silence. */
export function checkOptions<T extends object>(options: T, known: readonly (keyof T)[]): void {
  if (typeof options !== "object" || options === null) {
    throw new TypeError(`options must be an object, got ${String(options)}`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key as keyof T));
  if (unknown !== undefined) {
    throw new TypeError(`unknown option "${unknown}"; the options are ${known.join(", ")}`);
  }
}

export function checkNumber(name: string, value: number, min: number, max = Infinity): number {
  if (typeof value !== "number") {
    throw new TypeError(`${name} must be a number, got ${JSON.stringify(value)}`);
  }
  if (Number.isFinite(value) && value >= min && value <= max) return value;
  const range = max < Infinity ? `from ${min} to ${max}` : min > -Infinity ? `${min} or more` : "";
  throw new RangeError(`${name} must be ${range || "finite"}, got ${value}`);
}
