import { getSpheroid } from "../projection/index.js";
import { textOfEpsg } from "./epsg.js";
import { readProjText } from "./proj-text.js";
import type { CrsTerms } from "./terms.js";
import { parseWkt } from "./wkt-syntax.js";
import { readWkt } from "./wkt.js";

const WKT = /^[A-Z_]*(CS|CRS)\s*[[(]/i;
const PROJ = /(^|\s)\+?(proj|ellps|datum|R|a)\s*=/i;
const EPSG = /^(?:\+?init\s*=\s*|urn:ogc:def:crs:)?epsg[: ]+(\d+)(?:\s+\+(?:no_defs|type=crs))*$/i;

/** Whether a text means to spell out a coordinate system, or names one that is known. */
export function isCrsText(text: string): boolean {
  const code = EPSG.exec(text)?.[1];
  return code ? textOfEpsg(Number(code)) !== undefined : WKT.test(text) || PROJ.test(text);
}

/** Whether a text is WKT, and whole. */
export function isWkt(text: string): boolean {
  try {
    return WKT.test(text) && Boolean(parseWkt(text));
  } catch {
    return false;
  }
}

/** Reads WKT, PROJ text, an EPSG code or an ellipsoid's name. What it cannot is a `RangeError`. */
export function readCrs(given: string): CrsTerms {
  const text = given.trim();
  if (WKT.test(text)) return readWkt(text);
  const code = (EPSG.exec(text) ?? /^(\d{4,6})$/.exec(text))?.[1];
  if (code) {
    const known = textOfEpsg(Number(code));
    if (known) return { ...readProjText(known), unit: 1 };
    throw new RangeError(
      `EPSG:${code} is not built in; give the text that "projinfo -q -o PROJ EPSG:${code}" prints`,
    );
  }
  if (PROJ.test(text)) return readProjText(text);
  try {
    return { values: {}, figure: getSpheroid(text) };
  } catch (cause) {
    throw new RangeError(
      'it is not PROJ text, WKT, an EPSG code or the name of an ellipsoid, such as "WGS84"',
      { cause },
    );
  }
}
