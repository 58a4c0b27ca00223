import { checkPair } from "../grid/affine.js";
import type { GridLocator, GridTransform, Pair } from "../grid/index.js";
import type { LatLon, LatLonArrays } from "../projection/index.js";
import { checkInteger, checkOptions, show } from "../support/checks.js";
import { checkSize } from "./arrays.js";
import { defined } from "./attributes.js";
import type { Entry, Field, Layer, Selection } from "./backend.js";
import { TileCache } from "./cached-grid.js";
import { ReaderError, required } from "./errors.js";
import type { CachedGrid, Variable } from "./interfaces.js";
import { converted } from "./layers.js";
import type { LocalFile } from "./local-file.js";
import { checkRegion, locatorOf } from "./regions.js";
import { addIndices, completeIndices, type Indices } from "./slices.js";
import { statisticsOf } from "./statistics.js";
import { wholeOf } from "./tiling.js";
import type {
  CachedGridOptions,
  Dimension,
  PixelWindow,
  ProgressOptions,
  Raster,
  ReadOptions,
  ReadRegion,
  Statistics,
  ValueKind,
  VariableInfo,
} from "./types.js";
import { converterOf } from "./units.js";

const DEFAULT_CACHE_BYTES = 64 * 2 ** 20;
const DEFAULT_TILE: Pair = [512, 512];

export class GriddedVariable implements Variable {
  readonly info: VariableInfo;
  readonly shape: Pair;
  readonly transform: GridTransform | undefined;
  readonly #file: LocalFile;
  readonly #entry: Entry;
  readonly #grid: NonNullable<Entry["grid"]>;
  readonly #indices: Indices;
  readonly #conversion?: { units: string; convert: (value: number) => number };
  #sliced?: Field;
  #summary?: Statistics;

  constructor(file: LocalFile, entry: Entry, indices: Indices = [], units?: string) {
    const { info, grid } = entry;
    if (!grid) {
      throw new ReaderError("UNSUPPORTED", `"${info.name}" is not a grid; read it with array()`);
    }
    [this.#file, this.#entry, this.#grid, this.#indices] = [file, entry, grid, indices];
    ({ shape: this.shape, transform: this.transform } = grid.geometry);
    if (units !== undefined) this.#conversion = { units, convert: converterOf(info, units) };
    this.info = defined({
      ...info,
      dimensions: info.dimensions.filter((_, at) => indices[at] === undefined),
      ...(units !== undefined && {
        units,
        datatype: "float64",
        fill: NaN,
        scale: undefined,
        offset: undefined,
      }),
    });
  }

  slice(
    indices: readonly (number | string)[] | Readonly<Record<string, number | string>>,
  ): Variable {
    const fixed = addIndices(this.#entry, this.#indices, indices);
    return new GriddedVariable(this.#file, this.#entry, fixed, this.#conversion?.units);
  }

  inUnits(units: string): Variable {
    if (typeof units !== "string") throw new TypeError(`units must be text, not ${show(units)}`);
    return new GriddedVariable(this.#file, this.#entry, this.#indices, units);
  }

  read(region?: ReadRegion, options: ReadOptions = {}): Raster {
    checkOptions(options, ["values", "into", "onProgress"]);
    const { layer, units } = this.#values(options.values);
    const { window, transform } = this.#select(region);
    const { datatype, fill } = layer;
    const data = layer.read(window, options);
    return { data, shape: [window.rows, window.columns], transform, datatype, fill, units };
  }

  coordinates(region?: ReadRegion): LatLonArrays {
    this.#file.checkUnchanged();
    const selection = this.#select(region);
    checkSize("float64", selection.window.rows * selection.window.columns);
    return this.#grid.geometry.coordinates(selection);
  }

  locator(region?: ReadRegion): GridLocator {
    this.#file.checkUnchanged();
    const { window, transform } = this.#select(region);
    return transform ?? locatorOf(this.#grid.geometry, window);
  }

  statistics(region?: ReadRegion, options: ProgressOptions = {}): Statistics {
    checkOptions(options, ["onProgress"]);
    const { layer, units } = this.#values("physical");
    const work = (): Statistics =>
      Object.freeze({
        ...statisticsOf(this.#field().source, layer, this.#select(region).window, options),
        units,
      });
    return region === undefined ? (this.#summary ??= work()) : work();
  }

  /** @internal Windows that hold all of a region's data, each about a block and within the grid. */
  parts(region?: ReadRegion): PixelWindow[] {
    const { geometry } = this.#grid;
    const parts = this.#field().source.parts(this.#select(region).window);
    return parts.map((part) => geometry.wrap?.(part) ?? part);
  }

  /** @internal See {@link rectified}. */
  rectified(): Variable {
    const { rectified, labels } = this.#entry;
    if (!rectified) return this;
    const entry = { ...rectified, labels };
    return new GriddedVariable(this.#file, entry, this.#indices, this.#conversion?.units);
  }

  /** @internal Each extra dimension, and the index at which this slice has it. */
  position(): [Dimension, number][] {
    const indices = completeIndices(this.#entry, this.#indices);
    return this.#entry.info.dimensions.map((dimension, at) => [dimension, indices[at]]);
  }

  timeAt(place?: LatLon): Date | undefined {
    return this.#field().timeAt(place);
  }

  cachedGrid(options: CachedGridOptions = {}): CachedGrid {
    checkOptions(options, ["values", "cacheBytes", "tileShape"]);
    const { values, cacheBytes = DEFAULT_CACHE_BYTES, tileShape = DEFAULT_TILE } = options;
    const preferred = checkPair(tileShape, "tileShape", (size, name) =>
      checkInteger(size, name, 1),
    );
    return new TileCache({
      ...this.#values(values),
      file: this.#file,
      geometry: this.#grid.geometry,
      tiling: this.#field().source.tiling(preferred),
      cacheBytes: checkInteger(cacheBytes, "cacheBytes", 1),
    });
  }

  #field(): Field {
    this.#file.checkUnchanged();
    return (this.#sliced ??= required(this.#file.path, `"${this.info.name}"`, () =>
      this.#grid.field(completeIndices(this.#entry, this.#indices)),
    ));
  }

  #select(region: ReadRegion | undefined): Selection {
    if (region === undefined) return { window: wholeOf(this.shape), transform: this.transform };
    checkRegion(region);
    return this.#grid.geometry.select(region);
  }

  #values(kind: ValueKind = "product"): { layer: Layer; units: string | undefined } {
    const { layers, units } = this.#field();
    if (!Object.hasOwn(layers, kind)) {
      throw new RangeError(`values must be "product", "physical" or "stored", not ${show(kind)}`);
    }
    if (kind === "stored" || !this.#conversion) return { layer: layers[kind], units: units[kind] };
    return {
      layer: converted(layers.physical, this.#conversion.convert),
      units: this.#conversion.units,
    };
  }
}

/**
 * MISR's 35.2 and 70.4 km grids have no transform. This gives one's values on 17.6 km cells, which
 * do, and any other variable as it is.
 */
export const rectified = (variable: Variable): Variable =>
  variable instanceof GriddedVariable ? variable.rectified() : variable;
