import { inspect } from "node:util";

/** A value as an error message shows it. */
export const show = (value: unknown): string =>
  inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 6, maxStringLength: 60 });

/** Any number. NaN passes, since it stands for "no position". */
export function checkNumber(value: unknown, name: string): number {
  if (typeof value === "number") return value;
  throw new TypeError(`${name} must be a number, not ${show(value)}`);
}

export function checkFinite(value: unknown, name: string): number {
  if (Number.isFinite(checkNumber(value, name))) return value as number;
  throw new RangeError(`${name} must be finite, not ${show(value)}`);
}

export function checkPositive(value: unknown, name: string): number {
  if (checkFinite(value, name) > 0) return value as number;
  throw new RangeError(`${name} must be above 0, not ${show(value)}`);
}

/** A finite number from `min` to `max`. */
export function checkWithin(value: unknown, name: string, min: number, max = Infinity): number {
  const number = checkNumber(value, name);
  if (Number.isFinite(number) && number >= min && number <= max) return number;
  const range = max < Infinity ? `from ${min} to ${max}` : `${min} or more`;
  throw new RangeError(`${name} must be ${range}, not ${show(value)}`);
}

export function checkInteger(value: unknown, name: string, min: number, max = Infinity): number {
  const number = checkNumber(value, name);
  if (Number.isSafeInteger(number) && number >= min && number <= max) return number;
  const range =
    max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` from ${min} up` : "";
  throw new RangeError(`${name} must be a whole number${range}, not ${show(value)}`);
}

export function checkObject(value: unknown, name: string): void {
  if (typeof value !== "object" || value === null) {
    throw new TypeError(`${name} must be an object, not ${show(value)}`);
  }
}

/** A misspelt option would otherwise change the answer in silence. */
export function checkOptions<T extends object>(options: T, known: readonly (keyof T)[]): void {
  checkObject(options, "options");
  const unknown = Object.keys(options).find((key) => !known.includes(key as keyof T));
  if (unknown !== undefined) {
    throw new TypeError(`unknown option "${unknown}"; the options are ${known.join(", ")}`);
  }
}

/** An array or typed array, whose elements are checked as they are used. */
export function checkList(value: unknown, name: string): ArrayLike<unknown> {
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value)) {
    return value as ArrayLike<unknown>;
  }
  throw new TypeError(`${name} must be an array of numbers, not ${show(value)}`);
}

/** The length of two lists of numbers, which must be the same. */
export function pairedLength(lists: Readonly<Record<string, unknown>>): number {
  const [first, second] = Object.entries(lists).map(([name, value]) => {
    const list = checkList(value, name);
    const wrong = Array.isArray(list)
      ? list.findIndex((element) => typeof element !== "number")
      : typeof list[0] === "bigint"
        ? 0
        : -1;
    if (wrong >= 0) checkNumber(list[wrong], `${name}[${wrong}]`);
    return { name, length: list.length };
  });
  if (first.length === second.length) return first.length;
  throw new RangeError(
    `${first.name} has ${first.length} values, but ${second.name} has ${second.length}`,
  );
}

/** The caller's two output arrays if they fit, or new ones. */
export function outputs<Key extends string>(
  given: Readonly<Partial<Record<Key, Float64Array>>> | undefined,
  keys: readonly [Key, Key],
  length: number,
): [Float64Array, Float64Array] {
  if (given !== undefined) checkOptions(given, keys);
  const [first, second] = keys.map((key) => {
    const array: unknown = given?.[key] ?? new Float64Array(length);
    if (array instanceof Float64Array && array.length === length) return array;
    throw new TypeError(
      `The output ${key} must be a Float64Array of ${length}, not ${show(array)}`,
    );
  });
  if (first === second) throw new RangeError(`${keys.join(" and ")} need an output array each`);
  return [first, second];
}
