import { combine } from "./boolean.js";
import { along, chained, concat, extentOf, rectangle, segmentsOf } from "./path.js";
import type { Part, Path, Segment } from "./path.js";

export const WORLD: Part = [rectangle({ minX: -180, minY: -90, maxX: 180, maxY: 90 })];

/** Which pole a ring that goes round the globe encloses. */
export type Pole = "north" | "south";

/** Into −180 to 180, leaving both of those as they are. */
export const wrapped = (lon: number): number =>
  Math.abs(lon) <= 180 ? lon : lon - 360 * Math.round(lon / 360);

/** The turns to add to a step in longitude so that it takes the short way round. */
const shortcut = (step: number): number => (Math.abs(step) <= 180 ? 0 : -Math.round(step / 360));

function turnsAlong(path: Path): number[] {
  const turns = [0];
  for (let i = 2; i < path.length; i += 2) {
    turns.push(turns[i / 2 - 1] + shortcut(path[i] - path[i - 2]));
  }
  return turns;
}

/** A path, with the whole turns of each longitude kept apart so that moving it loses no digits. */
interface Wound {
  readonly path: Path;
  readonly turns?: readonly number[];
}

function unrolled({ path, turns }: Wound, extra: number): Path {
  return path.map((value, i) => (i & 1 ? value : value + 360 * ((turns?.[i / 2] ?? 0) + extra)));
}

/** One copy for each turn of the globe that the path is on, moved to the turn around Greenwich. */
function copies(wound: Wound): Path[] {
  const { minX, maxX } = extentOf([unrolled(wound, 0)]);
  const first = Math.floor((minX + 180) / 360);
  const last = Math.max(first, Math.ceil((maxX - 180) / 360));
  if (minX >= -180 && maxX <= 180) return [unrolled(wound, 0)];
  return Array.from({ length: last - first + 1 }, (_, k) => unrolled(wound, -first - k));
}

/** Cuts a line at the antimeridian. With `shortWay`, no edge spans more than 180°. */
export function cutLine(path: Path, shortWay: boolean): Path[] {
  const turns = shortWay ? turnsAlong(path) : undefined;
  const whole = copies({ path, turns });
  if (whole.length === 1) return whole;
  return chained(
    [...segmentsOf(path)].flatMap((segment, i) => {
      const step = turns && [0, turns[i + 1] - turns[i]];
      const pieces = copies({ path: Float64Array.from(segment), turns: step }).map(withinWorld);
      return segment[2] + 360 * (step?.[1] ?? 0) < segment[0] ? pieces.reverse() : pieces;
    }),
  );
}

function withinWorld([ax, ay, bx, by]: Path): Segment {
  const end = (x: number, y: number): [number, number] => {
    if (Math.abs(x) <= 180) return [x, y];
    const edge = 180 * Math.sign(x);
    return [edge, along([ax, ay, bx, by], (edge - ax) / (bx - ax))[1]];
  };
  return [...end(ax, ay), ...end(bx, by)];
}

/** Cuts a polygon at the antimeridian. With `shortWay`, a ring may go round a pole. */
export function cutPolygon(rings: Part, shortWay: boolean, pole?: Pole): Part[] {
  const { minX, maxX } = extentOf(rings);
  if (minX >= -180 && maxX <= 180 && (!shortWay || maxX - minX <= 180)) return [rings];
  // A hole round the globe is round the same pole as the outer ring.
  const side = pole ?? nearerPole(rings[0]);
  const [outer, ...holes] = rings.map((ring) => cutRing(ring, shortWay, side));
  return holes.length > 0 ? combine("difference", outer, ...holes) : outer;
}

function cutRing(ring: Path, shortWay: boolean, pole: Pole): Part[] {
  const turns = shortWay ? turnsAlong(ring) : undefined;
  if (turns && turns.at(-1) !== 0) {
    return combine("intersection", [[roundPole(ring, turns, pole)]], [WORLD]);
  }
  const pieces = copies({ path: ring, turns }).map((copy) => [copy]);
  return pieces.length === 1 ? pieces : combine("intersection", pieces, [WORLD]);
}

/** Repeats the ring until both ends are well off the map, and closes it along the pole. */
function roundPole(ring: Path, turns: readonly number[], pole: Pole): Path {
  const winding = turns[turns.length - 1];
  if (Math.abs(winding) > 1) throw new RangeError("a ring goes round the globe more than once");
  const { minX, maxX } = extentOf([unrolled({ path: ring, turns }, 0)]);
  const first = Math.ceil((-180 - maxX) / 360) - 1;
  const last = Math.floor((180 - minX) / 360) + 1;
  const laps = Array.from({ length: last - first + 1 }, (_, k) =>
    unrolled({ path: ring, turns }, winding > 0 ? first + k : last - k),
  );
  const line = concat(laps);
  const lat = pole === "north" ? 90 : -90;
  return concat([line, [line[line.length - 2], lat, line[0], lat, line[0], line[1]]]);
}

/** For a ring round the globe, the pole whose cap is the smaller. */
function nearerPole(ring: Path): Pole {
  let [moment, sweep] = [0, 0];
  for (const [ax, ay, bx, by] of segmentsOf(ring)) {
    const step = wrapped(bx - ax);
    moment += step * Math.sin(((ay + by) * Math.PI) / 360);
    sweep += step;
  }
  return moment * sweep >= 0 ? "north" : "south";
}

export const goesRoundGlobe = (ring: Path): boolean => turnsAlong(ring).at(-1) !== 0;

/** The narrowest range that holds the intervals. Across the antimeridian, west exceeds east. */
export function narrowestRange(intervals: [number, number][]): { west: number; east: number } {
  const sorted = intervals.toSorted((a, b) => a[0] - b[0]);
  let range = { west: sorted[0][0], east: sorted.reduce((most, i) => Math.max(most, i[1]), -180) };
  let widestGap = 360 - (range.east - range.west);
  let reached = sorted[0][1];
  for (const [from, to] of sorted) {
    if (from - reached > widestGap) {
      widestGap = from - reached;
      range = { west: from, east: reached };
    }
    reached = Math.max(reached, to);
  }
  return range;
}
