export {
  SHORELINE_RESOLUTIONS,
  installedShorelineResolutions,
  type ShorelineResolution,
} from "./binned/locate.js";
export {
  openShoreline,
  Shoreline,
  type LevelRange,
  type ShorelineOptions,
} from "./binned/shoreline.js";
export { ShorelineError, type ShorelineErrorCode } from "./errors.js";
export type { Antarctica, LevelName } from "./levels.js";
export {
  createGshhsIndex,
  gshhsIndexStatus,
  type GshhsIndexOptions,
  type GshhsIndexStatus,
} from "./native/index-file.js";
export { readGshhs, type ReadGshhsOptions } from "./native/read.js";
export type { GshhsRecord } from "./native/record.js";
export { gshhsToGeometry } from "./native/to-geometry.js";
