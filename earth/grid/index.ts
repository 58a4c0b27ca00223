export { GridTransform } from "./transform.js";
export type {
  Affine,
  Bounds,
  CenteredGridOptions,
  GridLocator,
  GridOptions,
  MapInfoLike,
  Pair,
  PixelSize,
  RowColumn,
  RowColumnArrays,
  SubsetOptions,
} from "./types.js";
