export {
  EARTH_RADIUS,
  type LatLon,
  type LatLonArrays,
  type XY,
  type XYArrays,
  greatCircleDistance,
  normalizeLongitude,
  packAngle,
  unpackAngle,
} from "./coordinates.js";
export type { Cut } from "./cuts.js";
export type {
  Center,
  CentralMeridian,
  Conic,
  FalseOffsets,
  GctpProjectionOptions,
  NamedProjectionOptions,
  ProjectionOptions,
  StatePlaneTables,
  SystemId,
  SystemParameters,
} from "./options.js";
export { Projection, createProjection } from "./projection.js";
export {
  SPHEROIDS,
  type Spheroid,
  type SpheroidInput,
  findSpheroid,
  getSpheroid,
} from "./spheroids.js";
export { PROJECTION_SYSTEMS, type ProjectionSystem, getProjectionSystem } from "./systems.js";
