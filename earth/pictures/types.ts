import type { Geometry, GeometryCollection } from "../geometry/index.js";
import type { Bounds, GridLocator, GridTransform } from "../grid/index.js";
import type { LatLon } from "../projection/index.js";
import type { ShorelineOptions } from "../shoreline/index.js";

/** Something with a place on the Earth. */
export type PictureArea = Bounds | Geometry | GeometryCollection | GridTransform;

/** An area to mark on the globe. */
export interface GlobeBox {
  readonly area: PictureArea;
  readonly label?: string;
  /** Any CSS colour. */
  readonly color?: string;
}

/** The colours of a picture, in CSS notation. */
export interface PictureColors {
  readonly background?: string;
  /** Text and frames. */
  readonly foreground?: string;
  readonly ocean?: string;
  readonly land?: string;
  readonly coast?: string;
  readonly border?: string;
  readonly graticule?: string;
  /** Laid over the sunlit side of the globe. */
  readonly day?: string;
  readonly night?: string;
}

/** What both kinds of picture take. */
export interface PictureOptions {
  /** The longer side of the map, in pixels. Titles and legends add to it. Default 640. */
  readonly size?: number;
  readonly title?: string;
  /** It may have several lines. */
  readonly subtitle?: string;
  /** Degrees between lines of latitude and longitude, or false. Default: to suit the scale. */
  readonly graticule?: number | false;
  /** How to read the coasts, or false for none. Resolution and least area default to the scale. */
  readonly coasts?: ShorelineOptions | false;
  /** Draw national borders. */
  readonly borders?: boolean;
  readonly colors?: PictureColors;
  /** Default: DejaVu Sans at 12 pixels. */
  readonly font?: { readonly family?: string; readonly size?: number };
}

/** Options of `drawGlobe`. */
export interface GlobeOptions extends PictureOptions {
  readonly boxes?: readonly GlobeBox[];
  /** The place in the middle. Default: the middle of `zoomTo`, or else of the boxes. */
  readonly center?: LatLon;
  /** Magnify until this area spans `zoomFraction` of the map. */
  readonly zoomTo?: PictureArea;
  /** Default 0.5. */
  readonly zoomFraction?: number;
  /** Keep at least a quarter of the Earth's width in view. Default true. */
  readonly limitZoom?: boolean;
  /** Shade the side where the Sun is below the horizon at this time. */
  readonly time?: Date;
  /** Draw the Earth's edge. Default true. */
  readonly edge?: boolean;
}

/** Values on a grid, as a reader gives them. */
export interface PictureGrid {
  /** Row after row. */
  readonly data: ArrayLike<number> | ArrayLike<bigint>;
  readonly shape: readonly number[];
  readonly transform: GridTransform | undefined;
  /** Places a grid that has no transform, as `Variable.locator` gives it. */
  readonly locator?: GridLocator;
  /** This value is left clear, as are NaN and the infinities. */
  readonly fill?: number;
  readonly units?: string;
}

/** Colours the pixels whose integer value has any bit of `mask` set. */
export interface BitmaskOverlay {
  /** It may have another transform than the picture's grid. Its fill is never coloured. */
  readonly grid: PictureGrid;
  readonly mask: number | bigint;
  readonly color?: string;
  /** From 0 to 1. Default 0.6. */
  readonly opacity?: number;
  /** Colour the pixels that have none of the bits instead. */
  readonly inverse?: boolean;
  /** Its entry in the legend. */
  readonly label?: string;
}

/** The names of the colour maps. */
export const COLOR_MAPS = Object.freeze([
  "viridis",
  "magma",
  "inferno",
  "plasma",
  "cividis",
  "turbo",
  "greys",
  "blues",
  "ylgn",
  "rdbu",
  "brbg",
  "spectral",
] as const);

/** A colour map's name, or a function from 0–1 to a CSS colour. */
export type ColorMap = (typeof COLOR_MAPS)[number] | ((fraction: number) => string);

/** Options of `drawGrid`. */
export interface GridPictureOptions extends PictureOptions {
  /** Default `"viridis"`. */
  readonly colorMap?: ColorMap;
  readonly reverse?: boolean;
  /** The values at the ends of the colour map. Default: the least and the greatest. */
  readonly range?: readonly [number, number];
  /** With `"log"`, values of zero or less take the lowest colour. Default `"linear"`. */
  readonly scale?: "linear" | "log";
  /** The quantity, for the colour bar. The grid's units follow it. */
  readonly label?: string;
  /** Default true. */
  readonly colorBar?: boolean;
  /** Tint land and water where the grid is clear. Default true. */
  readonly basemap?: boolean;
  /** Drawn in order, over the grid. */
  readonly overlays?: readonly BitmaskOverlay[];
  /** The small globe that shows where the grid is: false, or options for it. */
  readonly inset?: boolean | GlobeOptions;
}

/** Options of `drawRgb`. */
export interface RgbPictureOptions
  extends PictureOptions, Pick<GridPictureOptions, "basemap" | "overlays" | "inset"> {
  /** The values that are black and full, in all three. Default: all but the outer 0.5% each way. */
  readonly range?: readonly [number, number];
  /** The three grids' names, for the legend. */
  readonly labels?: readonly string[];
}

/** A position in a picture, from its top left corner. Pixel (0, 0) has its centre at (0.5, 0.5). */
export interface PicturePoint {
  readonly x: number;
  readonly y: number;
}

/** A finished drawing. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  /** Where a place is drawn, or undefined if it is out of view. */
  toPixel(place: LatLon): PicturePoint | undefined;
  /** The place at a position, or undefined off the map. */
  toLatLon(point: PicturePoint): LatLon | undefined;
  toPNG(): Promise<Uint8Array>;
  /** Labels are text elements; a grid is an embedded image. */
  toSVG(): Promise<string>;
  /** Writes PNG or SVG, by the file's extension. */
  save(file: string): Promise<void>;
}
