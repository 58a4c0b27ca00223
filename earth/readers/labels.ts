// What the positions along a variable's extra dimensions are called: bands, cameras, levels, dates.
import { posix } from "node:path";
import type { AttributeMap } from "./attributes.js";
import { ReaderError } from "./errors.js";
import type { Reader } from "./interfaces.js";
import { isTime, timeDecoder } from "./time.js";
import { typedTime } from "./typed-time.js";
import type { Dimension, VariableInfo } from "./types.js";
import { unitConverter } from "./units.js";

/** One way to name the positions along a dimension. */
export interface Labels {
  /** The variable that holds them. */
  readonly name: string;
  /** Each as a user would type it. */
  readonly shown: readonly string[];
  /** Whether they are times, in any calendar. */
  readonly isTime: boolean;
  /** The positions that a text names. The nearest never stands in for one that is not there. */
  find(text: string): number[];
}

/** MISR's products all keep these orders, though few of them say so. */
const MISR_LABELS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/band/i, ["blue", "green", "red", "nir"]],
  [/cam/i, ["DF", "CF", "BF", "AF", "AN", "AA", "BA", "CA", "DA"]],
];

const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([^\d\s.:/+-].*)?$/i;

const where = <T>(items: readonly T[], test: (item: T) => boolean): number[] =>
  items.flatMap((item, at) => (test(item) ? [at] : []));

function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ReaderError && ["NO_TIME", "BAD_UNITS"].includes(error.code))
      return undefined;
    throw error;
  }
}

function textLabels(name: string, texts: readonly string[]): Labels {
  const shown = texts.map((text) => text.trim());
  const find = (text: string): number[] =>
    shown.includes(text)
      ? where(shown, (label) => label === text)
      : where(shown, (label) => label.toLowerCase() === text.toLowerCase());
  return { name, shown, isTime: false, find };
}

export function numberLabels(info: VariableInfo, stored: ArrayLike<number>): Labels {
  const { name, units, attributes, datatype } = info;
  const [scale, offset] = [attributes.scale_factor ?? 1, attributes.add_offset ?? 0].map(Number);
  const values = Array.from(stored, (value) => value * scale + offset);
  const digits = datatype === "float32" || scale !== 1 ? 7 : 15;
  const typed: AttributeMap = new Map(
    Object.entries(attributes).map(([key, value]) => [key, { value, datatype: undefined }]),
  );
  const dates = isTime(typed) ? unlessRefused(() => values.map(timeDecoder(typed))) : undefined;

  function find(text: string): number[] {
    const period = dates && typedTime(text);
    if (period) return where(dates, (date) => !!date && date >= period.start && date < period.end);
    const [, number, unit] = QUANTITY.exec(text) ?? [];
    const wanted = unit
      ? unlessRefused(() => unitConverter(unit, units ?? "1")(Number(number)))
      : Number(number);
    const slack = Math.abs(wanted ?? NaN) * 5 * 10 ** -digits;
    return where(values, (value) => Math.abs(value - wanted!) <= slack);
  }
  const shown = values.map(
    (value, at) =>
      dates?.[at]?.toISOString().replace(".000", "") ?? String(Number(value.toPrecision(digits))),
  );
  return { name, shown, isTime: isTime(typed), find };
}

/** The dimension's own coordinate, then others that the variable names, then MISR's names. */
export function labelsOf(reader: Reader, info: VariableInfo, dimension: Dimension): Labels[] {
  const groups = [info.grid];
  while (![".", "/"].includes(groups.at(-1)!)) groups.push(posix.dirname(groups.at(-1)!));
  const { coordinates } = info.attributes;
  const names = [
    dimension.name,
    ...(typeof coordinates === "string" ? coordinates.split(/\s+/) : []),
  ];

  const stated = [...new Set(names)].flatMap((name) => {
    const grid = [...groups, "/"].find((group) => reader.has(group, name));
    const found = grid === undefined ? undefined : reader.preview(grid, name);
    if (found?.kind !== "array" || found.dimensions[0]?.name !== dimension.name) return [];
    const values = reader.array(grid!, name);
    if (values.length !== dimension.size) return [];
    return Array.isArray(values) ? textLabels(name, values) : numberLabels(found, values);
  });
  const fixed = MISR_LABELS.filter(
    ([pattern, labels]) => pattern.test(dimension.name) && labels.length === dimension.size,
  ).map(([, labels]) => textLabels(dimension.name, labels));
  return reader.info.format.startsWith("misr") ? [...stated, ...fixed] : stated;
}
