import type { Bounds, GridTransform, Pair } from "../grid/index.js";

/** The element types that readers give. */
export type Datatype =
  "int8" | "uint8" | "int16" | "uint16" | "int32" | "uint32" | "float32" | "float64";

/** A typed array of a {@link Datatype}. */
export type NumberArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** A rectangle of pixels, counted from the first pixel of the whole variable. */
export interface PixelWindow {
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

/** The first and last of a run of MISR blocks, from 1 to 180. */
export interface BlockRange {
  readonly blocks: readonly [first: number, last: number];
}

/** A centre and half extents in metres: what the toolkit's `setRegionBy…` functions return. */
export interface CenteredRegion {
  readonly geo: { readonly ctr: { readonly lat: number; readonly lon: number } };
  readonly hextent: { readonly xlat: number; readonly ylon: number };
}

/** Which part of a variable to read. */
export type ReadRegion = CenteredRegion | BlockRange | Bounds | PixelWindow;

/**
 * Which numbers to give.
 * - `product`: for MISR, the bytes that the toolkit's `readData` gives; for CF, unpacked values; for other HDF-EOS, stored ones.
 * - `physical`: floats in the variable's units, with NaN wherever there is no valid value.
 * - `stored`: what the file holds, still packed.
 */
export type ValueKind = "product" | "physical" | "stored";

/** How far long work has come, in parts of about a block each. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

/** Options of any long work. */
export interface ProgressOptions {
  /** Called after each part. Throw from it to stop the work. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Options of {@link Variable.read}. */
export interface ReadOptions extends ProgressOptions {
  /** `product` by default. */
  readonly values?: ValueKind;
  /** An array to reuse, of the result's type and length. Fresh memory can cost more than the read. */
  readonly into?: NumberArray;
}

/** Values over a rectangle of pixels, and where they are. */
export interface Raster {
  /** Row after row. MISR's rows are lines, along the track. */
  readonly data: NumberArray;
  readonly shape: Pair;
  /** Undefined where no one projection and lattice describes the pixels: see {@link Variable.locator}. */
  readonly transform: GridTransform | undefined;
  readonly datatype: Datatype;
  /** What stands for no data. Products have other flags too: `physical` values turn all to NaN. */
  readonly fill: number | undefined;
  readonly units: string | undefined;
}

/** A summary of physical values. With no valid value, all but the counts are NaN. */
export interface Statistics {
  /** How many pixels have a valid value. */
  readonly count: number;
  /** How many have none. */
  readonly missing: number;
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  /** Of the population: the divisor is `count`. */
  readonly standardDeviation: number;
  readonly units: string | undefined;
}

/** One value is bare, several are an array. User-defined types are bytes, or null if of variable length. */
export type AttributeValue =
  | string
  | number
  | bigint
  | readonly string[]
  | readonly number[]
  | readonly bigint[]
  | Uint8Array
  | null;

/** Attributes by name, as the file has them. */
export type Attributes = Readonly<Record<string, AttributeValue>>;

/** A named axis of a variable. */
export interface Dimension {
  readonly name: string;
  readonly size: number;
}

/** All that is known of a variable without reading its values. */
export interface VariableInfo {
  /** The MISR grid, or the netCDF group; `/` is the root. */
  readonly grid: string;
  readonly name: string;
  /** A `grid` is read with {@link Reader.variable}, an `array` with {@link Reader.array}. */
  readonly kind: "grid" | "array" | "unreadable";
  /** The type of what a read gives by default. */
  readonly datatype: Datatype | "text" | "other";
  /** A grid's rows and columns; an array's whole shape. */
  readonly shape: readonly number[];
  /** A grid's further dimensions, to {@link Variable.slice}; all of an array's. */
  readonly dimensions: readonly Dimension[];
  readonly attributes: Attributes;
  readonly longName?: string;
  /** The units of the physical values. */
  readonly units?: string;
  readonly fill?: number;
  /** With `offset`, what turns stored counts into physical values: `count * scale + offset`. */
  readonly scale?: number;
  readonly offset?: number;
  /** A MISR pixel's size in metres. */
  readonly resolution?: number;
  /** The WKT, PROJ text or EPSG code by which the file gives a grid's coordinate system. */
  readonly crs?: string;
  /** The datum of its latitudes and longitudes, if that is not WGS 84 within a few metres. */
  readonly datum?: string;
  /** Why it is unreadable, or why a grid has no transform or no physical values. */
  readonly problem?: string;
}

/** The formats that {@link openReader} tells apart. */
export type FileFormat = "misr-hdf" | "misr-netcdf" | "cf-netcdf" | "hdf-eos";

/** What a file says about itself. What it does not say is absent. */
export interface FileInfo {
  /** The absolute path. */
  readonly file: string;
  readonly bytes: number;
  readonly format: FileFormat;
  readonly title?: string;
  readonly granuleId?: string;
  /** The MISR product, such as `AS_LAND`. */
  readonly product?: string;
  readonly path?: number;
  readonly orbit?: number;
  readonly camera?: string;
  /** The first and last MISR blocks that hold data. */
  readonly blocks?: readonly [first: number, last: number];
  readonly startTime?: Date;
  readonly endTime?: Date;
}

/** Variables whose pixels are in the same places. */
export interface CoordinateSystem {
  readonly shape: Pair;
  readonly transform: GridTransform | undefined;
  readonly variables: readonly VariableInfo[];
}

/** Options of {@link Variable.cachedGrid}. */
export interface CachedGridOptions {
  /** `product` by default. */
  readonly values?: ValueKind;
  /** The most that the cached tiles may take. 64 MiB by default. */
  readonly cacheBytes?: number;
  /** Tiles of a variable that has no blocks or chunks to follow. 512 by 512 by default. */
  readonly tileShape?: Pair;
}

/** Options of {@link openReader}. */
export interface ReaderOptions {
  /** Units to convert to, by variable name, as with {@link Variable.inUnits}. */
  readonly units?: Readonly<Record<string, string>>;
  /**
   * For a CF file: PROJ text, WKT or an EPSG code to use in place of its own. A figure alone, such
   * as `"WGS84"` or `"+R=6371229"`, gives the Earth's size where the file does not.
   */
  readonly crs?: string;
}
