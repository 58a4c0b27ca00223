// Units as CF writes them: products of powers, such as "W m-2 sr-1 um-1" or "km/h".
import { ReaderError } from "./errors.js";
import type { VariableInfo } from "./types.js";
import { parseUnit, type Unit } from "./unit-syntax.js";

/** Symbols that take a prefix, then names that take a prefix and a plural, then the factor and base. */
const UNITS: readonly (readonly [
  symbols: string,
  names: string,
  factor: number,
  Unit["powers"],
])[] = [
  ["m", "meter metre", 1, { m: 1 }],
  ["g", "gram", 1e-3, { kg: 1 }],
  ["s", "second sec", 1, { s: 1 }],
  ["K", "kelvin degk deg_k degree_k degrees_k", 1, { K: 1 }],
  ["mol", "mole", 1, { mol: 1 }],
  ["rad", "radian", 1, { rad: 1 }],
  ["sr", "steradian", 1, { rad: 2 }],
  ["Hz", "hertz", 1, { s: -1 }],
  ["N", "newton", 1, { kg: 1, m: 1, s: -2 }],
  ["Pa", "pascal", 1, { kg: 1, m: -1, s: -2 }],
  ["bar", "bar", 1e5, { kg: 1, m: -1, s: -2 }],
  ["J", "joule", 1, { kg: 1, m: 2, s: -2 }],
  ["W", "watt", 1, { kg: 1, m: 2, s: -3 }],
  ["L l", "liter litre", 1e-3, { m: 3 }],
  ["", "micron", 1e-6, { m: 1 }],
  ["", "inch inches in", 0.0254, { m: 1 }],
  ["", "foot feet ft", 0.3048, { m: 1 }],
  ["", "us_survey_foot us_survey_feet", 1200 / 3937, { m: 1 }],
  ["", "mile mi", 1609.344, { m: 1 }],
  ["", "nautical_mile", 1852, { m: 1 }],
  ["", "knot kt", 1852 / 3600, { m: 1, s: -1 }],
  ["", "minute min", 60, { s: 1 }],
  ["", "hour hr", 3600, { s: 1 }],
  ["", "day", 86400, { s: 1 }],
  ["", "atmosphere atm", 101325, { kg: 1, m: -1, s: -2 }],
  [
    "",
    "degree deg ° degree_north degrees_north degree_east degrees_east",
    Math.PI / 180,
    { rad: 1 },
  ],
  ["", "percent %", 0.01, {}],
  ["", "ppm", 1e-6, {}],
  ["", "dimensionless unitless", 1, {}],
];

const PREFIXES: readonly (readonly [symbols: string, name: string, factor: number])[] = [
  ["G", "giga", 1e9],
  ["M", "mega", 1e6],
  ["k", "kilo", 1e3],
  ["h", "hecto", 1e2],
  ["d", "deci", 1e-1],
  ["c", "centi", 1e-2],
  ["m", "milli", 1e-3],
  ["u µ μ", "micro", 1e-6],
  ["n", "nano", 1e-9],
];

const words = (text: string): string[] => text.split(" ").filter(Boolean);

function spellings(): { symbols: Map<string, Unit>; names: Map<string, Unit> } {
  const symbols = new Map<string, Unit>([
    ["h", { factor: 3600, powers: { s: 1 } }],
    ["d", { factor: 86400, powers: { s: 1 } }],
  ]);
  const names = new Map<string, Unit>();
  for (const [symbolList, nameList, factor, powers] of UNITS) {
    for (const [short, long, times] of [["", "", 1] as const, ...(symbolList ? PREFIXES : [])]) {
      const unit = { factor: factor * times, powers };
      for (const prefix of short.split(" ")) {
        for (const symbol of words(symbolList)) symbols.set(prefix + symbol, unit);
      }
      for (const name of words(nameList)) names.set(long + name, unit).set(`${long}${name}s`, unit);
    }
  }
  return { symbols, names };
}

