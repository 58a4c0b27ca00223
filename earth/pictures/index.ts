// The drawing code and its libraries load on the first call, not with `misr-bindgen/earth`.
import type { GlobeOptions, GridPictureOptions, Picture, PictureGrid } from "./types.js";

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
