// Turns the ways of asking for a region into rectangles of pixels.
import type { Bounds, GridLocator, GridTransform, Pair } from "../grid/index.js";
import type { LatLonArrays } from "../projection/index.js";
import { checkFinite, checkInteger, checkObject, show } from "../support/checks.js";
import type { Geometry, Selection } from "./backend.js";
import { ReaderError } from "./errors.js";
import { span, strips, wholeOf } from "./tiling.js";
import type { PixelWindow, ReadRegion } from "./types.js";

/** Says which forms there are, since a region of the wrong form has no one missing key. */
export function checkRegion(region: ReadRegion): void {
  checkObject(region, "region");
  if (["hextent", "blocks", "row", "south"].filter((key) => key in region).length === 1) return;
  throw new TypeError(
    "region must be a toolkit Region, { blocks }, { south, north, west, east } or " +
      `{ row, column, rows, columns }, not ${show(region)}`,
  );
}

export function checkWindow(window: PixelWindow, shape: Pair): PixelWindow {
  checkObject(window, "window");
  const [row, column] = (["row", "column"] as const).map((key) =>
    checkInteger(window[key], key, 0),
  );
  const [rows, columns] = (["rows", "columns"] as const).map((key) =>
    checkInteger(window[key], key, 1),
  );
  if (row + rows <= shape[0] && column + columns <= shape[1]) return { row, column, rows, columns };
  throw new ReaderError(
    "BAD_REGION",
    `${show(window)} runs past the grid's ${shape.join(" x ")} pixels`,
  );
}

export function checkBounds(bounds: Bounds): Bounds {
  for (const side of ["south", "north", "west", "east"] as const) checkFinite(bounds[side], side);
  if (-90 <= bounds.south && bounds.south <= bounds.north && bounds.north <= 90) return bounds;
  throw new RangeError(
    `Latitudes must rise from south to north within -90 to 90, unlike ${show(bounds)}`,
  );
}

export function selectionOf(window: PixelWindow, whole: GridTransform | undefined): Selection {
  const { row, column, rows, columns } = window;
  return { window, transform: whole?.subset({ start: [row, column], shape: [rows, columns] }) };
}

/** For a window that has no transform. */
export function locatorOf(geometry: Geometry, window: PixelWindow): GridLocator {
  if (geometry.locator) return geometry.locator(window);
  throw new ReaderError("NO_COORDINATES", "Nothing places this grid's pixels");
}

export const eastward = (from: number, to: number): number => (((to - from) % 360) + 360) % 360;

/** A whole turn from any meridian can round to a hair under 360, which is not a width of nothing. */
export const widthOf = ({ west, east }: Bounds): number =>
  east - west >= 360 - 1e-9 ? 360 : eastward(west, east);

/** Coordinates are often 32-bit floats, whose 10.1 must count as inside a box that ends at 10.1. */
const slack = (degrees: number): number => Math.abs(degrees) * 2 ** -23 + 1e-9;

export const holdsLat = (bounds: Bounds, lat: number): boolean =>
  lat >= bounds.south - slack(lat) && lat <= bounds.north + slack(lat);

export const holdsLon = (bounds: Bounds, lon: number): boolean =>
  eastward(bounds.west - slack(lon), lon) <= widthOf(bounds) + 2 * slack(lon);

export function outside(bounds: Bounds): ReaderError {
  return new ReaderError("BAD_REGION", `The grid has no pixel within ${show(bounds)}`);
}

/** The smallest window round some fractional positions. */
class Extent {
  readonly #low = [Infinity, Infinity];
  readonly #high = [-Infinity, -Infinity];

  add(...position: [row: number, column: number]): void {
    position.forEach((value, axis) => {
      this.#low[axis] = Math.min(this.#low[axis], value);
      this.#high[axis] = Math.max(this.#high[axis], value);
    });
  }

  window(bounds: Bounds, shape: Pair): PixelWindow {
    if (this.#low[0] === Infinity) throw outside(bounds);
    const [[row, rows], [column, columns]] = shape.map((size, axis) => {
      const [first, last] = [
        Math.ceil(this.#low[axis] - 1e-6) + 0,
        Math.floor(this.#high[axis] + 1e-6),
      ];
      // A box that falls between two centres is in one pixel, or the next.
      const nearest = Math.max(
        0,
        Math.min(size - 1, Math.round((this.#low[axis] + this.#high[axis]) / 2)),
      );
      return first <= last ? [first, last - first + 1] : [nearest, 1];
    });
    return { row, column, rows, columns };
  }
}

/** Looks at every pixel, so it suits any grid. */
export function windowByScan(
  bounds: Bounds,
  shape: Pair,
  coordinates: (window: PixelWindow) => LatLonArrays,
): PixelWindow {
  const extent = new Extent();
  for (const strip of strips(wholeOf(shape))) {
    const { lat, lon } = coordinates(strip);
    for (let i = 0; i < lat.length; i++) {
      if (holdsLat(bounds, lat[i]) && holdsLon(bounds, lon[i]))
        extent.add(strip.row + Math.floor(i / shape[1]), i % shape[1]);
    }
  }
  return extent.window(bounds, shape);
}

const rims = new WeakMap<GridTransform, LatLonArrays & { row: number[]; column: number[] }>();

function rimOf(transform: GridTransform): NonNullable<ReturnType<typeof rims.get>> {
  if (!rims.has(transform)) {
    const [down, across] = transform.shape.map((size) => span(0, size - 1));
    const row = [down, down, across.map(() => 0), across.map(() => down.length - 1)].flat();
    const column = [down.map(() => 0), down.map(() => across.length - 1), across, across].flat();
    rims.set(transform, { row, column, ...transform.toLatLonArray(row, column) });
  }
  return rims.get(transform)!;
}

const STEPS_PER_SIDE = 2048;

/** What a box and a grid share is bounded by their two edges, so only those are projected. */
export function windowByEdges(bounds: Bounds, transform: GridTransform): PixelWindow {
  const { shape } = transform;
  const rim = rimOf(transform);
  if (rim.lat.some(Number.isNaN)) {
    // The grid overhangs the map, whose own edge may then be the boundary.
    return windowByScan(bounds, shape, (window) =>
      selectionOf(window, transform).transform!.coordinates(),
    );
  }
  const extent = new Extent();
  rim.lat.forEach((lat, i) => {
    if (holdsLat(bounds, lat) && holdsLon(bounds, rim.lon[i]))
      extent.add(rim.row[i], rim.column[i]);
  });

  const { south, north, west, east } = bounds;
  const steps = span(0, STEPS_PER_SIDE).map((step) => step / STEPS_PER_SIDE);
  const lats = steps.map((step) => Math.min(north, south + step * (north - south)));
  const lons = steps.map((step) => west + step * widthOf(bounds));
  const { row, column } = transform.toRowColumnArray(
    [lats, lats, steps.map(() => south), steps.map(() => north)].flat(),
    [steps.map(() => west), steps.map(() => east), lons, lons].flat(),
  );
  const onGrid = (position: number, size: number): boolean =>
    position >= -0.5 && position <= size - 0.5;
  row.forEach((_, i) => {
    if (onGrid(row[i], shape[0]) && onGrid(column[i], shape[1])) extent.add(row[i], column[i]);
  });
  return extent.window(bounds, shape);
}
