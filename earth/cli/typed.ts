// The values of options, as people type them.
import { InvalidArgumentError } from "commander";
import type { LatLon } from "../projection/index.js";
import { typedTime } from "../readers/typed-time.js";
import { parseDegrees, withPlainMinus } from "../support/degrees.js";

/** For an option that may be given many times. */
export const repeated =
  <T>(parse: (text: string) => T) =>
  (text: string, before: T[] = []): T[] => [...before, parse(text)];

/** Lists are pasted from code, in brackets, and from spreadsheets, with semicolons and decimal commas. */
function itemsOf(text: string): string[] {
  const list = withPlainMinus(text)
    .trim()
    .replace(/^[[(](.*)[\])]$/s, "$1");
  if (list.includes(";")) return list.split(";").map((item) => item.replace(",", "."));
  return list.includes(",") ? list.split(",") : list.trim().split(/\s+(?![NSEW]\b)/i);
}

/** Parses a list of numbers in one of these lengths. */
export const numbers =
  (...lengths: number[]) =>
  (text: string): number[] => {
    const values = itemsOf(text).map((item) => (item.trim() === "" ? NaN : Number(item)));
    if (lengths.includes(values.length) && values.every(Number.isFinite)) return values;
    if (lengths.join() === "1")
      throw new InvalidArgumentError("Give one number, with a point for decimals.");
    throw new InvalidArgumentError(`Give ${lengths.join(" or ")} numbers, separated by commas.`);
  };

export const oneNumber = (text: string): number => numbers(1)(text)[0];

function angles(text: string, axes: readonly ("lat" | "lon")[], order: string): number[] {
  const items = itemsOf(text);
  const values = axes.map((axis, at) => parseDegrees(items[at] ?? "", axis));
  if (items.length === axes.length && values.every(Number.isFinite)) return values;
  throw new InvalidArgumentError(`Give ${axes.length} numbers, separated by commas: ${order}.`);
}

export const box = (text: string): number[] =>
  angles(text, ["lon", "lat", "lon", "lat"], "west, south, east and north");

export function place(text: string): LatLon {
  const [lat, lon] = angles(text, ["lat", "lon"], "the latitude, then the longitude");
  if (Math.abs(lat) <= 90) return { lat, lon };
  throw new InvalidArgumentError("The latitude comes first, and runs from -90 to 90.");
}

export function blocks(text: string): [number, number] {
  const range = /^B?(\d+)(?:\s*(?:[-,:]|\.\.|to)\s*B?(\d+))?$/i;
  const [, first, last = first] = range.exec(withPlainMinus(text).trim()) ?? [];
  if (first === undefined)
    throw new InvalidArgumentError("Give a block, or a range such as 65-68.");
  return [Number(first), Number(last)];
}

/** `P037` is how a granule's name has it. */
export function misrPath(text: string): number {
  const path = Number(text.replace(/^\s*P(ath)?/i, ""));
  if (Number.isInteger(path) && path >= 1 && path <= 233) return path;
  throw new InvalidArgumentError("Give a path from 1 to 233, such as 37 or P037.");
}

export function instant(text: string): Date {
  const time = typedTime(text);
  if (time?.hasClock) return time.start;
  throw new InvalidArgumentError('Give a date and a time, such as "2005-06-04 18:00 UTC".');
}

export function degrees(text: string): number {
  const value = /[NSEW]\s*$/i.test(text.replace(/degrees?/i, "")) ? NaN : parseDegrees(text, "lon");
  if (value > 0) return value;
  throw new InvalidArgumentError("Give degrees above 0, such as 0.01, which is about 1.1 km.");
}

/** Kilometres, unless the text ends in `m`. The result is in metres. */
export function distance(text: string): number {
  const [, number, unit = "km"] = /^\s*([\d.e+-]+)\s*(k?m)?\s*$/i.exec(text) ?? [];
  const metres = Number(number) * (unit.length === 2 ? 1000 : 1);
  if (metres > 0 && metres < Infinity) return metres;
  throw new InvalidArgumentError("Give kilometres above 0, such as 25, or metres, such as 500m.");
}
