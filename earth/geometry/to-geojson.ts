import type { GeometryMember } from "./collection.js";
import { Geometry } from "./geometry.js";
import type { GeometryLabel } from "./label.js";
import type { Path } from "./path.js";

/** A GeoJSON geometry. */
export type GeoJSONGeometry =
  | { type: "Point"; coordinates: number[] }
  | { type: "MultiPoint" | "LineString"; coordinates: number[][] }
  | { type: "MultiLineString" | "Polygon"; coordinates: number[][][] }
  | { type: "MultiPolygon"; coordinates: number[][][][] };

/** A GeoJSON feature. An empty geometry is null. */
export interface GeoJSONFeature {
  type: "Feature";
  id?: string | number;
  properties: Record<string, unknown>;
  geometry: GeoJSONGeometry | null;
}

/** A GeoJSON feature collection. */
export interface GeoJSONFeatureCollection {
  type: "FeatureCollection";
  name?: string;
  /** West, south, east, north. Across the antimeridian, west exceeds east. */
  bbox?: [number, number, number, number];
  features: GeoJSONFeature[];
}

/**
 * RFC 7946 GeoJSON: longitude and latitude, outer rings counterclockwise, cut at the antimeridian.
 * Features cannot nest, so each takes what it lacks from the labels of the collections around it.
 */
export function toGeoJSON(member: GeometryMember): GeoJSONFeatureCollection {
  const onGlobe = member.reproject(undefined);
  const name = onGlobe instanceof Geometry ? undefined : onGlobe.name;
  const bounds = onGlobe.bounds();
  return {
    type: "FeatureCollection",
    ...(name !== undefined && { name }),
    ...(bounds && { bbox: [bounds.west, bounds.south, bounds.east, bounds.north] }),
    features: featuresOf(onGlobe, {}, name !== undefined),
  };
}

function featuresOf(
  member: GeometryMember,
  outer: GeometryLabel,
  titled = false,
): GeoJSONFeature[] {
  const label = {
    name: titled ? undefined : (member.name ?? outer.name),
    value: member.value ?? outer.value,
    id: member.id ?? outer.id,
    properties: { ...outer.properties, ...member.properties },
  };
  if (!(member instanceof Geometry))
    return [...member].flatMap((inner) => featuresOf(inner, label));
  const { name, value, id, properties } = label;
  if (name !== undefined) properties.name = name;
  if (value !== undefined) properties.value = value;
  return [
    { type: "Feature", ...(id !== undefined && { id }), properties, geometry: shapeOf(member) },
  ];
}

export const positionsOf = (path: Path): number[][] =>
  Array.from({ length: path.length / 2 }, (_, i) => [path[2 * i], path[2 * i + 1]]);

function shapeOf({ kind, parts }: Geometry): GeoJSONGeometry | null {
  if (parts.length === 0) return null;
  const all = parts.map((part) => part.map(positionsOf));
  if (parts.length > 1) {
    if (kind === "point") return { type: "MultiPoint", coordinates: all.flat(2) };
    if (kind === "line") return { type: "MultiLineString", coordinates: all.flat() };
    return { type: "MultiPolygon", coordinates: all };
  }
  if (kind === "point") return { type: "Point", coordinates: all[0][0][0] };
  if (kind === "line") return { type: "LineString", coordinates: all[0][0] };
  return { type: "Polygon", coordinates: all[0] };
}
