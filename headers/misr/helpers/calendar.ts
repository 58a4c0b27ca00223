/** The Julian dates at which the years 1 and 10000 start. */
const [FIRST_DAY, END_DAY] = [1721425.5, 5373484.5];

function daysInMonth(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Says why these fields name no moment, if they do not. */
export function calendarFault(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
): string | undefined {
  if (month < 1 || month > 12) return `there is no month ${month}`;
  if (day < 1 || day > daysInMonth(year, month)) return `month ${month} has no day ${day}`;
  if (hour > 24 || (hour === 24 && minute + second > 0)) return `the day ends at 24:00:00`;
  if (minute > 59) return `there is no minute ${minute}`;
  if (second >= 61) return `there is no second ${second}`;
  return undefined;
}

export function checkCalendar(...fields: Parameters<typeof calendarFault>): void {
  const [year, month, day, ...clock] = fields;
  const reported = year === 0 || month < 1 || day < 1 || clock.some((field) => field < 0);
  const fault = reported ? undefined : calendarFault(...fields);
  if (fault) throw new RangeError(`(${fields.join(", ")}) is not a time: ${fault}`);
}

export function checkJulianParts(parts: ArrayLike<number>): void {
  const jd = parts[0] + parts[1];
  if (jd >= FIRST_DAY && jd < END_DAY) return;
  throw new RangeError(`jdUTCin must add up to a Julian date in the years 1 to 9999; got ${jd}`);
}

// The toolkit rounds the last half second of a day to 24:00:00 of that day.

const nextMidnight = (jd: number): number => Math.floor(jd - 0.5) + 1.5;

export function calendarBeforeMidnight<R extends { readonly hour: number }>(
  call: (jd: number) => R,
  jd: number,
): R {
  const fields = call(jd);
  return fields.hour === 24 ? call(nextMidnight(jd)) : fields;
}

export function textBeforeMidnight(call: (jd: number) => string, jd: number): string {
  const text = call(jd);
  return text.includes("T24") ? call(nextMidnight(jd)) : text;
}
