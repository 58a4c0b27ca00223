// What each format provides. The reader, variables and cached grids are written against this.
import type { GridLocator, GridTransform, Pair } from "../grid/index.js";
import type { LatLon, LatLonArrays } from "../projection/index.js";
import type { Patch } from "./arrays.js";
import type { Labels } from "./labels.js";
import type {
  Attributes,
  Datatype,
  Dimension,
  FileInfo,
  NumberArray,
  PixelWindow,
  ReadOptions,
  ReadRegion,
  ValueKind,
  VariableInfo,
} from "./types.js";

export interface Selection {
  readonly window: PixelWindow;
  readonly transform: GridTransform | undefined;
}

/** Where a grid's pixels are. Variables on one grid share one. */
export interface Geometry {
  readonly shape: Pair;
  readonly transform: GridTransform | undefined;
  select(region: ReadRegion): Selection;
  coordinates(selection: Selection): LatLonArrays;
  /** For a grid with no transform. It throws if nothing places the pixels. */
  locator?(window: PixelWindow): GridLocator;
  /** A window may run past the end of an axis that circles the globe. This gives its real start. */
  wrap?(window: PixelWindow): PixelWindow;
}

/** Tiles that do not overlap. They need not cover the grid: MISR's blocks are staggered. */
export interface Tiling {
  readonly tileShape: Pair;
  /** The tile that would hold this pixel of the grid. */
  indexAt(row: number, column: number): number;
  tile(index: number): PixelWindow;
  overlapping(window: PixelWindow): number[];
}

/** Stored values, in the pieces in which the file gives them cheaply. */
export interface Source {
  readonly datatype: Datatype;
  /** The declared fill value. Pixels that no part covers have it, or else 0. */
  readonly fill: number | undefined;
  /** Pieces of the window, each small enough to hold in memory. */
  parts(window: PixelWindow): PixelWindow[];
  /** Lends a patch that covers the part to `use`, unless the file has nothing there. */
  read(part: PixelWindow, use: (patch: Patch) => void): void;
  /** Keeps the file open while `work` reads parts. */
  holding?(work: () => void): void;
  tiling(preferred: Pair): Tiling;
}

/** One kind of values of a field. */
export interface Layer {
  readonly datatype: Datatype;
  readonly fill: number | undefined;
  /** The value of a pixel that no tile covers. */
  readonly outside: number;
  read(window: PixelWindow, options?: Omit<ReadOptions, "values">): NumberArray;
}

/** A two-dimensional slice of a variable. */
export interface Field {
  readonly source: Source;
  readonly layers: Readonly<Record<ValueKind, Layer>>;
  /** Values that are still packed have none. */
  readonly units: Readonly<Record<ValueKind, string | undefined>>;
  timeAt(place: LatLon | undefined): Date | undefined;
}

export interface Entry {
  readonly info: VariableInfo;
  readonly grid?: {
    readonly geometry: Geometry;
    /** Takes an index for each of `info.dimensions`. */
    field(indices: readonly number[]): Field;
  };
  /** For a grid that is in pieces: the same values on smaller pixels, which one transform places. */
  readonly rectified?: Entry;
  readonly array?: () => NumberArray | string[];
  /** The reader adds this, from the file's other variables. */
  readonly labels?: (dimension: Dimension) => Labels[];
}

export interface Backend {
  readonly info: FileInfo;
  readonly grids: readonly string[];
  names(grid: string): readonly string[];
  entry(grid: string, name: string): Entry;
  attributes(grid?: string): Attributes;
}
