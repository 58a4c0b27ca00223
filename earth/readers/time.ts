// Times as files write them: ISO 8601, and CF's "days since 1970-01-01".
import { textOf, type AttributeMap } from "./attributes.js";
import { ReaderError } from "./errors.js";
import { unitConverter } from "./units.js";

const DAY = 86_400_000;
const GREGORIAN_START = Date.UTC(1582, 9, 15);
const TIME =
  /^(\d{1,4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)?\s*(?:Z|UTC|GMT|\s0?0(?::?00)?|([+-])(\d\d?)(?::?(\d\d))?)?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d(?:\.\d*)?)Z?$/;

/** Milliseconds since 1970. No zone means UTC, and `mixed` makes dates before the reform Julian. */
function parseInstant(text: string, mixed: boolean): number | undefined {
  const match = TIME.exec(text) ?? COMPACT.exec(text);
  if (!match) return undefined;
  const [year, month, day, hour, minute, second, , zoneHours, zoneMinutes] = Array.from(
    { length: 9 },
    (_, i) => Number(match[i + 1] ?? 0),
  );
  if (month < 1 || month > 12 || day < 1 || day > 31 || hour > 24 || minute > 59 || second >= 61)
    return undefined;
  let midnight = new Date(0).setUTCFullYear(year, month - 1, day);
  if (mixed && midnight < GREGORIAN_START) {
    const century = Math.floor((month > 2 ? year : year - 1) / 100);
    midnight += (century - Math.floor(century / 4) - 2) * DAY;
  } else if (new Date(midnight).getUTCDate() !== day) {
    return undefined;
  }
  const zone = (match[7] === "-" ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  return midnight + ((hour * 60 + minute - zone) * 60 + second) * 1000;
}

export function parseTime(text: string | undefined): Date | undefined {
  const instant = text === undefined ? undefined : parseInstant(text.trim(), false);
  return instant === undefined ? undefined : new Date(Math.round(instant));
}

export const isTime = (attributes: AttributeMap): boolean =>
  /\ssince\s/i.test(textOf(attributes, "units") ?? "");

/** Turns a time variable's values into dates. Throws where no `Date` would be true. */
export function timeDecoder(attributes: AttributeMap): (value: number) => Date | undefined {
  const units = textOf(attributes, "units") ?? "";
  const calendar = textOf(attributes, "calendar")?.toLowerCase() ?? "standard";
  if (!["standard", "gregorian", "proleptic_gregorian"].includes(calendar)) {
    throw new ReaderError("NO_TIME", `Times in the "${calendar}" calendar are not real dates`);
  }
  const [step, origin = ""] = units.split(/\s+since\s+/i);
  const epoch = parseInstant(origin, calendar !== "proleptic_gregorian");
  if (epoch === undefined)
    throw new ReaderError("NO_TIME", `Cannot understand the time units "${units}"`);
  const toSeconds = unitConverter(step, "s");
  return (value) => {
    const date = new Date(Math.round(epoch + toSeconds(value) * 1000));
    return Number.isNaN(date.getTime()) ? undefined : date;
  };
}
