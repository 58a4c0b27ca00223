// Grids that give each pixel a latitude and a longitude of its own: swaths and curved model grids.
// The work is done on vectors from the Earth's centre, which have no poles and no antimeridian.
import { RADIANS } from "../projection/coordinates.js";
import { normalizeLongitude, type LatLon, type LatLonArrays } from "../projection/index.js";
import { boundsWithin, type Segment } from "./bounds.js";
import { NO_POSITION, PointLocator } from "./locator.js";
import { NearestPoints } from "./nearest.js";
import type { Bounds, Pair, RowColumn } from "./types.js";

interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

const plus = (a: Vector, times: number, b: Vector): Vector => ({
  x: a.x + times * b.x,
  y: a.y + times * b.y,
  z: a.z + times * b.z,
});
const dot = (a: Vector, b: Vector): number => a.x * b.x + a.y * b.y + a.z * b.z;
const cross = (a: Vector, b: Vector): Vector => ({
  x: a.y * b.z - a.z * b.y,
  y: a.z * b.x - a.x * b.z,
  z: a.x * b.y - a.y * b.x,
});
const length = (a: Vector): number => Math.sqrt(dot(a, a));
const ZERO: Vector = { x: 0, y: 0, z: 0 };
const MISSING: Vector = { x: NaN, y: NaN, z: NaN };

function vectorOf(lat: number, lon: number): Vector {
  if (!(Math.abs(lat) <= 90 && Number.isFinite(lon))) return MISSING;
  const flat = Math.cos(lat * RADIANS);
  const z = Math.sin(lat * RADIANS);
  return { x: flat * Math.cos(lon * RADIANS), y: flat * Math.sin(lon * RADIANS), z };
}

const placeOf = ({ x, y, z }: Vector): LatLon => ({
  lat: Math.atan2(z, Math.hypot(x, y)) / RADIANS,
  lon: normalizeLongitude(Math.atan2(y, x) / RADIANS),
});

/** A step this many times the one before it is a gap in the grid, not a large pixel. */
const GAP = 5;
const MOST_STEPS = 32;
/** Half a pixel, and enough more that a place on an edge is not passed to and fro. */
const EDGE = 0.5 + 1e-7;

/** A point of the surface, and how it moves for each row and each column. */
interface Tangent {
  readonly point: Vector;
  readonly down: Vector;
  readonly across: Vector;
}

/** Bilinear between centres. Where a pixel has no neighbour, the line that leads to it is carried on. */
export class MeshLocator extends PointLocator {
  readonly #points: Float64Array;
  #nearest?: NearestPoints;

