// The toolkit picks TAI − UTC by the TAI day, where it should by the UTC day. So the UTC seconds
// just before a leap second come out one too early, and the leap second itself is lost.
import { timeFields } from "./times.js";

/** Rows of the Julian date from which a value of TAI − UTC holds, and that value in seconds. */
type LeapTable = readonly (readonly number[])[];

const DAY = 86400;
const UNIX_EPOCH_JD = 2440587.5;
const TAI93_EPOCH_JD = 2448988.5;
/** TAI − UTC when 1993 began. */
const TAI93_OFFSET = 27;

/** TAI − UTC from this day on, if a leap second came just before it. */
function offsetAfterLeap(table: LeapTable, day: number): number | undefined {
  for (let i = 1; i < table.length; i++) if (table[i][0] === day) return table[i][1];
  return undefined;
}

export function utcToTai(call: (text: string) => number, text: string, table: LeapTable): number {
  const tai = call(text);
  const [year, month, day, , , second] = timeFields(text) ?? [];
  if (year < 1972) {
    throw new RangeError(
      `utcDatetime must be in 1972 or later, when leap seconds began; got ${text}`,
    );
  }
  if (!(second >= 60)) return tai;
  const nextDay = Date.UTC(year, month - 1, day + 1) / 1000 / DAY + UNIX_EPOCH_JD;
  if (offsetAfterLeap(table, nextDay) !== undefined) return tai + 1;
  throw new RangeError(`utcDatetime is not a leap second that the toolkit knows; got ${text}`);
}

export function taiToUtc(call: (tai: number) => string, tai: number, table: LeapTable): string {
  const text = call(tai);
  const days = Math.floor((tai + TAI93_OFFSET) / DAY);
  const justBeforeLeap =
    text.startsWith("23:59", 11) &&
    tai + TAI93_OFFSET - days * DAY < (offsetAfterLeap(table, TAI93_EPOCH_JD + days) ?? 0);
  if (!justBeforeLeap) return text;
  return `${text.slice(0, 17)}${Number(text.slice(17, 19)) + 1}${text.slice(19)}`;
}

/** A Julian date cannot name a leap second, which therefore repeats the second before it. */
export function taiJdToUtcJd<T extends ArrayLike<number>, R extends readonly number[]>(
  call: (tai: T) => R,
  tai: T,
  table: LeapTable,
): R {
  const utc = call(tai);
  const [day, fraction] = utc;
  const early = day < tai[0] && offsetAfterLeap(table, tai[0]) !== undefined;
  return early && fraction + 1 / DAY < 1 ? ([day, fraction + 1 / DAY] as unknown as R) : utc;
}
