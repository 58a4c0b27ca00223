import { types } from "node:util";
import { calendarFault } from "./calendar.js";

const TIME =
  /^\s*(\d{4})-(\d\d?)-(\d\d?)T(\d\d?):(\d\d?):(\d\d?)(\.\d+)?(?:Z?|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)\s*$/;
/** What the toolkit's `sscanf` takes for a time, whatever follows. */
const SCANNED = /^\s*[+-]?\d+-\s*[+-]?\d+-\s*[+-]?\d+T\s*[+-]?\d+:\s*[+-]?\d+:\s*[+-]?[\d.in]/i;

const pad = (value: number): string => String(value).padStart(2, "0");

function fromDate(date: Date, name: string): string {
  const year = date.getUTCFullYear();
  if (year >= 1 && year <= 9999) return date.toISOString();
  throw new RangeError(`${name} must be a valid Date in the years 1 to 9999; got ${String(date)}`);
}

function unreadable(text: string, name: string): RangeError {
  return new RangeError(
    `${name} must be a Date, or a time such as "2005-06-04T18:00:00Z"; got ${JSON.stringify(text)}`,
  );
}

/** The six fields of a well-formed time, the seconds with their fraction. */
export function timeFields(text: string): number[] | undefined {
  const match = TIME.exec(text);
  return match
    ? [...match.slice(1, 6).map(Number), Number(match[6] + (match[7] ?? ""))]
    : undefined;
}

/**
 * Gives UTC text for a Date or a time. The toolkit ignores whatever follows the seconds, a zone
 * included, and takes month 13. Text that it will refuse by itself goes through as it is.
 */
export function toTime(value: unknown, name: string): string {
  if (types.isDate(value)) return fromDate(value, name);
  if (typeof value !== "string") {
    throw new TypeError(`${name} must be a Date or a string; got ${typeof value}`);
  }
  const match = TIME.exec(value);
  if (!match) {
    if (SCANNED.test(value)) throw unreadable(value, name);
    return value;
  }
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map(Number);
  const [fraction = "", sign, zoneHours, zoneMinutes = "0"] = match.slice(7);
  const fault = calendarFault(year, month, day, hour, minute, second + Number(`0${fraction}`));
  if (fault) throw new RangeError(`${name} ${JSON.stringify(value)} is not a time: ${fault}`);
  if (sign === undefined) return value;

  const ahead = Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const utc = new Date(0);
  utc.setUTCFullYear(year, month - 1, day);
  utc.setUTCHours(hour, minute - ahead);
  return `${fromDate(utc, name).slice(0, 17)}${pad(second)}${fraction}Z`;
}

/** The toolkit takes a start time that it cannot read for the start of the mission. */
export function toStartTime(value: unknown, name: string): string {
  const text = toTime(value, name);
  if (!TIME.test(text)) throw unreadable(text, name);
  return text;
}

/** The UTC functions report a bad month, hour or minute by themselves. */
export function toUtc(value: unknown, name: string): string {
  const fields = typeof value === "string" ? timeFields(value) : undefined;
  const reported = fields && (fields[1] > 12 || fields[3] > 24 || fields[4] > 59);
  return reported ? (value as string) : toTime(value, name);
}

/** The toolkit drops the fraction of a second. */
export function julianWithFraction(call: (text: string) => number, text: string): number {
  return call(text) + ((timeFields(text)?.[5] ?? 0) % 1) / 86400;
}
