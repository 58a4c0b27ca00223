import { calendarFault } from "./calendar.js";
import { timeFields } from "./times.js";

type Pairs<T> = ArrayLike<ArrayLike<T>>;

interface TimeMetaData {
  readonly startBlock: number;
  readonly endBlock: number;
  readonly numberTransform: ArrayLike<number>;
  readonly refTime: Pairs<string>;
  readonly numberLine: Pairs<number>;
  readonly coeffLine: ArrayLike<Pairs<number>>;
  readonly somCtrX: Pairs<number>;
  readonly somCtrY: Pairs<number>;
}

const [BLOCKS, LINES, SAMPLES] = [180, 512, 2048];
/** A year of camera lines, which keeps a time from 1973 on within the table of leap seconds. */
const MOST_LINES = (365 * 86400) / 0.0408;

/** Struct values are frozen, so one that passed will always pass. */
const passed = new WeakSet<TimeMetaData>();

/** The most that a transform's polynomial can give within its block. */
function largestOffset(meta: TimeMetaData, block: number, cell: number): number {
  const line = Math.abs(LINES * block - meta.somCtrX[block][cell]) + LINES;
  const sample = Math.abs(meta.somCtrY[block][cell]) + SAMPLES;
  return [1, line, sample, sample ** 2, line * sample, sample ** 3].reduce(
    (sum, term, i) => sum + term * Math.abs(meta.coeffLine[block][i][cell]),
    0,
  );
}

function isUsableTime(text: string): boolean {
  const fields = timeFields(text);
  // The toolkit reports an empty time by itself, and only for the pixels that need it.
  if (!fields) return text === "";
  const [year, month, day, hour, minute, second] = fields;
  return year > 1972 && year < 9999 && !calendarFault(year, month, day, hour, minute, second);
}

export function checkTimeMetaData(meta: TimeMetaData, name: string): void {
  if (passed.has(meta)) return;
  const last = Math.min(meta.endBlock, BLOCKS);
  for (let block = Math.max(meta.startBlock, 1); block <= last; block++) {
    if (meta.numberTransform[block] <= 0) continue;
    for (const cell of [0, 1]) {
      if (meta.numberLine[block][cell] === 0) continue;
      if (!isUsableTime(meta.refTime[block][cell])) {
        throw new RangeError(
          `${name}.refTime[${block}][${cell}] must be a UTC time from 1973 on; ` +
            `got ${JSON.stringify(meta.refTime[block][cell])}`,
        );
      }
      if (!(largestOffset(meta, block, cell) <= MOST_LINES)) {
        throw new RangeError(
          `${name} has a transform for block ${block} that is not finite, ` +
            "or that strays more than a year from its reference time",
        );
      }
    }
  }
  if (Object.isFrozen(meta)) passed.add(meta);
}
