import type { LatLonArrays } from "../projection/index.js";
import type { Datatype, Raster } from "../readers/index.js";

/** Quoted as needed, and never taken for a formula by a spreadsheet. */
export function textCell(text: string): string {
  const inert = /^[\s=+\-@＝＋－＠]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Few digits, but enough to read back as the same 32-bit float. */
function float32Text(value: number): string {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(Number(value.toPrecision(9)));
}

/** NaN is an empty cell. */
export function numberCell(value: number, datatype: Datatype): string {
  if (Number.isNaN(value)) return "";
  return datatype === "float32" ? float32Text(Math.fround(value)) : String(value);
}

/** A ten-millionth of a degree is about a centimetre. */
const degrees = (value: number): string => (Number.isNaN(value) ? "" : value.toFixed(7));

/** One line for each pixel, given a row of pixels at a time. */
export function* csvOf(
  name: string,
  raster: Raster,
  places: LatLonArrays | undefined,
): Generator<string> {
  const { data, shape, units, datatype } = raster;
  yield `row,column,${places ? "lat,lon," : ""}${textCell(units ? `${name} (${units})` : name)}\n`;
  for (let row = 0, at = 0; row < shape[0]; row++) {
    let lines = "";
    for (let column = 0; column < shape[1]; column++, at++) {
      const place = places ? `${degrees(places.lat[at])},${degrees(places.lon[at])},` : "";
      lines += `${row},${column},${place}${numberCell(data[at], datatype)}\n`;
    }
    yield lines;
  }
}
