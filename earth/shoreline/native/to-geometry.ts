import { cutPolygon, goesRoundGlobe } from "../../geometry/antimeridian.js";
import { GeometryCollection } from "../../geometry/collection.js";
import { Geometry } from "../../geometry/geometry.js";
import { closed } from "../../geometry/path.js";
import {
  checkAntarctica,
  GROUNDING_LINE,
  ICE_FRONT,
  levelName,
  type Antarctica,
} from "../levels.js";
import { checkOptions } from "../../support/checks.js";
import type { GshhsRecord } from "./record.js";

/**
 * Records from `readGshhs` as geometries, each with its level as its value. One coast of Antarctica
 * is kept, as level 1, and closed round the pole.
 */
export function gshhsToGeometry(
  records: readonly GshhsRecord[],
  options: { readonly antarctica?: Antarctica } = {},
): GeometryCollection {
  checkOptions(options, ["antarctica"]);
  const grounded = checkAntarctica(options.antarctica) === "grounding-line";
  // Offshore islands are stored only as ice fronts, so they count with either coast.
  const wanted = records.filter(
    ({ geometry, level, south }) =>
      geometry === "Line" ||
      (grounded ? level !== ICE_FRONT || south > -90 : level !== GROUNDING_LINE),
  );
  return new GeometryCollection(wanted.map(geometryOf));
}

function geometryOf({ id, geometry, level, area, riverLake, lon, lat }: GshhsRecord): Geometry {
  const path = new Float64Array(2 * lon.length).map((_, i) => (i & 1 ? lat : lon)[i >> 1]);
  if (geometry === "Line") return Geometry.lines(path, { id, value: level });
  const value = level >= ICE_FRONT ? 1 : level;
  const ring = closed(path);
  const parts = ring.length < 8 ? [] : goesRoundGlobe(ring) ? cutPolygon([ring], true) : [[ring]];
  const properties = { area, riverLake: riverLake ?? false };
  return new Geometry("polygon", parts, { id, name: levelName(value), value, properties });
}
