// Fills a grid with a smooth map's values from few exact ones. Each tile gets a polynomial, which
// is kept only if it matches further exact points; otherwise the tile is split, or done exactly.
import type { Pair } from "./types.js";

/** Two values for each of many positions. */
export type ValuePair = readonly [Float64Array, Float64Array];

/** Positions are fractional, and within the grid. It may write its answers over them. */
export type ExactMap = (row: Float64Array, column: Float64Array) => ValuePair;

interface Tile {
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

/** Of a quintic. */
const TERMS = 6;
/** From -1 to 1, closer at the ends as Chebyshev's are. Even ones are fitted, and all are checked. */
const STOPS = Array.from(
  { length: 2 * TERMS - 1 },
  (_, i) => -Math.cos((Math.PI * i) / (2 * TERMS - 2)),
);
/** No polynomial is trusted over a longer side than this, however well it checks. */
const LONGEST = 512;
/** Trying a smaller tile would save too little. */
const FEWEST = 4 * STOPS.length ** 2;
/** At a kink the error between two checks can be a few times the error at them. */
const MARGIN = 4;

/** For each fitted stop, the coefficients of the polynomial that is 1 there and 0 at the others. */
const BASIS = STOPS.filter((_, i) => i % 2 === 0).map((own, _, fitted) =>
  fitted
    .filter((other) => other !== own)
    .reduce(
      (terms, other) =>
        [...terms, 0].map(
          (term, power) => ((terms[power - 1] ?? 0) - other * term) / (own - other),
        ),
      [1],
    ),
);

/**
 * What `exact` gives at every pixel, row by row, to within `tolerance` in its own units. Near a
 * jump, a pole or the edge of NaN, the values are the exact ones.
 */
export function interpolateMap(
  exact: ExactMap,
  [rows, columns]: Pair,
  tolerance: number,
  into: ValuePair = [new Float64Array(rows * columns), new Float64Array(rows * columns)],
): ValuePair {
  const visit = (tile: Tile): void => {
    if (Math.max(tile.rows, tile.columns) > LONGEST) return split(tile).forEach(visit);
    if (tile.rows * tile.columns < FEWEST) return fillExactly(exact, tile, into, columns);
    const samples = sample(exact, tile);
    // An island of the map may lie between samples that are all off it.
    if (samples[0].every(Number.isNaN)) return fillExactly(exact, tile, into, columns);
    const fits = samples.map(fit);
    if (!fits.every((terms, i) => matches(terms, samples[i], tolerance / MARGIN)))
      return split(tile).forEach(visit);
    fits.forEach((terms, i) => fill(terms, tile, into[i], columns));
  };
  visit({ row: 0, column: 0, rows, columns });
  return into;
}

/** Halves each side that is not much the shorter. */
function split({ row, column, rows, columns }: Tile): Tile[] {
  const halves = (start: number, size: number, other: number): number[][] =>
    2 * size > other
      ? [
          [start, size >> 1],
          [start + (size >> 1), size - (size >> 1)],
        ]
      : [[start, size]];
  return halves(row, rows, columns).flatMap(([row, height]) =>
    halves(column, columns, rows).map(([column, columns]) => ({
      row,
      column,
      rows: height,
      columns,
    })),
  );
}

function sample(exact: ExactMap, tile: Tile): ValuePair {
  const { length } = STOPS;
  const [row, column] = [new Float64Array(length ** 2), new Float64Array(length ** 2)];
  for (let i = 0; i < row.length; i++) {
    row[i] = tile.row + ((STOPS[Math.floor(i / length)] + 1) / 2) * (tile.rows - 1);
    column[i] = tile.column + ((STOPS[i % length] + 1) / 2) * (tile.columns - 1);
  }
  return exact(row, column);
}

/** The coefficients, by the power down the tile and then the power across it. */
function fit(samples: Float64Array): Float64Array {
  const terms = new Float64Array(TERMS * TERMS);
  for (let i = 0; i < TERMS; i++) {
    for (let q = 0; q < TERMS; q++) {
      let across = 0;
      for (let j = 0; j < TERMS; j++) across += samples[2 * (i * STOPS.length + j)] * BASIS[j][q];
      for (let p = 0; p < TERMS; p++) terms[p * TERMS + q] += across * BASIS[i][p];
    }
  }
  return terms;
}

/** Writes the coefficients across the tile, at `down` from -1 to 1, into `line`. */
function lineAt(terms: Float64Array, down: number, line: Float64Array): void {
  for (let q = 0; q < TERMS; q++) {
    let sum = 0;
    for (let p = TERMS - 1; p >= 0; p--) sum = sum * down + terms[p * TERMS + q];
    line[q] = sum;
  }
}

function matches(terms: Float64Array, samples: Float64Array, tolerance: number): boolean {
  const line = new Float64Array(TERMS);
  return STOPS.every((down, i) => {
    lineAt(terms, down, line);
    return STOPS.every((across, j) => {
      let value = 0;
      for (let q = TERMS - 1; q >= 0; q--) value = value * across + line[q];
      return Math.abs(value - samples[i * STOPS.length + j]) <= tolerance;
    });
  });
}

function fill(terms: Float64Array, tile: Tile, values: Float64Array, width: number): void {
  const { rows, columns } = tile;
  const line = new Float64Array(TERMS);
  const [down, across] = [2 / (rows - 1 || 1), 2 / (columns - 1 || 1)];
  for (let row = 0; row < rows; row++) {
    lineAt(terms, row * down - 1, line);
    fillLine(line, across, values, (tile.row + row) * width + tile.column, columns);
  }
}

function fillLine(
  line: Float64Array,
  step: number,
  values: Float64Array,
  start: number,
  count: number,
): void {
  const a = line[0];
  const b = line[1];
  const c = line[2];
  const d = line[3];
  const e = line[4];
  const f = line[5];
  // The line is symmetric about its middle, so its even and odd powers serve two pixels.
  for (let left = 0, right = count - 1; left <= right; left++, right--) {
    const t = left * step - 1;
    const square = t * t;
    const even = a + square * (c + square * e);
    const odd = t * (b + square * (d + square * f));
    values[start + right] = even - odd;
    values[start + left] = even + odd;
  }
}

function fillExactly(exact: ExactMap, tile: Tile, into: ValuePair, width: number): void {
  const { rows, columns } = tile;
  const [row, column] = [new Float64Array(rows * columns), new Float64Array(rows * columns)];
  for (let i = 0; i < row.length; i++) {
    row[i] = tile.row + Math.floor(i / columns);
    column[i] = tile.column + (i % columns);
  }
  exact(row, column).forEach((values, which) => {
    for (let down = 0; down < rows; down++) {
      const line = values.subarray(down * columns, (down + 1) * columns);
      into[which].set(line, (tile.row + down) * width + tile.column);
    }
  });
}
