// What one file has at each site.
import type { LatLon, LatLonArrays } from "../projection/index.js";
import { ReaderError, type CachedGrid } from "../readers/index.js";
import { labelsOf } from "../readers/labels.js";
import { span } from "../readers/tiling.js";
import type { GriddedVariable } from "../readers/variable.js";
import { masksOf, type Mask } from "./circle.js";
import { pixelHolding } from "./positions.js";
import {
  factsOf,
  partsOf,
  sourceOf,
  type FieldFacts,
  type FieldRequest,
  type Source,
} from "./source.js";

/** The numbers of a row of the table. A time is in milliseconds, and NaN is for what is not there. */
export const COLUMNS = [
  "time",
  "value",
  "count",
  "mean",
  "standardDeviation",
  "min",
  "max",
] as const;

/** Sites are far apart, so large tiles of a file with no chunks would be read for little. */
const TILE_SHAPE = [64, 64] as const;

/** Each step of a time dimension that was left unsliced, or else the one grid. */
function stepsOf({ reader, variable }: Source): GriddedVariable[] {
  const { info } = variable;
  const time = info.dimensions.find(
    (dimension) =>
      dimension.size > 1 && labelsOf(reader, info, dimension).some(({ isTime }) => isTime),
  );
  if (!time) return [variable];
  return span(0, time.size - 1).map(
    (step) => variable.slice({ [time.name]: step }) as GriddedVariable,
  );
}

function timeOf(variable: GriddedVariable, place: LatLon): number {
  try {
    return variable.timeAt(place)?.getTime() ?? NaN;
  } catch (error) {
    if (error instanceof ReaderError && error.code === "NO_TIME") return NaN;
    throw error;
  }
}

/** Welford's method, which keeps a small spread about a large mean. */
function summaryOf(grid: CachedGrid, masks: readonly Mask[]): number[] {
  let [count, mean, spread, min, max] = [0, 0, 0, Infinity, -Infinity];
  for (const { window, inside } of masks) {
    grid.read(window).data.forEach((value, i) => {
      if (!inside[i] || Number.isNaN(value)) return;
      const step = value - mean;
      mean += step / ++count;
      spread += step * (value - mean);
      [min, max] = [Math.min(min, value), Math.max(max, value)];
    });
  }
  return count > 0 ? [count, mean, Math.sqrt(spread / count), min, max] : [0];
}

/** A task. The table has a row of {@link COLUMNS} for each site, at each step in turn. */
export function sampleFile(
  request: FieldRequest,
  places: LatLonArrays,
  radius: number | undefined,
): FieldFacts & { table: Float64Array } {
  const whole = sourceOf(request);
  const steps = stepsOf(whole);
  const source = { ...whole, variable: steps[0] };
  const parts = radius === undefined ? [] : partsOf(source);
  const sites = Array.from(places.lat, (lat, index) => {
    const place = { lat, lon: places.lon[index] };
    const masks = radius === undefined ? [] : masksOf(source, parts, place, radius);
    return { index, place, masks, pixel: pixelHolding(source.locator, place) };
  });
  // Down the grid, so that each block is read once.
  const rowOf = ({ pixel, masks }: (typeof sites)[number]): number =>
    pixel?.row ?? masks[0]?.window.row ?? 0;
  sites.sort((a, b) => rowOf(a) - rowOf(b));

  const table = new Float64Array(steps.length * sites.length * COLUMNS.length).fill(NaN);
  steps.forEach((variable, step) => {
    const grid = variable.cachedGrid({ values: "physical", tileShape: TILE_SHAPE });
    for (const { index, place, masks, pixel } of sites) {
      const summary = summaryOf(grid, masks);
      const time = pixel || summary[0] > 0 ? timeOf(variable, place) : NaN;
      const value = pixel ? grid.get(pixel.row, pixel.column) : NaN;
      table.set([time, value, ...summary], (step * sites.length + index) * COLUMNS.length);
    }
  });
  return { ...factsOf(steps[0], request), table };
}