  constructor({ lat, lon }: LatLonArrays, shape: Pair) {
    super(shape);
    if (shape.includes(1)) throw new RangeError("one line of pixels does not give their size");
    const points = (this.#points = new Float64Array(3 * lat.length));
    for (let i = 0; i < lat.length; i++)
      ({ x: points[3 * i], y: points[3 * i + 1], z: points[3 * i + 2] } = vectorOf(lat[i], lon[i]));
    if (points.every(Number.isNaN)) throw new RangeError("all its coordinates are missing");
  }

  toLatLon(row: number, column: number): LatLon {
    const [r, c] = [this.#clamp(row, 0), this.#clamp(column, 1)];
    return placeOf(this.#tangent(r, c, row - r, column - c).point);
  }

  /** NaN for a place that no pixel holds. */
  toRowColumn({ lat, lon }: LatLon): RowColumn {
    const target = vectorOf(lat, lon);
    const index = this.#find(target);
    if (index < 0) return NO_POSITION;
    const [nearRow, nearColumn] = [Math.floor(index / this.shape[1]), index % this.shape[1]];
    // Newton's method, which moves on to a neighbour where the pixels are skewed.
    let [r, c, u, v] = [nearRow, nearColumn, 0, 0];
    for (let step = 0; step < MOST_STEPS; step++) {
      const { point, down, across } = this.#tangent(r, c, u, v);
      const [beside, below] = [cross(across, target), cross(down, target)];
      const du = -dot(point, beside) / dot(down, beside);
      const dv = -dot(point, below) / dot(across, below);
      if (!Number.isFinite(du + dv)) break;
      [u, v] = [u + du, v + dv];
      const dr = Math.abs(u) > EDGE && this.#joins(r, c, Math.sign(u), 0) ? Math.sign(u) : 0;
      const dc = Math.abs(v) > EDGE && this.#joins(r + dr, c, 0, Math.sign(v)) ? Math.sign(v) : 0;
      if (!dr && !dc && Math.abs(du) + Math.abs(dv) < 1e-6) return this.#settle(r, c, u, v);
      [r, c, u, v] = [r + dr, c + dc, u - dr, v - dc];
    }
    // The grid folds or comes to a point here, so only the distance can tell.
    const away = length(plus(target, -1, this.#at(nearRow, nearColumn)));
    const near = away <= this.#reach(nearRow, nearColumn) / 3;
    return near ? { row: nearRow, column: nearColumn } : NO_POSITION;
  }

  override bounds(): Bounds {
    const segments: Segment[] = [];
    for (let row = 0; row < this.shape[0]; row++) {
      for (let column = 0; column < this.shape[1]; column++) {
        for (let side = 0; side < 4; side++) {
          const dr = side < 2 ? 2 * side - 1 : 0;
          const dc = side < 2 ? 0 : 2 * side - 5;
          if (this.#joins(row, column, dr, dc)) continue;
          const [start, middle, end] = [-1, 0, 1].map((along) =>
            placeOf(this.#tangent(row, column, (dr || along) / 2, (dc || along) / 2).point),
          );
          if (!Number.isNaN(start.lat + end.lat)) segments.push([start, middle], [middle, end]);
        }
      }
    }
    return boundsWithin(segments, this);
  }

  /** The position, if it is within its pixel or in the crack where two edges of the grid meet. */
  #settle(r: number, c: number, u: number, v: number): RowColumn {
    const over = Math.max(Math.abs(u), Math.abs(v)) - 0.5;
    if (over <= 1e-6) return { row: r + u, column: c + v };
    if (over > 0.25) return NO_POSITION;
    const { point } = this.#tangent(r, c, Math.round(u), Math.round(v));
    const ghost = plus(ZERO, 1 / length(point), point);
    const other = this.#find(ghost);
    const there = this.#at(Math.floor(other / this.shape[1]), other % this.shape[1]);
    const step = length(plus(ghost, -1, this.#at(r, c)));
    if (!(length(plus(there, -1, ghost)) < step / 3)) return NO_POSITION;
    const within = (offset: number): number => Math.max(-0.499999, Math.min(0.499999, offset));
    return { row: r + within(u), column: c + within(v) };
  }

  #find({ x, y, z }: Vector): number {
    this.#nearest ??= new NearestPoints(this.#points, this.shape, (r, c) => this.#reach(r, c));
    return this.#nearest.find(x, y, z);
  }

  #clamp(position: number, axis: 0 | 1): number {
    return Math.max(0, Math.min(this.shape[axis] - 1, Math.round(position)));
  }

  #at(row: number, column: number): Vector {
    if (!(row >= 0 && column >= 0 && row < this.shape[0] && column < this.shape[1])) return MISSING;
    const at = 3 * (row * this.shape[1] + column);
    return { x: this.#points[at], y: this.#points[at + 1], z: this.#points[at + 2] };
  }

  /** The distance between two centres. NaN if either is missing. */
  #apart(row: number, column: number, dr: number, dc: number): number {
    return length(plus(this.#at(row + dr, column + dc), -1, this.#at(row, column)));
  }

  /** Whether the next pixel in a direction is there, and is no great leap away. */
  #joins(row: number, column: number, dr: number, dc: number): boolean {
    const step = this.#apart(row, column, dr, dc);
    // A step of nothing is a repeated line, which says nothing of the pixels' size.
    const before = this.#apart(row, column, -dr, -dc) || NaN;
    return step >= 0 && !(step > GAP * before);
  }

  /** From a centre to the next in a direction. */
  #step(row: number, column: number, dr: number, dc: number): Vector {
    const centre = this.#at(row, column);
    if (this.#joins(row, column, dr, dc)) return plus(this.#at(row + dr, column + dc), -1, centre);
    const before = this.#at(row - dr, column - dc);
    const last = plus(centre, -1, before);
    if (Number.isNaN(last.x)) return ZERO;
    // A line that bends steadily goes on bending.
    const bend = plus(last, -1, plus(before, -1, this.#at(row - 2 * dr, column - 2 * dc)));
    return length(bend) < 0.6 * length(last) ? plus(last, 1, bend) : last;
  }

  /** No part of a pixel is farther than this from its centre. */
  #reach(row: number, column: number): number {
    const longer = (dr: number, dc: number): number =>
      Math.max(length(this.#step(row, column, dr, dc)), length(this.#step(row, column, -dr, -dc)));
    return longer(1, 0) + longer(0, 1);
  }

  /** At `u` rows and `v` columns from a centre. */
  #tangent(row: number, column: number, u: number, v: number): Tangent {
    const dr = u < 0 ? -1 : 1;
    const dc = v < 0 ? -1 : 1;
    const down = plus(ZERO, dr, this.#step(row, column, dr, 0));
    const across = plus(ZERO, dc, this.#step(row, column, 0, dc));
    // How the step across changes from this row to the next.
    let twist = ZERO;
    if (this.#joins(row, column, dr, 0))
      twist = plus(plus(ZERO, dr * dc, this.#step(row + dr, column, 0, dc)), -dr, across);
    else if (this.#joins(row, column, 0, dc))
      twist = plus(plus(ZERO, dr * dc, this.#step(row, column + dc, dr, 0)), -dc, down);
    const slope = plus(across, u, twist);
    const point = plus(plus(this.#at(row, column), u, down), v, slope);
    return { point, down: plus(down, v, twist), across: slope };
  }
}
