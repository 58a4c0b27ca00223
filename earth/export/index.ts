export { writeEnvi } from "./envi.js";
export { writeGeoTiff } from "./geotiff.js";
export { findPaths } from "./paths.js";
export { regrid } from "./regrid.js";
export { sample } from "./sample.js";
export { readSites } from "./sites.js";
export type {
  BatchOptions,
  EnviOptions,
  Mosaic,
  MosaicRaster,
  PathBlocks,
  ReadSitesOptions,
  RegridMethod,
  RegridOptions,
  Sample,
  SampleOptions,
  Site,
  WriteOptions,
} from "./types.js";
