// Adds each pixel of a part to the cell that holds its centre.
import type { NumberArray, PixelWindow } from "../readers/index.js";
import type { Cells } from "./cells.js";
import { isRepeat } from "./positions.js";
import type { Source } from "./source.js";
import type { Patch } from "./sums.js";

/** In degrees: what 32-bit coordinates may be out by. */
const ROUNDING = 2e-5;

export class Binner {
  readonly #data: NumberArray;
  readonly #columns: number;
  /** Each pixel's distance from the mosaic's corner, in cells. */
  readonly #down: Float64Array;
  readonly #across: Float64Array;
  /** The least and greatest of `#down` in each row, so that a window can pass over most rows. */
  readonly #spans: number[][] = [];
  readonly #repeats = new Set<number>();
  /** How many cells go round the Earth. */
  readonly #turn: number;
  /** A centre this near a cell's edge is shared with the next cell. */
  readonly #slack: number;

  constructor({ variable, locator }: Source, part: PixelWindow, data: NumberArray, cells: Cells) {
    const { lat, lon } = variable.coordinates(part);
    const { rows, columns } = part;
    // A grid of latitudes and longitudes can have whole rows on edges. Given to one side, they would shift the map.
    const isAligned = lat[0] === lat[1] || lat[0] === lat[columns];
    this.#slack = isAligned ? Math.min(0.01, ROUNDING / cells.resolution) : 0;
    this.#turn = 360 / cells.resolution;
    [this.#data, this.#columns, this.#down, this.#across] = [data, columns, lat, lon];
    const mayRepeat = variable.info.resolution === undefined;
    for (let row = 0, i = 0; row < rows; row++) {
      let least = Infinity;
      let most = -Infinity;
      for (let column = 0; column < columns; column++, i++) {
        // The South Pole is on the last row's edge, with no cell beyond.
        lat[i] = (cells.north - Math.max(lat[i], -90 + 1e-9)) / cells.resolution;
        const east = (lon[i] - cells.west) / cells.resolution;
        lon[i] = east - this.#turn * Math.floor(east / this.#turn);
        if (lat[i] < least) least = lat[i];
        if (lat[i] > most) most = lat[i];
        if (mayRepeat && isRepeat(locator, part.row + row, part.column + column))
          this.#repeats.add(i);
      }
      this.#spans.push([least, most]);
    }
  }

  /** `owners` has the pixel that holds each cell's centre. It counts too, so that small cells have no holes. */
  patch(window: PixelWindow, owners: Int32Array): Patch {
    const { row: top, column: left, rows, columns } = window;
    const [sums, counts] = [new Float64Array(owners.length), new Float32Array(owners.length)];
    const hasOwner = new Uint8Array(owners.length);
    const [data, slack, turn, repeats] = [this.#data, this.#slack, this.#turn, this.#repeats];
    const add = (pixel: number, down: number, across: number, weight: number): void => {
      const row = Math.floor(down) - top;
      const column =
        Math.floor(across < 0 ? across + turn : across < turn ? across : across - turn) - left;
      if (!(row >= 0 && row < rows && column >= 0 && column < columns)) return;
      const cell = row * columns + column;
      if (owners[cell] === pixel) hasOwner[cell] = 1;
      if (repeats.size > 0 && repeats.has(pixel)) return;
      sums[cell] += weight * data[pixel];
      counts[cell] += weight;
    };
    this.#spans.forEach(([least, most], row) => {
      if (most < top - 1 || least > top + rows + 1) return;
      for (let pixel = row * this.#columns, end = pixel + this.#columns; pixel < end; pixel++) {
        if (Number.isNaN(data[pixel])) continue;
        const down = this.#down[pixel];
        const across = this.#across[pixel];
        if (slack === 0) add(pixel, down, across, 1);
        else
          for (let corner = 0; corner < 4; corner++)
            add(
              pixel,
              corner & 1 ? down + slack : down - slack,
              corner & 2 ? across + slack : across - slack,
              0.25,
            );
      }
    });
    owners.forEach((pixel, cell) => {
      if (pixel < 0 || hasOwner[cell] || Number.isNaN(data[pixel])) return;
      sums[cell] += data[pixel];
      counts[cell]++;
    });
    return { window, sums, counts };
  }
}
