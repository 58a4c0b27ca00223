import type { AttributeValue, Attributes, Datatype } from "./types.js";

/** An attribute with its type, on which the meaning of some depends. */
export interface Attribute {
  readonly datatype: Datatype | undefined;
  readonly value: AttributeValue;
}

export type AttributeMap = ReadonlyMap<string, Attribute>;

export function listed<T extends string | number | bigint>(values: ArrayLike<T>): T | T[] {
  return values.length === 1 ? values[0] : Array.from(values);
}

export const plain = (attributes: AttributeMap): Attributes =>
  Object.freeze(Object.fromEntries(Array.from(attributes, ([name, { value }]) => [name, value])));

export function textOf(attributes: AttributeMap, name: string): string | undefined {
  const value = attributes.get(name)?.value;
  return typeof value === "string" ? value.trim() || undefined : undefined;
}

/** Older files write numbers as text, so that counts too. */
export function numbersOf(attributes: AttributeMap, name: string): number[] {
  const value = attributes.get(name)?.value;
  if (value === undefined || value === null || value instanceof Uint8Array) return [];
  if (typeof value !== "string") return [value].flat().map(Number);
  const numbers = value
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
  return numbers.some(Number.isNaN) ? [] : numbers;
}

export const numberOf = (attributes: AttributeMap, name: string): number | undefined =>
  numbersOf(attributes, name).at(0);

/** Drops the keys that have no value, so that information prints and compares cleanly. */
export function defined<T extends object>(object: T): T {
  return Object.freeze(
    Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)),
  ) as T;
}
