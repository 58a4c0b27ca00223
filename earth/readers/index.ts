export { ReaderError, type ReaderErrorCode } from "./errors.js";
export type { CachedGrid, CacheUsage, Reader, Tile, Variable } from "./interfaces.js";
export { openReader } from "./open.js";
export type {
  AttributeValue,
  Attributes,
  BlockRange,
  CachedGridOptions,
  CenteredRegion,
  CoordinateSystem,
  Datatype,
  Dimension,
  FileFormat,
  FileInfo,
  NumberArray,
  PixelWindow,
  Progress,
  ProgressOptions,
  Raster,
  ReadOptions,
  ReadRegion,
  ReaderOptions,
  Statistics,
  ValueKind,
  VariableInfo,
} from "./types.js";
export { unitConverter } from "./units.js";
