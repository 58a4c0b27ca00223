// Three grids as the red, green and blue of one picture.
import { quantileSorted } from "d3-array";
import { checkOptions, show } from "../support/checks.js";
import { checkRange } from "./color-scale.js";
import { frameOf } from "./grid-frame.js";
import { blank } from "./grid-images.js";
import { checkGrid, GridView, valuesOf, type PlacedGrid } from "./grid-view.js";
import { MAP_OPTIONS, mapPicture } from "./grid.js";
import { parseColor } from "./scene.js";
import { styleOf } from "./style.js";
import type { Picture, PictureGrid, RgbPictureOptions } from "./types.js";

const CHANNELS = ["red", "lime", "blue"];
/** The share of values left beyond each end, so that a few glints do not darken all the rest. */
const CLIPPED = 0.005;
/** A screen's brightness rises as this power of its numbers. */
const GAMMA = 2.2;

/** The grid's value at each pixel of the picture. */
function shown(view: GridView, grid: PlacedGrid): Float64Array {
  const valueAt = valuesOf(grid);
  const values = new Float64Array(view.width * view.height);
  for (let y = 0; y < view.height; y++) {
    const line = view.sample(grid.locator, y).map((index) => (index < 0 ? NaN : valueAt(index)));
    values.set(line, y * view.width);
  }
  return values;
}

function limitsOf(values: Float64Array): number[] {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  const at = (share: number): number => quantileSorted(sorted as unknown as number[], share) ?? NaN;
  return [at(CLIPPED), at(1 - CLIPPED)];
}

const tidy = (value: number): string => String(Number(value.toPrecision(4))).replace(/^-/, "−");

export function rgbPicture(given: readonly PictureGrid[], options: RgbPictureOptions): Picture {
  checkOptions(options, [...MAP_OPTIONS, "range", "labels"]);
  if (!Array.isArray(given) || given.length !== 3)
    throw new TypeError(`give three grids, for red, green and blue, not ${show(given)}`);
  const grids = given.map((grid, i) => checkGrid(grid, `grids[${i}]`));
  const frame = frameOf(grids[0].locator);
  const view = new GridView(frame.transform, styleOf(options).size);
  const channels = grids.map((grid) => shown(view, grid));

  // Bands of one quantity share a scale, which keeps their hue. Others each fill their own.
  const alike = grids.every(({ units }) => units === grids[0].units);
  let ranges = options.range ? grids.map(() => checkRange(options.range!)) : channels.map(limitsOf);
  if (alike) {
    const ends = ranges.flat();
    ranges = grids.map(() => [Math.min(...ends), Math.max(...ends)]);
  }
  const image = blank(view);
  for (let at = 0; at < view.width * view.height; at++) {
    if (channels.some((values) => Number.isNaN(values[at]))) continue;
    ranges.forEach(([low, high], i) => {
      const part = low < high ? Math.max(0, (channels[i][at] - low) / (high - low)) : 0.5;
      image.rgba[4 * at + i] = 255 * (alike ? part ** (1 / GAMMA) : part);
    });
    image.rgba[4 * at + 3] = 255;
  }
  const key = ranges.map(([low, high], i) => {
    const units = grids[i].units === "1" ? undefined : grids[i].units;
    const span = Number.isNaN(low)
      ? "no valid values"
      : `${tidy(low)} to ${tidy(high)} ${units ?? ""}`;
    const label = [options.labels?.[i], span.trim()].filter(Boolean).join(": ");
    return { color: parseColor(CHANNELS[i], "channel"), label };
  });
  return mapPicture({ frame, view, image, key }, options);
}
