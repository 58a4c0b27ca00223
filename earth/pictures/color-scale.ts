import { ticks } from "d3-array";
import * as chromatic from "d3-scale-chromatic";
import { checkFinite } from "../support/checks.js";
import { valuesOf } from "./grid-view.js";
import { parseColor, type Color } from "./scene.js";
import { COLOR_MAPS, type GridPictureOptions, type PictureGrid } from "./types.js";

const INTERPOLATORS: Record<(typeof COLOR_MAPS)[number], (t: number) => string> = {
  viridis: chromatic.interpolateViridis,
  magma: chromatic.interpolateMagma,
  inferno: chromatic.interpolateInferno,
  plasma: chromatic.interpolatePlasma,
  cividis: chromatic.interpolateCividis,
  turbo: chromatic.interpolateTurbo,
  greys: chromatic.interpolateGreys,
  blues: chromatic.interpolateBlues,
  ylgn: chromatic.interpolateYlGn,
  rdbu: chromatic.interpolateRdBu,
  brbg: chromatic.interpolateBrBG,
  spectral: chromatic.interpolateSpectral,
};

const STEPS = 256;

/** Turns a grid's values into colours. */
export class ColorScale {
  /** Both NaN when the grid is all fill and no range was given. */
  readonly low: number;
  readonly high: number;
  /** Whether some values lie beyond each end. */
  readonly under: boolean;
  readonly over: boolean;
  readonly #log: boolean;
  readonly #colors: Color[];

  constructor(grid: PictureGrid, options: GridPictureOptions) {
    const { colorMap = "viridis", scale = "linear", range, reverse } = options;
    if (typeof colorMap !== "function" && !COLOR_MAPS.includes(colorMap)) {
      throw new RangeError(`colorMap must be one of ${COLOR_MAPS.join(", ")}, not ${colorMap}`);
    }
    if (scale !== "linear" && scale !== "log") {
      throw new RangeError(`scale must be "linear" or "log", not ${String(scale)}`);
    }
    const interpolate = typeof colorMap === "function" ? colorMap : INTERPOLATORS[colorMap];
    this.#colors = Array.from({ length: STEPS }, (_, i) =>
      parseColor(interpolate((reverse ? STEPS - 1 - i : i) / (STEPS - 1)), "colorMap's result"),
    );
    this.#log = scale === "log";
    const { min, max, leastPositive } = limitsOf(grid);
    [this.low, this.high] = range ? checkRange(range) : [this.#log ? leastPositive : min, max];
    if (this.#log && !(this.low > 0) && !Number.isNaN(this.high)) {
      throw new RangeError("a log scale needs values, and a range, above zero");
    }
    this.under = min < this.low;
    this.over = max > this.high;
  }

  /** From 0 at the low end to 1 at the high end. A grid of one value sits in the middle. */
  fraction(value: number): number {
    const { low, high } = this;
    if (value < low || value > high) return value < low ? 0 : 1;
    if (low === high) return 0.5;
    return this.#log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  }

  colorAt(fraction: number): Color {
    return this.#colors[Math.min(STEPS - 1, Math.floor(fraction * STEPS))];
  }

  /** Round values within the range, about `count` of them. */
  ticks(count: number): number[] {
    const { low, high } = this;
    if (low === high) return [low];
    if (!this.#log || high / low < 10) return ticks(low, high, count);
    const decades = Math.log10(high / low);
    const powers = ticks(
      Math.floor(Math.log10(low)),
      Math.ceil(Math.log10(high)),
      Math.min(count, decades + 2),
    );
    return powers
      .filter(Number.isInteger)
      .flatMap((power) =>
        (decades < 3 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)),
      )
      .filter((value) => value >= low && value <= high);
  }
}

export function checkRange(range: readonly number[]): number[] {
  if (checkFinite(range[0], "range[0]") < checkFinite(range[1], "range[1]")) return [...range];
  throw new RangeError(`range must run from low to high, not [${range}]`);
}

function limitsOf(grid: PictureGrid): { min: number; max: number; leastPositive: number } {
  const valueAt = valuesOf(grid);
  let [min, max, leastPositive] = [NaN, NaN, NaN];
  for (let i = 0; i < grid.data.length; i++) {
    const value = valueAt(i);
    if (Number.isNaN(value)) continue;
    if (!(value >= min)) min = value;
    if (!(value <= max)) max = value;
    if (value > 0 && !(value >= leastPositive)) leastPositive = value;
  }
  return { min, max, leastPositive };
}
