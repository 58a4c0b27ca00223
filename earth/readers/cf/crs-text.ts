// Finds the text in which a file spells out a variable's coordinate system.
import { isCrsText } from "../../crs/read.js";
import { textOf, type AttributeMap } from "../attributes.js";
import type { NetcdfVariable } from "../netcdf/variable.js";

/** The names that tools give it, the fullest form first. */
const NAMES = [
  /^crs_wkt$/i,
  /^(spatial_ref|esri_pe_string|wkt)$/i,
  /^(crs|projection|proj4?|proj4?_?(text|string|params)|pyproj_srs|srid)$/i,
  /^epsg(_code)?$/i,
];

function textIn(attributes: AttributeMap): string | undefined {
  const texts = NAMES.flatMap((pattern) =>
    [...attributes].flatMap(([name, { value }]) => {
      if (!pattern.test(name)) return [];
      const isCode = /^epsg/i.test(name) && /^\d+$/.test(String(value));
      return isCode ? `EPSG:${value}` : (textOf(attributes, name) ?? []);
    }),
  );
  return texts.find(isCrsText);
}

/** A text on the whole file speaks only for variables that have no grid mapping of their own. */
export function crsTextOf(
  variable: NetcdfVariable,
  mapping: NetcdfVariable | undefined,
): string | undefined {
  const holders = [mapping?.attributes, variable.attributes];
  if (!mapping?.attributes.has("grid_mapping_name")) {
    for (let group: typeof variable.group.parent = variable.group; group; group = group.parent)
      holders.push(group.attributes);
  }
  return holders.map((attributes) => attributes && textIn(attributes)).find(Boolean);
}
