// The drawing code and its libraries load on the first call, not with `misr-bindgen/earth`.
import type {
  GlobeOptions,
  GridPictureOptions,
  Picture,
  PictureGrid,
  RgbPictureOptions,
} from "./types.js";

export { subsolarPoint } from "./sun.js";
export {
  COLOR_MAPS,
  type BitmaskOverlay,
  type ColorMap,
  type GlobeBox,
  type GlobeOptions,
  type GridPictureOptions,
  type Picture,
  type PictureArea,
  type PictureColors,
  type PictureGrid,
  type PictureOptions,
  type PicturePoint,
  type RgbPictureOptions,
} from "./types.js";

/** Draws the Earth as seen from far away, with coasts, a graticule and labelled areas. */
export async function drawGlobe(options: GlobeOptions = {}): Promise<Picture> {
  return (await import("./globe.js")).globePicture(options);
}

/** Draws a grid in its own projection, with coasts, a colour bar and a globe that shows where. */
export async function drawGrid(
  grid: PictureGrid,
  options: GridPictureOptions = {},
): Promise<Picture> {
  return (await import("./grid.js")).gridPicture(grid, options);
}

/** Draws three grids as red, green and blue, on the map of the first. They may differ in resolution. */
export async function drawRgb(
  grids: readonly [red: PictureGrid, green: PictureGrid, blue: PictureGrid],
  options: RgbPictureOptions = {},
): Promise<Picture> {
  return (await import("./rgb.js")).rgbPicture(grids, options);
}