let known: ReturnType<typeof spellings> | undefined;

/** Temperatures whose zero is not absolute. They stand alone: in a product they would be ambiguous. */
function temperature(text: string): Unit | undefined {
  const scale = /^(?:°|deg(?:rees?)?[ _]?)(c|f|celsius|fahrenheit)$|^(celsius|fahrenheit)$/i.exec(
    text,
  );
  if (!scale) return undefined;
  return /^c/i.test(scale[1] ?? scale[2])
    ? { factor: 1, zero: 273.15, powers: { K: 1 } }
    : { factor: 5 / 9, zero: (459.67 * 5) / 9, powers: { K: 1 } };
}

function parse(text: string): Unit {
  const { symbols, names } = (known ??= spellings());
  const fail = (word?: string): never => {
    const part = word && word !== text ? `: "${word}" is not known` : "";
    throw new ReaderError("BAD_UNITS", `Cannot understand the units "${text}"${part}`);
  };
  const lookUp = (word: string): Unit | undefined =>
    symbols.get(word) ?? names.get(word.toLowerCase());
  // Typeset text has a minus and a times sign of its own.
  const plain = text.trim().replaceAll("−", "-").replaceAll("×", "*");
  return temperature(plain) ?? parseUnit(plain.replace(/^(?=\/|per\s)/, "1 "), lookUp, fail);
}

/** What multiplies a value, then what is added to it, and then what divides it. */
function stepsOf(from: string, to: string): [number, number, number] {
  if (from === to) return [1, 0, 1];
  const [a, b] = [parse(from), parse(to)];
  const bases = Object.keys({ ...a.powers, ...b.powers });
  if (bases.every((base) => (a.powers[base] ?? 0) === (b.powers[base] ?? 0)))
    return [a.factor, (a.zero ?? 0) - (b.zero ?? 0), b.factor];
  throw new ReaderError(
    "BAD_UNITS",
    `Cannot convert "${from}" to "${to}": they measure different things`,
  );
}

/**
 * A function that converts values between units, written as in CF: `"km/h"`, `"W m-2 sr-1 um-1"`,
 * `"degC"`. Throws if either is unknown, or they measure different things.
 */
export function unitConverter(from: string, to: string): (value: number) => number {
  if (from === to) return (value) => value;
  const [factor, shift, divisor] = stepsOf(from, to);
  return (value) => (value * factor + shift) / divisor;
}

/** CF's standard names and cell methods whose values are differences. */
const DIFFERENCE_NAME =
  /\sstandard_error$|_(anomaly|difference|depression|excess|uncertainty|bias)(_|\s|$)|^(change_(over_time_)?in|difference_between)_/;
const SPREAD = /:\s*(standard_deviation|range)\b/;

/** Converts a variable's values. A difference of temperatures changes its scale, but has no zero. */
export function converterOf(
  { name, units, attributes }: VariableInfo,
  to: string,
): (value: number) => number {
  if (units === undefined)
    throw new ReaderError("BAD_UNITS", `"${name}" has no units to convert to "${to}"`);
  const [factor, shift, divisor] = stepsOf(units, to);
  const [metadata, standard, methods] = ["units_metadata", "standard_name", "cell_methods"].map(
    (key) => String(attributes[key] ?? "").trim(),
  );
  const stated = /temperature\s*:\s*(\w+)/i.exec(metadata)?.[1].toLowerCase();
  const implied = DIFFERENCE_NAME.test(standard) || SPREAD.test(methods.replace(/\(.*?\)/g, ""));
  if (stated === "difference" || (implied && stated !== "on_scale"))
    return (value) => (value * factor) / divisor;
  if (shift === 0 || stated === undefined || stated === "on_scale") return unitConverter(units, to);
  throw new ReaderError(
    "BAD_UNITS",
    `Cannot convert "${name}" to "${to}": its units_metadata leaves open whether it is a temperature or a difference`,
  );
}
