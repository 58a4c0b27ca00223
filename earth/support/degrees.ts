// Latitudes and longitudes as people write them: 30.5, 30,5, −113.5°, 113.5 W or 30°30′15″N.

const NUMBER = String.raw`(\d+(?:[.,]\d*)?|[.,]\d+)`;
const DECIMAL = new RegExp(String.raw`^${NUMBER}(E[+-]?\d+)?\s*[°º]?$`);
const SEXAGESIMAL = new RegExp(
  String.raw`^(\d+)(?:\s*[°º:]\s*|\s+)${NUMBER}(?:\s*['′’]|(?:\s*['′’:]\s*|\s+)${NUMBER}\s*(?:["″”]|'')?)?$`,
);
const SIDES = { lat: "NS", lon: "EW" };

/** Word processors and spreadsheets turn hyphens into these. */
export const withPlainMinus = (text: string): string => text.replace(/[\u2212\u2010-\u2013]/g, "-");

const numberOf = (text = "0"): number => Number(text.replace(",", "."));

function magnitude(text: string): number {
  const [, decimal, exponent = ""] = DECIMAL.exec(text) ?? [];
  if (decimal) return numberOf(decimal + exponent);
  const [, degrees, minutes, seconds] = SEXAGESIMAL.exec(text) ?? [];
  const sound = numberOf(minutes) < 60 && numberOf(seconds) < 60;
  if (!degrees || !sound || (seconds && /[.,]/.test(minutes))) return NaN;
  return Number(degrees) + numberOf(minutes) / 60 + numberOf(seconds) / 3600;
}

/** NaN unless the text is one angle, whose letter, if any, suits the axis and has no sign beside it. */
export function parseDegrees(text: string, axis: "lat" | "lon"): number {
  const [, before, sign, body, after] = /^([NSEW])?\s*([+-])?\s*(.*?)\s*([NSEW])?$/s.exec(
    withPlainMinus(text)
      .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
      .trim()
      .toUpperCase()
      .replace(/DEG(REES?)?/, "°"),
  )!;
  const side = before ?? after;
  if (side && (sign || (before && after) || !SIDES[axis].includes(side))) return NaN;
  return (sign === "-" || side === SIDES[axis][1] ? -1 : 1) * magnitude(body) + 0;
}
