export type { Pole } from "./antimeridian.js";
export type { AssembleOptions } from "./assemble.js";
export type { MapBorder } from "./border.js";
export { GeometryCollection, type GeometryMember } from "./collection.js";
export type { GeometryKind } from "./figure.js";
export { gridToGeometry } from "./footprint.js";
export { fromGeoJSON, readGeoJSON, type FromGeoJSONOptions } from "./geojson.js";
export {
  Geometry,
  type GeometryArea,
  type GeometryTarget,
  type PolygonOptions,
} from "./geometry.js";
export type { Position } from "./inputs.js";
export { compareGeometries, type GeometryLabel, type GeometryOptions } from "./label.js";
export type { ResolutionStatistics } from "./measure.js";
export { blocksToGeometry, regionToGeometry } from "./misr.js";
export type { Extent } from "./path.js";
export type { ReprojectOptions } from "./reproject.js";
export { packGeometry, unpackGeometry, type PackGeometryOptions } from "./storage.js";
export {
  toGeoJSON,
  type GeoJSONFeature,
  type GeoJSONFeatureCollection,
  type GeoJSONGeometry,
} from "./to-geojson.js";
