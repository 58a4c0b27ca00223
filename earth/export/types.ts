import type { Bounds, GridTransform, Pair } from "../grid/index.js";
import type { LatLon, LatLonArrays } from "../projection/index.js";
import type { PixelWindow, ProgressOptions, Raster, Statistics } from "../readers/index.js";

/** Options of {@link writeGeoTiff}. */
export interface WriteOptions {
  /** The band's name. */
  readonly name?: string;
  /** The variable's `info.datum`, where that is not WGS 84. */
  readonly datum?: string;
}

/** Options of {@link writeEnvi}. */
export interface EnviOptions extends WriteOptions {
  /** The header's description. */
  readonly description?: string;
  /** The place of each pixel, for an input geometry file beside the values. */
  readonly coordinates?: LatLonArrays;
}

/** Options of work on one field of many files. Progress counts files, and fractions of one. */
export interface BatchOptions extends ProgressOptions {
  /** The field, in any letter case, and perhaps with a slice: `"Albedo[red]"`. */
  readonly field: string;
  /** Needed only where several grids have a field of that name. */
  readonly grid?: string;
  /** Units to convert to. By default, those of the first good file. */
  readonly units?: string;
  /** As for {@link openReader}. */
  readonly crs?: string;
  /** The most processes to run at once. By default the number of cores, up to 4. */
  readonly jobs?: number;
  /** Hears of each bad file, and the others are still done. Without it, the first bad file throws. */
  readonly onError?: (error: Error, file: string) => void;
  /** Hears of what may mislead, such as a datum other than WGS 84. */
  readonly onWarning?: (message: string) => void;
}

/**
 * How a cell gets its value from one file.
 * - `nearest`: the pixel that holds the cell's centre.
 * - `bilinear`: the four pixels round its centre.
 * - `mean`: the pixels whose centres are in the cell, and the one that holds its centre.
 */
export type RegridMethod = "nearest" | "bilinear" | "mean";

/** Options of {@link regrid}. */
export interface RegridOptions extends BatchOptions {
  /** The side of a cell, in degrees. */
  readonly resolution: number;
  /** The grid starts at the north-west corner of this box. By default it covers all the files. */
  readonly bounds?: Bounds;
  /** `nearest` by default. */
  readonly method?: RegridMethod;
  /** What a cell gets where files overlap. By default their `mean`, or the `first` for CF's flags. */
  readonly overlap?: "mean" | "first" | "last";
}

/** Physical values, with NaN where there are none. */
export interface MosaicRaster extends Raster {
  readonly transform: GridTransform;
  /** How many values made each cell: one for each file, or with `mean` one for each pixel. */
  readonly count: Float64Array;
}

/** A field on a latitude and longitude grid with north up. A large one is kept in a temporary file. */
export interface Mosaic extends Disposable {
  readonly shape: Pair;
  readonly transform: GridTransform;
  readonly units: string | undefined;
  /** The cells of a window, or all of them. */
  read(window?: PixelWindow): MosaicRaster;
  /** Writes GeoTIFF. With several files, or with `mean`, the counts are a second band. */
  save(file: string): void;
  /** Frees the values. Twice is harmless. */
  dispose(): void;
}

/** A named place, such as a station. */
export interface Site extends LatLon {
  readonly name: string;
}

/** Options of {@link readSites}. */
export interface ReadSitesOptions {
  /** With this, names that are not UTF-8 are read as Western European, and it hears so. */
  readonly onWarning?: (message: string) => void;
}

/** Options of {@link sample}. */
export interface SampleOptions extends BatchOptions {
  /** A site with no name gets its number, from 1. */
  readonly sites: readonly (LatLon & { readonly name?: string })[];
  /** In metres. It adds statistics of the pixels whose centres are this near. */
  readonly radius?: number;
}

/** What one file has at one site, at one time. */
export interface Sample extends LatLon {
  readonly file: string;
  readonly site: string;
  /** When the site was seen. Undefined off the grid, and where the file does not say. */
  readonly time: Date | undefined;
  /** The physical value of the pixel that holds the site, or NaN. */
  readonly value: number;
  readonly units: string | undefined;
  /** The precision of `value`. */
  readonly datatype: "float32" | "float64";
  /** Only with a `radius`. */
  readonly statistics?: Omit<Statistics, "missing" | "units">;
}

/** A MISR path, and a run of its blocks. */
export interface PathBlocks {
  readonly path: number;
  readonly blocks: readonly [first: number, last: number];
}
