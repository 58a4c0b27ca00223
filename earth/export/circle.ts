// The pixels whose centres are within a distance of a place.
import type { GridLocator } from "../grid/index.js";
import {
  EARTH_RADIUS,
  RADIANS,
  greatCircleDistance,
  type LatLon,
} from "../projection/coordinates.js";
import { intersect } from "../readers/arrays.js";
import { ReaderError, type PixelWindow } from "../readers/index.js";
import { span } from "../readers/tiling.js";
import { overlaps, pointBox, widened } from "./boxes.js";
import { isRepeat } from "./positions.js";
import type { Part, Source } from "./source.js";

/** A window, with a 1 for each of its pixels that is in the circle. */
export interface Mask {
  readonly window: PixelWindow;
  readonly inside: Uint8Array;
}

const RIM_POINTS = 32;

function rimOf({ lat, lon }: LatLon, metres: number): LatLon[] {
  const [sinArc, cosArc] = [Math.sin, Math.cos].map((of) => of(metres / EARTH_RADIUS));
  const [sinLat, cosLat] = [Math.sin, Math.cos].map((of) => of(lat * RADIANS));
  return span(1, RIM_POINTS).map((step) => {
    const bearing = (2 * Math.PI * step) / RIM_POINTS;
    const sine = sinLat * cosArc + cosLat * sinArc * Math.cos(bearing);
    const turn = Math.atan2(Math.sin(bearing) * sinArc * cosLat, cosArc - sinLat * sine);
    return { lat: Math.asin(sine) / RADIANS, lon: lon + turn / RADIANS };
  });
}

/** A window round the circle's rim. Undefined if the rim leaves the map, or leaps across a seam. */
function windowRound(locator: GridLocator, place: LatLon, metres: number): PixelWindow | undefined {
  const rim = rimOf(place, metres).map((point) => locator.toRowColumn(point));
  const [[row, rows], [column, columns]] = (["row", "column"] as const).map((axis) => {
    const [low, high] = [Math.min, Math.max].map((most) => most(...rim.map((each) => each[axis])));
    const margin = 1 + (high - low) / 10;
    return [Math.floor(low - margin), Math.ceil(high - low + 2 * margin) + 2];
  });
  const [height, width] = locator.shape;
  return rows < height / 2 && columns < width / 2 ? { row, column, rows, columns } : undefined;
}

function windowsOf(
  { variable, locator }: Source,
  parts: readonly Part[],
  place: LatLon,
  metres: number,
): PixelWindow[] {
  const box = widened(pointBox(place), metres);
  const near = parts.filter(({ reach }) => overlaps(reach, box));
  if (near.length === 0) return [];
  const round = box.east - box.west < 90 ? windowRound(locator, place, metres) : undefined;
  if (round) return near.flatMap(({ window }) => intersect(window, round) ?? []);
  try {
    return variable.parts(box);
  } catch (error) {
    if (error instanceof ReaderError && error.code === "BAD_REGION") return [];
    throw error;
  }
}

export function masksOf(
  source: Source,
  parts: readonly Part[],
  place: LatLon,
  metres: number,
): Mask[] {
  return windowsOf(source, parts, place, metres).map((window) => {
    const { lat, lon } = source.variable.coordinates(window);
    const { row, column, columns } = window;
    const inside = new Uint8Array(lat.length).map((_, i) =>
      Number(
        greatCircleDistance(place, { lat: lat[i], lon: lon[i] }) <= metres &&
          !isRepeat(source.locator, row + Math.floor(i / columns), column + (i % columns)),
      ),
    );
    return { window, inside };
  });
}
