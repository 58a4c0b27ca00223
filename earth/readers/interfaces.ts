import type { GridLocator, GridTransform, Pair } from "../grid/index.js";
import type { LatLon, LatLonArrays } from "../projection/index.js";
import type {
  Attributes,
  CachedGridOptions,
  CoordinateSystem,
  Datatype,
  FileInfo,
  NumberArray,
  PixelWindow,
  ProgressOptions,
  Raster,
  ReadOptions,
  ReadRegion,
  Statistics,
  VariableInfo,
} from "./types.js";

/** An open data file. Where a grid is left out, the name must be in only one. */
export interface Reader extends Disposable {
  readonly info: FileInfo;
  /** The names of the MISR grids, or of the netCDF groups. */
  readonly grids: readonly string[];
  /** A preview of every variable. No values are read but coordinates. */
  readonly variables: readonly VariableInfo[];
  /** Whether there is such a variable. */
  has(name: string): boolean;
  has(grid: string, name: string): boolean;
  /** One variable's preview. */
  preview(name: string): VariableInfo;
  preview(grid: string, name: string): VariableInfo;
  /** A gridded variable. `"Albedo[2]"` is a slice, as in the toolkit, and so is `"Albedo[red]"`. */
  variable(name: string): Variable;
  variable(grid: string, name: string): Variable;
  /** All the stored values of a netCDF variable, such as a coordinate or a list of labels. */
  array(name: string): NumberArray | string[];
  array(grid: string, name: string): NumberArray | string[];
  /** The attributes of the file, or of one grid. */
  attributes(grid?: string): Attributes;
  /** The gridded variables, grouped by where their pixels are. */
  coordinateSystems(): CoordinateSystem[];
  /** Frees the file. Twice is harmless; its variables and grids then throw. */
  dispose(): void;
}

/** A gridded variable, or a slice of one. A region that is left out means all of it. */
export interface Variable {
  /** Once sliced, `dimensions` holds only those that are left. */
  readonly info: VariableInfo;
  readonly shape: Pair;
  readonly transform: GridTransform | undefined;
  /** Reads a region. A toolkit region is snapped to the grid as the toolkit does it. */
  read(region?: ReadRegion, options?: ReadOptions): Raster;
  /** Where each pixel of `read(region)` is, whether or not there is a transform. */
  coordinates(region?: ReadRegion): LatLonArrays;
  /** Finds places among the pixels of `read(region)`: by its transform, or else by its coordinates. */
  locator(region?: ReadRegion): GridLocator;
  /** Summarises the physical values, a block at a time. */
  statistics(region?: ReadRegion, options?: ProgressOptions): Statistics;
  /** Fixes extra dimensions at these indices, from 0: in order, or by name. */
  slice(indices: readonly number[] | Readonly<Record<string, number>>): Variable;
  /** The same, where text is a label: a band, a camera, a coordinate's value or a date. */
  slice(
    indices: readonly (number | string)[] | Readonly<Record<string, number | string>>,
  ): Variable;
  /** The same variable in other units. Its reads give physical values by default. */
  inUnits(units: string): Variable;
  /** When a place was seen, to the millisecond; undefined if it was not. A CF time slice needs no place. */
  timeAt(place?: LatLon): Date | undefined;
  /** A grid that reads its tiles when they are first needed. */
  cachedGrid(options?: CachedGridOptions): CachedGrid;
}

/** A tile's values, and its place in the grid. */
export interface Tile extends Raster {
  readonly window: PixelWindow;
}

/** What a cached grid holds now, and how many tiles it has read from the file in all. */
export interface CacheUsage {
  readonly tiles: number;
  readonly bytes: number;
  readonly tilesRead: number;
}

/** A whole variable, of which only the most recently used tiles are in memory. */
export interface CachedGrid {
  readonly shape: Pair;
  /** A MISR block, or a netCDF chunk. */
  readonly tileShape: Pair;
  readonly transform: GridTransform | undefined;
  readonly datatype: Datatype;
  readonly fill: number | undefined;
  readonly units: string | undefined;
  readonly usage: CacheUsage;
  /** One pixel's value. Throws outside the grid. */
  get(row: number, column: number): number;
  /** The value of the pixel that holds a place, or undefined if none does. */
  at(place: LatLon): number | undefined;
  /** A copy of some pixels. */
  read(window: PixelWindow, options?: ProgressOptions): Raster;
  /** Each tile in turn, as an array of the caller's own. */
  tiles(options?: ProgressOptions): Generator<Tile>;
  /** Empties the cache. */
  clear(): void;
}
