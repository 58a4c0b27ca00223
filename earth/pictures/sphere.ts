// Our geometries as d3-geo wants them: uncut, clockwise, and with edges short enough to be arcs.
import type { Geometry as Shape } from "geojson";
import { Figure } from "../geometry/figure.js";
import { Geometry, GeometryCollection, gridToGeometry } from "../geometry/index.js";
import { joinLines } from "../geometry/join.js";
import { closed, densified, type Path } from "../geometry/path.js";
import { outline } from "../geometry/relate.js";
import { positionsOf } from "../geometry/to-geojson.js";
import { GridTransform } from "../grid/index.js";
import type { PictureArea } from "./types.js";

/** d3-geo judges what a ring encloses from a pole, so no ring may pass through one. */
const NEAR_POLE = 89.999;
const STEP = 0.5;

export function geometriesOf(area: PictureArea): Geometry[] {
  if (area instanceof GridTransform) return [gridToGeometry(area)];
  if (area instanceof GeometryCollection) return area.reproject(undefined).geometries();
  if (area instanceof Geometry) return [area.reproject(undefined)];
  if (typeof area === "object" && area !== null && "west" in area) return [Geometry.box(area)];
  throw new TypeError(
    "an area must be { west, east, south, north }, a geometry or a GridTransform",
  );
}

const arcs = (path: Path): number[][] => positionsOf(densified(path, STEP));

export function strokeOf(geometries: readonly Geometry[]): Shape {
  const lines = geometries.filter(({ kind }) => kind !== "point").map((shape) => shape.outline());
  return { type: "MultiLineString", coordinates: lines.flatMap((l) => l.parts.flat().map(arcs)) };
}

export function pointsOf(geometries: readonly Geometry[]): Shape {
  const points = geometries.filter(({ kind }) => kind === "point");
  return {
    type: "MultiPoint",
    coordinates: points.flatMap((p) => p.parts.flat().flatMap(positionsOf)),
  };
}

export function fillOf(geometries: readonly Geometry[]): Shape {
  const polygons = geometries.filter(({ kind }) => kind === "polygon").map(ringsOf);
  return { type: "MultiPolygon", coordinates: polygons.filter((rings) => rings.length > 0) };
}

function ringsOf({ parts }: Geometry): number[][][] {
  const edges = outline(new Figure("polygon", parts, true), true).map((p) => densified(p, STEP));
  return joinLines(edges, 1e-9, true).map(({ path }) =>
    positionsOf(closed(path))
      .map(([lon, lat]) => [lon, Math.max(-NEAR_POLE, Math.min(NEAR_POLE, lat))])
      .reverse(),
  );
}
