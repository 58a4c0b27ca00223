import { LRUCache } from "lru-cache";
import type { GridTransform, Pair } from "../grid/index.js";
import { pixelAt } from "../grid/locator.js";
import type { LatLon } from "../projection/index.js";
import { checkInteger } from "../support/checks.js";
import { allocate, paste, type Patch } from "./arrays.js";
import type { Geometry, Layer, Tiling } from "./backend.js";
import type { LocalFile } from "./local-file.js";
import { checkWindow, locatorOf, selectionOf } from "./regions.js";
import { wholeOf } from "./tiling.js";
import type { CachedGrid, CacheUsage, Tile } from "./interfaces.js";
import type { Datatype, NumberArray, PixelWindow, ProgressOptions, Raster } from "./types.js";

/** What a tile costs besides its values, so that tiny chunks cannot outgrow the limit. */
const TILE_OVERHEAD = 256;

const NOWHERE: Patch = {
  data: new Uint8Array(),
  window: { row: 0, column: 0, rows: 0, columns: 0 },
};

export interface GridParts {
  readonly file: LocalFile;
  readonly geometry: Geometry;
  readonly tiling: Tiling;
  readonly layer: Layer;
  readonly units: string | undefined;
  readonly cacheBytes: number;
}

export class TileCache implements CachedGrid {
  readonly shape: Pair;
  readonly tileShape: Pair;
  readonly transform: GridTransform | undefined;
  readonly datatype: Datatype;
  readonly fill: number | undefined;
  readonly units: string | undefined;
  readonly #parts: GridParts;
  readonly #cache: LRUCache<number, Patch>;
  /** Most look-ups are in the same tile as the last, and skip the cache. */
  #current = NOWHERE;
  /** The last evicted array. The next tile goes into it, so a scan leaves no garbage. */
  #spare?: NumberArray;
  #tilesRead = 0;

  constructor(parts: GridParts) {
    this.#parts = parts;
    ({ shape: this.shape, transform: this.transform } = parts.geometry);
    ({ datatype: this.datatype, fill: this.fill } = parts.layer);
    this.tileShape = parts.tiling.tileShape;
    this.units = parts.units;
    this.#cache = new LRUCache({
      maxSize: parts.cacheBytes,
      sizeCalculation: ({ data }) => data.byteLength + TILE_OVERHEAD,
      dispose: ({ data }) => (this.#spare = data),
    });
  }

  get usage(): CacheUsage {
    return {
      tiles: this.#cache.size,
      bytes: this.#cache.calculatedSize,
      tilesRead: this.#tilesRead,
    };
  }

  get(row: number, column: number): number {
    this.#parts.file.checkOpen();
    const { data, window } = this.#current;
    const down = row - window.row;
    const across = column - window.column;
    const whole = Number.isInteger(row) && Number.isInteger(column);
    if (whole && down >= 0 && down < window.rows && across >= 0 && across < window.columns) {
      return data[down * window.columns + across];
    }
    return this.#getElsewhere(row, column);
  }

  #getElsewhere(row: number, column: number): number {
    checkInteger(row, "row", 0, this.shape[0] - 1);
    checkInteger(column, "column", 0, this.shape[1] - 1);
    const { tiling, layer } = this.#parts;
    const index = tiling.indexAt(row, column);
    const tile = tiling.tile(index);
    if (column < tile.column || column >= tile.column + tile.columns) return layer.outside;
    return this.#load(index).data[(row - tile.row) * tile.columns + column - tile.column];
  }

  at(place: LatLon): number | undefined {
    const locator = this.transform ?? locatorOf(this.#parts.geometry, wholeOf(this.shape));
    const pixel = pixelAt(locator, place);
    return pixel && this.get(pixel.row, pixel.column);
  }

  read(asked: PixelWindow, { onProgress }: ProgressOptions = {}): Raster {
    const { file, tiling, layer } = this.#parts;
    file.checkOpen();
    const window = checkWindow(asked, this.shape);
    const data = allocate(this.datatype, window.rows * window.columns, layer.outside);
    const indices = tiling.overlapping(window);
    indices.forEach((index, done) => {
      paste(this.#load(index), { data, window });
      onProgress?.({ done: done + 1, total: indices.length });
    });
    return this.#raster(window, data);
  }

  *tiles({ onProgress }: ProgressOptions = {}): Generator<Tile> {
    const { file, tiling } = this.#parts;
    const indices = tiling.overlapping(wholeOf(this.shape));
    for (const [done, index] of indices.entries()) {
      file.checkOpen();
      const window = tiling.tile(index);
      // The caller gets its own array, and a scan does not flush what others are using.
      const data = this.#cache.peek(index)?.data.slice() ?? this.#fromFile(window);
      yield { ...this.#raster(window, data), window };
      onProgress?.({ done: done + 1, total: indices.length });
    }
  }

  clear(): void {
    this.#cache.clear();
    this.#current = NOWHERE;
    this.#spare = undefined;
  }

  #fromFile(window: PixelWindow, into?: NumberArray): NumberArray {
    this.#parts.file.checkUnchanged();
    this.#tilesRead++;
    return this.#parts.layer.read(window, { into });
  }

  #load(index: number): Patch {
    let patch = this.#cache.get(index);
    if (!patch) {
      const window = this.#parts.tiling.tile(index);
      const into = this.#spare?.length === window.rows * window.columns ? this.#spare : undefined;
      this.#spare = undefined;
      patch = { window, data: this.#fromFile(window, into) };
      this.#cache.set(index, patch);
    }
    return (this.#current = patch);
  }

  #raster(window: PixelWindow, data: NumberArray): Raster {
    const { transform } = selectionOf(window, this.transform);
    const { datatype, fill, units } = this;
    return { data, shape: [window.rows, window.columns], transform, datatype, fill, units };
  }
}
