/** Interleaved x and y, or longitude and latitude. A ring ends where it starts. */
export type Path = Float64Array;

/** One point, one line, or a polygon's outer ring followed by its holes. */
export type Part = readonly Path[];

/** A rectangle in a geometry's own coordinates. */
export interface Extent {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

/** Without points, the limits are infinite and overlap nothing. */
export function extentOf(paths: readonly Path[]): Extent {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (const path of paths) {
    for (let i = 0; i < path.length; i += 2) {
      minX = Math.min(minX, path[i]);
      maxX = Math.max(maxX, path[i]);
      minY = Math.min(minY, path[i + 1]);
      maxY = Math.max(maxY, path[i + 1]);
    }
  }
  return { minX, minY, maxX, maxY };
}

export function rectangle({ minX, minY, maxX, maxY }: Extent): Path {
  return new Float64Array([minX, minY, maxX, minY, maxX, maxY, minX, maxY, minX, minY]);
}

/** Positive for a counterclockwise ring. */
export function signedArea(ring: Path): number {
  let twice = 0;
  // Measured from the first point, so that a small ring far from the origin keeps its digits.
  for (let i = 2; i < ring.length - 2; i += 2) {
    twice +=
      (ring[i] - ring[0]) * (ring[i + 3] - ring[1]) -
      (ring[i + 2] - ring[0]) * (ring[i + 1] - ring[1]);
  }
  return twice / 2;
}

export function reversed(path: Path): Path {
  const out = new Float64Array(path.length);
  for (let i = 0; i < path.length; i++) out[i] = path[path.length - 2 - i + 2 * (i & 1)];
  return out;
}

function isClosed(path: Path): boolean {
  return path[0] === path[path.length - 2] && path[1] === path[path.length - 1];
}

export function closed(path: Path): Path {
  return isClosed(path) ? path : concat([path, path.subarray(0, 2)]);
}

export function concat(paths: readonly ArrayLike<number>[]): Path {
  const all = new Float64Array(paths.reduce((sum, path) => sum + path.length, 0));
  paths.reduce((at, path) => (all.set(path, at), at + path.length), 0);
  return all;
}

/** Even-odd rule. A point on the boundary may fall on either side. The ring may be part of a path. */
export function inRing(ring: Path, x: number, y: number, from = 0, to = ring.length): boolean {
  let inside = false;
  for (let i = from + 2; i < to; i += 2) {
    const ay = ring[i - 1];
    const by = ring[i + 1];
    if (ay > y === by > y) continue;
    if (x < ring[i - 2] + ((y - ay) / (by - ay)) * (ring[i] - ring[i - 2])) inside = !inside;
  }
  return inside;
}

export type Measure = (ax: number, ay: number, bx: number, by: number) => number;

export const planarDistance: Measure = (ax, ay, bx, by) => Math.hypot(bx - ax, by - ay);

/** Divides each edge evenly into pieces no longer than `step`. */
export function densified(path: Path, step: number, measure: Measure = planarDistance): Path {
  const out = [path[0], path[1]];
  for (let i = 2; i < path.length; i += 2) {
    const [ax, ay, bx, by] = [path[i - 2], path[i - 1], path[i], path[i + 1]];
    const pieces = Math.ceil(measure(ax, ay, bx, by) / step);
    for (let k = 1; k < pieces; k++) {
      out.push(ax + ((bx - ax) * k) / pieces, ay + ((by - ay) * k) / pieces);
    }
    out.push(bx, by);
  }
  return Float64Array.from(out);
}

export type Segment = readonly [ax: number, ay: number, bx: number, by: number];

export function* segmentsOf(path: Path): Generator<Segment> {
  for (let i = 2; i < path.length; i += 2) yield [path[i - 2], path[i - 1], path[i], path[i + 1]];
}

/** Exact at both ends, and in a coordinate that the ends share. */
export function along([ax, ay, bx, by]: Segment, t: number): [number, number] {
  return t === 1 ? [bx, by] : [ax + (bx - ax) * t, ay + (by - ay) * t];
}

/** How far along the segment, from 0 to 1, it comes closest to a point, and how close. */
export function nearest(segment: Segment, x: number, y: number): { t: number; distance: number } {
  const [ax, ay, bx, by] = segment;
  const [dx, dy] = [bx - ax, by - ay];
  const t = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0));
  return { t, distance: Math.hypot(ax + dx * t - x, ay + dy * t - y) };
}

/** Gathers segments into lines, starting a new line wherever they do not meet. */
export function chained(segments: Iterable<Segment>): Path[] {
  const lines: number[][] = [];
  for (const [ax, ay, bx, by] of segments) {
    const last = lines.at(-1);
    if (last && last.at(-2) === ax && last.at(-1) === ay) last.push(bx, by);
    else lines.push([ax, ay, bx, by]);
  }
  return lines.map((line) => Float64Array.from(line));
}
