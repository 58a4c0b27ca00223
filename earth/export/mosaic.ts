import type { GridTransform, Pair } from "../grid/index.js";
import { allocate, intersect } from "../readers/arrays.js";
import { ReaderError, type PixelWindow } from "../readers/index.js";
import { checkWindow, selectionOf } from "../readers/regions.js";
import { wholeOf } from "../readers/tiling.js";
import { writeTogether } from "../support/write.js";
import { transformOf, type Cells } from "./cells.js";
import { crsOf } from "./crs.js";
import { geoTags } from "./geotiff.js";
import type { FieldFacts } from "./source.js";
import type { Sums } from "./sums.js";
import { TILE, tiffOf } from "./tiff.js";
import type { Mosaic, MosaicRaster } from "./types.js";

export class SummedMosaic implements Mosaic {
  readonly shape: Pair;
  readonly transform: GridTransform;
  readonly units: string | undefined;
  readonly #facts: FieldFacts;
  readonly #savesCounts: boolean;
  #held: Sums | undefined;

  constructor(cells: Cells, sums: Sums, facts: FieldFacts, savesCounts: boolean) {
    this.transform = transformOf(cells);
    this.shape = this.transform.shape;
    this.units = facts.units;
    [this.#held, this.#facts, this.#savesCounts] = [sums, facts, savesCounts];
  }

  get #sums(): Sums {
    if (this.#held) return this.#held;
    throw new ReaderError("DISPOSED", "The mosaic has been disposed");
  }

  read(asked: PixelWindow = wholeOf(this.shape)): MosaicRaster {
    const window = checkWindow(asked, this.shape);
    const { rows, columns } = window;
    const { datatype, units } = this.#facts;
    const count = allocate("float64", rows * columns) as Float64Array;
    const data = allocate(datatype, rows * columns, NaN);
    this.#sums.paint(data, window, "mean");
    this.#sums.paint(count, window, "count");
    const transform = selectionOf(window, this.transform).transform!;
    return { data, count, shape: [rows, columns], transform, datatype, fill: NaN, units };
  }

  save(file: string): void {
    const sums = this.#sums;
    const { shape, transform } = this;
    const bands = this.#savesCounts ? [this.#facts, { name: "count" }] : [this.#facts];
    const bytes = tiffOf({
      shape,
      datatype: this.#facts.datatype,
      backgrounds: [NaN, 0].slice(0, bands.length),
      tags: geoTags(crsOf(transform.projection)!, transform.affine, bands, NaN),
      paint(tile, band, row, column) {
        const window = intersect({ row, column, rows: TILE, columns: TILE }, wholeOf(shape))!;
        return sums.paint(tile, window, band === 0 ? "mean" : "count", TILE);
      },
    });
    writeTogether([[file, bytes]]);
  }

  dispose(): void {
    this.#held?.clear();
    this.#held = undefined;
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}
