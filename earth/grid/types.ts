import type { LatLon, LatLonArrays, Projection } from "../projection/index.js";

/** A position in a grid. Whole numbers are pixel centres. Both are NaN where there is none. */
export interface RowColumn {
  readonly row: number;
  readonly column: number;
}

/** Many positions in a grid. */
export interface RowColumnArrays {
  readonly row: Float64Array;
  readonly column: Float64Array;
}

/** A box in degrees. It crosses the antimeridian if `west > east`; all the way round is -180 to 180. */
export interface Bounds {
  readonly south: number;
  readonly north: number;
  readonly west: number;
  readonly east: number;
}

/** `x = x0 + row * xPerRow + column * xPerColumn`, and likewise y, in the projection's units. */
export interface Affine {
  /** The centre of pixel (0, 0). */
  readonly x0: number;
  readonly y0: number;
  readonly xPerRow: number;
  readonly xPerColumn: number;
  readonly yPerRow: number;
  readonly yPerColumn: number;
}

/** The size of a pixel from one row to the next, and from one column to the next. */
export interface PixelSize {
  readonly height: number;
  readonly width: number;
}

/** Two numbers, for rows and for columns. */
export type Pair = readonly [rows: number, columns: number];

/** What makes a grid. */
export interface GridOptions {
  readonly projection: Projection;
  readonly shape: Pair;
  readonly affine: Affine;
}

/** A grid with north up (y falls down the rows), by its centre. */
export interface CenteredGridOptions {
  readonly projection: Projection;
  readonly shape: Pair;
  readonly center: LatLon;
  /** In the projection's units. */
  readonly pixelSize: number | PixelSize;
}

/** A part of a grid, or every nth pixel of it. */
export interface SubsetOptions {
  /** The pixel that becomes (0, 0). It is (0, 0) by default, and may be outside the grid. */
  readonly start?: Pair;
  /** (1, 1) by default. */
  readonly stride?: Pair;
  /** All that is left of the grid by default. */
  readonly shape?: Pair;
}

/** The fields of the `misr` binding's `MapInfo` that place its pixels. */
export interface MapInfoLike {
  readonly nline: number;
  readonly nsample: number;
  readonly resolution: number;
  readonly som: { readonly ulc: { readonly x: number; readonly y: number } };
  readonly pp: {
    readonly projcode: number;
    readonly zonecode: number;
    readonly spherecode: number;
    readonly projparam: ArrayLike<number>;
  };
}

/**
 * Ties a grid's pixels to places, even if no projection and even spacing describe it. Whole numbers
 * are pixel centres. A place that no pixel holds gets NaN, or a position outside the grid.
 */
export interface GridLocator {
  readonly shape: Pair;
  toLatLon(row: number, column: number): LatLon;
  toRowColumn(place: LatLon): RowColumn;
  toLatLonArray(
    row: ArrayLike<number>,
    column: ArrayLike<number>,
    into?: Partial<LatLonArrays>,
  ): LatLonArrays;
  toRowColumnArray(
    lat: ArrayLike<number>,
    lon: ArrayLike<number>,
    into?: Partial<RowColumnArrays>,
  ): RowColumnArrays;
  /** The smallest box round the pixels. */
  bounds(): Bounds;
}

/** What finding a grid's edge needs of it. */
export interface Footprint {
  readonly shape: Pair;
  toLatLon(row: number, column: number): LatLon;
  contains(place: LatLon): boolean;
}
