// Dates in the calendars of climate models, which no `Date` can hold.
import { ReaderError } from "./errors.js";
import { unitConverter } from "./units.js";

const DAY = 86_400;
const COMMON = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const MONTHS = new Map([
  ["noleap", COMMON],
  ["365_day", COMMON],
  ["all_leap", COMMON.with(1, 29)],
  ["366_day", COMMON.with(1, 29)],
  ["360_day", COMMON.map(() => 30)],
]);
const UNITS =
  /^(\w+)\s+since\s+(\d+)-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?)(?::(\d\d?)(?::([\d.]+))?)?)?\s*(?:Z|UTC)?$/i;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const padded = (value: number, digits = 2): string => String(value).padStart(digits, "0");

/** As in `2001-02-30 12:00`. Undefined for other calendars, and for units that are not understood. */
export function modelDate(value: number, units: string, calendar: string): string | undefined {
  const months = MONTHS.get(calendar.toLowerCase());
  const [, step, ...origin] = UNITS.exec(units) ?? [];
  if (!months || !step) return undefined;
  const [year, month, day, hour, minute, second] = origin.map((part) => Number(part ?? 0));
  let seconds = (year * sum(months) + sum(months.slice(0, month - 1)) + day - 1) * DAY;
  try {
    seconds += (hour * 60 + minute) * 60 + second + unitConverter(step, "s")(value);
  } catch (error) {
    if (error instanceof ReaderError) return undefined;
    throw error;
  }
  if (!(seconds >= 0 && Number.isFinite(seconds))) return undefined;
  const minutes = Math.round(seconds / 60);
  const days = Math.floor(minutes / 1440);
  let [left, index] = [days % sum(months), 0];
  while (left >= months[index]) left -= months[index++];
  const date = `${padded(Math.floor(days / sum(months)), 4)}-${padded(index + 1)}-${padded(left + 1)}`;
  const clock = minutes % 1440;
  return clock ? `${date} ${padded(Math.floor(clock / 60))}:${padded(clock % 60)}` : date;
}
