// Times as people type them. Only the year-first order is taken, since 01/02/2024 has two meanings.
import { parseTime } from "./time.js";

const DATE = String.raw`(\d{4})[-/](\d\d?)(?:[-/](\d\d?))?`;
const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*([AP]M)?`;
const ZONE = String.raw`(?:Z|UTC?|GMT)?\s*([+-](?:[01]?\d|2[0-3])(?::?[0-5]\d)?)?`;
const TYPED = new RegExp(String.raw`^${DATE}(?:(?:T|,?\s+)${CLOCK}\s*${ZONE})?$`);

/** The stretch of time that a text names: `2005-06` is a month, and `2005-06-04 18:00` a minute. */
export interface Period {
  readonly start: Date;
  readonly end: Date;
  readonly hasClock: boolean;
}

/** A time with no zone is in UTC. Undefined if the text is no time, or the day does not exist. */
export function typedTime(text: string): Period | undefined {
  const [, year, month, day, hour, minute, second, half, zone = "Z"] =
    TYPED.exec(text.trim().toUpperCase()) ?? [];
  if (!year || (hour && !day) || (half && (Number(hour) < 1 || Number(hour) > 12)))
    return undefined;
  const hours = half ? (Number(hour) % 12) + (half === "PM" ? 12 : 0) : (hour ?? 0);
  const start = parseTime(
    `${year}-${month}-${day ?? 1}T${hours}:${minute ?? 0}:${second ?? 0}${zone}`,
  );
  if (!start || (Number(hour) === 24 && Number(minute) + Number(second ?? 0) > 0)) return undefined;
  const end = new Date(start);
  if (!day) end.setUTCMonth(end.getUTCMonth() + 1);
  else if (!hour) end.setUTCDate(end.getUTCDate() + 1);
  else end.setTime(end.getTime() + (second?.includes(".") ? 1 : second ? 1000 : 60_000));
  return { start, end, hasClock: hour !== undefined };
}
