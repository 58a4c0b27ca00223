// The smallest box of latitude and longitude round a grid.
import { type LatLon, type XY, normalizeLongitude } from "../projection/index.js";
import { type Sample, findLimb, lattice, onMap, walkEdge } from "./outline.js";
import type { Bounds, Footprint } from "./types.js";

const NOWHERE: Bounds = Object.freeze({ south: NaN, north: NaN, west: NaN, east: NaN });
const ALL_ROUND = { west: -180, east: 180 };
/** A gap in longitude narrower than this, in degrees, is only the map's own seam. */
const SEAM = 1e-3;

export type Segment = readonly [LatLon, LatLon];

/** From the corners of a geographic grid, whose x is longitude but is not wrapped. */
export function geographicBounds(corners: readonly XY[]): Bounds {
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [south, north] = [Math.max(-90, Math.min(...ys)), Math.min(90, Math.max(...ys))];
  if (south > north) return NOWHERE;
  return { south, north, ...span(Math.min(...xs), Math.max(...xs)) };
}

export function projectedBounds(grid: Footprint): Bounds {
  const [rows, columns] = grid.shape;
  const steps = (pixels: number): number => Math.min(4096, Math.max(512, 2 * pixels));
  const edge = walkEdge(grid, [steps(rows), steps(columns)]);
  const lines = [edge];
  if (!edge.every(onMap)) {
    // The extremes may be on the map's own edge, somewhere inside the grid.
    const across = lattice(grid, 96);
    lines.push(...across, ...across.map((_, column) => across.map((line) => line[column])));
  }
  return boundsWithin(
    lines.flatMap((line) => segmentsOnMap(grid, line)),
    grid,
  );
}

/** From short pieces of the grid's edge. */
export function boundsWithin(segments: readonly Segment[], grid: Footprint): Bounds {
  if (segments.length === 0) return NOWHERE;

  let [south, north] = [90, -90];
  for (const { lat } of segments.flat())
    [south, north] = [Math.min(south, lat), Math.max(north, lat)];
  const { lon } = segments[0][0];
  if (grid.contains({ lat: 90, lon })) north = 90;
  if (grid.contains({ lat: -90, lon })) south = -90;
  // A meridian that the edge never crosses is wholly outside the grid, or wholly inside it.
  const { west, east } = longitudesCovered(segments);
  const opposite = (west + east) / 2 + (west < east ? 180 : 0);
  const holdsGap = [-89, 0, 89].every((lat) => grid.contains({ lat, lon: opposite }));
  return { south, north, ...(holdsGap ? ALL_ROUND : { west, east }) };
}

function segmentsOnMap(grid: Footprint, line: readonly Sample[]): Segment[] {
  return line.slice(1).flatMap((end, index): Segment[] => {
    const start = line[index];
    if (onMap(start)) return [[start, onMap(end) ? end : findLimb(grid, start, end)]];
    return onMap(end) ? [[findLimb(grid, end, start), end]] : [];
  });
}

/** Everything but the widest stretch of longitude that no segment touches. */
function longitudesCovered(segments: readonly Segment[]): Pick<Bounds, "west" | "east"> {
  const arcs = segments
    // At a pole the longitude means nothing.
    .filter((ends) => ends.every(({ lat }) => Math.abs(lat) < 90 - 1e-7))
    .map(([start, end]) => {
      const turn = normalizeLongitude(end.lon - start.lon);
      const west = turn < 0 ? end.lon : start.lon;
      return { west, east: west + Math.abs(turn) };
    })
    .sort((a, b) => a.west - b.west);
  let reached = arcs.reduce((max, { east }) => Math.max(max, east), -180) - 360;
  let gap = { from: 0, to: 0 };
  for (const { west, east } of arcs) {
    if (west - reached > gap.to - gap.from) gap = { from: reached, to: west };
    reached = Math.max(reached, east);
  }
  return span(gap.to, gap.from + 360);
}

function span(west: number, east: number): Pick<Bounds, "west" | "east"> {
  if (east - west > 360 - SEAM) return ALL_ROUND;
  // An east edge on the antimeridian is 180, not -180.
  return { west: normalizeLongitude(west), east: 0 - normalizeLongitude(-east) };
}
