// Finds the nearest of a grid's points in space. Neighbours in the grid are near each other, so
// halving its rows and columns gives a tree of tight boxes with no sorting.
import type { Pair } from "./types.js";

const LEAF_POINTS = 16;
/** Each node has a box of six limits, a reach, and four numbers for its pixels or its children. */
const [REACH, FIRST, SECOND, ROWS, COLUMNS] = [6, 7, 8, 9, 10];

export class NearestPoints {
  readonly #points: Float64Array;
  readonly #width: number;
  readonly #nodes: number[] = [];
  #found = -1;
  #least = Infinity;

  /** `points` has x, y and z for each pixel, or NaN. None is sought from beyond its `reach`. */
  constructor(points: Float64Array, shape: Pair, reach: (row: number, column: number) => number) {
    this.#points = points;
    this.#width = shape[1];
    this.#build(0, 0, shape[0], shape[1], reach);
  }

  /** The pixel's index, row by row, or -1. */
  find(x: number, y: number, z: number): number {
    this.#found = -1;
    this.#least = Infinity;
    this.#search(0, this.#gap(0, x, y, z), x, y, z);
    return this.#found;
  }

  #build(
    row: number,
    column: number,
    rows: number,
    columns: number,
    reach: (row: number, column: number) => number,
  ): number {
    const nodes = this.#nodes;
    const at = nodes.length;
    nodes.push(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity, 0, row, column, 0, 0);
    const take = (from: ArrayLike<number>, low: number, high: number, far: number): void => {
      for (let axis = 0; axis < 3; axis++) {
        if (from[low + axis] < nodes[at + axis]) nodes[at + axis] = from[low + axis];
        if (from[high + axis] > nodes[at + 3 + axis]) nodes[at + 3 + axis] = from[high + axis];
      }
      if (far > nodes[at + REACH]) nodes[at + REACH] = far;
    };
    if (rows * columns <= LEAF_POINTS) {
      [nodes[at + ROWS], nodes[at + COLUMNS]] = [rows, columns];
      for (let r = row; r < row + rows; r++) {
        for (let c = column; c < column + columns; c++) {
          const point = 3 * (r * this.#width + c);
          take(this.#points, point, point, reach(r, c));
        }
      }
      return at;
    }
    const [down, across] = rows > columns ? [rows >> 1, 0] : [0, columns >> 1];
    const first = this.#build(row, column, down || rows, across || columns, reach);
    const second = this.#build(row + down, column + across, rows - down, columns - across, reach);
    [nodes[at + FIRST], nodes[at + SECOND]] = [first, second];
    for (const child of [first, second]) take(nodes, child, child + 3, nodes[child + REACH]);
    return at;
  }

  /** The square of the distance to a node's box. */
  #gap(at: number, x: number, y: number, z: number): number {
    const nodes = this.#nodes;
    const dx = Math.max(nodes[at] - x, x - nodes[at + 3], 0);
    const dy = Math.max(nodes[at + 1] - y, y - nodes[at + 4], 0);
    const dz = Math.max(nodes[at + 2] - z, z - nodes[at + 5], 0);
    return dx * dx + dy * dy + dz * dz;
  }

  #search(at: number, gap: number, x: number, y: number, z: number): void {
    const nodes = this.#nodes;
    if (!(gap < this.#least && gap <= nodes[at + REACH] ** 2)) return;
    const first = nodes[at + FIRST];
    const second = nodes[at + SECOND];
    if (nodes[at + ROWS] === 0) {
      const a = this.#gap(first, x, y, z);
      const b = this.#gap(second, x, y, z);
      this.#search(a <= b ? first : second, Math.min(a, b), x, y, z);
      this.#search(a <= b ? second : first, Math.max(a, b), x, y, z);
      return;
    }
    const points = this.#points;
    for (let row = first; row < first + nodes[at + ROWS]; row++) {
      const start = row * this.#width + second;
      for (let i = start; i < start + nodes[at + COLUMNS]; i++) {
        const square =
          (points[3 * i] - x) ** 2 + (points[3 * i + 1] - y) ** 2 + (points[3 * i + 2] - z) ** 2;
        if (square < this.#least) [this.#least, this.#found] = [square, i];
      }
    }
  }
}
