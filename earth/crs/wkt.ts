// Reads well-known text: version 1 as GDAL and Esri write it, and version 2.
import { RADIANS } from "../projection/coordinates.js";
import { looseName } from "../support/compare.js";
import { readProjText } from "./proj-text.js";
import { foreignDatum, type CrsTerms } from "./terms.js";
import { METHODS, PARAMETERS } from "./wkt-names.js";
import { childOf, parseWkt, within, type WktNode } from "./wkt-syntax.js";

const PROJECTED = /^(PROJCS|PROJCRS|PROJECTEDCRS)$/;
const GEOGRAPHIC = /^(GEOGCS|(BASE)?GEO[GD]CRS|GEOGRAPHICCRS|GEODETICCRS)$/;
const WRAPPER = /^(COMPD_CS|COMPOUNDCRS|BOUNDCRS|SOURCECRS)$/;
const UNIT = /UNIT$/;
/** Version 1 has no method for Web Mercator, so only the name tells it from the true one. */
const WEB_MERCATOR = /pseudo.?mercator|web.?mercator|popular.visuali|google/i;

/** The part that places things on the ground. */
function horizontal(node: WktNode): WktNode {
  if (PROJECTED.test(node.keyword) || GEOGRAPHIC.test(node.keyword)) return node;
  if (WRAPPER.test(node.keyword) && node.children[0]) return horizontal(node.children[0]);
  throw new RangeError(`a ${node.keyword} does not place a grid on the Earth`);
}

/** In metres or radians. A system's unit may be given on its axes. */
const unitOf = (node: WktNode | undefined): number | undefined =>
  (childOf(node, UNIT) ?? childOf(childOf(node, /^AXIS$/), UNIT))?.numbers[0];

/** Texts round the degree, which must not move a pole off 90. */
const inDegrees = (radians = RADIANS): number => Number((radians / RADIANS).toPrecision(11));

function numberIn(node: WktNode, at = 0): number {
  if (node.numbers[at] !== undefined) return node.numbers[at];
  throw new RangeError(`the WKT's ${node.keyword} "${node.texts[0]}" lacks a number`);
}

function earthOf(crs: WktNode, base: WktNode): Omit<CrsTerms, "values"> {
  const ellipsoid = within(base, /^(SPHEROID|ELLIPSOID)$/);
  if (!ellipsoid) throw new RangeError("the WKT has no ellipsoid");
  const semiMajor = numberIn(ellipsoid) * (unitOf(ellipsoid) ?? 1);
  const meridian = childOf(base, /^PRIMEM(ERIDIAN)?$/);
  // Version 1 gives it in degrees, whatever the system's unit.
  const angle = unitOf(meridian) ?? (crs.keyword.endsWith("CRS") ? unitOf(base) : undefined);
  return {
    figure: { semiMajor, inverseFlattening: numberIn(ellipsoid, 1) },
    primeMeridian: meridian && numberIn(meridian) * inDegrees(angle),
    datum: foreignDatum(childOf(base, /DATUM$|^ENSEMBLE$/)?.texts[0], semiMajor),
  };
}

function valuesOf(holder: WktNode, metres: number, radians?: number): Record<string, number> {
  const values: Record<string, number> = {};
  for (const node of holder.children.filter(({ keyword }) => keyword === "PARAMETER")) {
    const [name, value] = [node.texts[0] ?? "", numberIn(node)];
    const term = PARAMETERS.get(looseName(name));
    if (!term) {
      if (value !== 0) throw new RangeError(`the WKT's parameter "${name}" is not supported`);
    } else if (/lat|lon/.test(term)) values[term] = value * inDegrees(unitOf(node) ?? radians);
    else values[term] = value * (unitOf(node) ?? (term === "k" ? 1 : metres));
  }
  return values;
}

/** Where PROJ divides things up otherwise than WKT does. */
function inProjTerms(
  proj: string,
  method: string,
  values: Record<string, number>,
): Pick<CrsTerms, "proj" | "values"> {
  const { lat_1: parallel, north_pole_lon, south_pole_lat, south_pole_lon, ...rest } = values;
  if (proj === "polar") {
    const lat_ts = parallel ?? values.lat_0;
    return { proj: "stere", values: { ...rest, lat_ts, lat_0: lat_ts < 0 ? -90 : 90 } };
  }
  if (["merc", "webmerc", "cea", "eqc"].includes(proj))
    return { proj, values: { ...rest, lat_ts: parallel ?? (method === "behrmann" ? 30 : 0) } };
  if (proj === "lcc") return { proj, values: { lat_1: values.lat_0, ...values } };
  if (proj === "geos")
    return { proj, values: { ...values, sweep_x: Number(method.endsWith("x")) } };
  if (north_pole_lon !== undefined)
    return { proj, values: { ...rest, lon_0: north_pole_lon - 180 } };
  if (south_pole_lon !== undefined)
    return { proj, values: { ...rest, o_lat_p: -south_pole_lat, lon_0: south_pole_lon } };
  return { proj, values };
}

export function readWkt(text: string): CrsTerms {
  const crs = horizontal(parseWkt(text));
  const base = childOf(crs, GEOGRAPHIC) ?? crs;
  const earth = earthOf(crs, base);
  // GDAL adds PROJ text where version 1 has no words, and the rest is then only near the truth.
  const extension = childOf(crs, /^EXTENSION$/)?.texts;
  if (extension?.[0] === "PROJ4")
    return { ...readProjText(extension[1] ?? ""), datum: earth.datum };

  const projected = PROJECTED.test(crs.keyword);
  const unit = projected ? (unitOf(crs) ?? 1) : inDegrees(unitOf(crs));
  const holder = childOf(crs, /CONVERSION$/) ?? crs;
  const name = childOf(holder, /^(PROJECTION|METHOD)$/)?.texts[0];
  if (name === undefined && !projected) return { ...earth, proj: "longlat", values: {}, unit };

  const method = looseName(name ?? "");
  let proj = METHODS.get(method);
  if (!proj) throw new RangeError(`the projection "${name}" is not supported`);
  if (proj === "merc" && WEB_MERCATOR.test(crs.texts[0] ?? "")) proj = "webmerc";
  // At a pole every axis points south or north, and otherwise they must point east and north.
  const backward = /^(polar|stere|laea|aeqd)$/.test(proj) ? /^west$/i : /^(west|south)$/i;
  if (crs.children.some(({ keyword, texts }) => keyword === "AXIS" && backward.test(texts[1])))
    throw new RangeError("axes that point west or south are not supported");
  return { ...earth, unit, ...inProjTerms(proj, method, valuesOf(holder, unit, unitOf(base))) };
}
