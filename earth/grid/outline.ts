// The edge of the ground that a grid covers.
import type { LatLon } from "../projection/index.js";
import type { GridLocator, Pair } from "./types.js";

type Surface = Pick<GridLocator, "shape" | "toLatLon">;

/** A position in the grid, and the place that is there. */
export interface Sample extends LatLon {
  readonly row: number;
  readonly column: number;
}

export const onMap = ({ lat }: LatLon): boolean => !Number.isNaN(lat);

export function sample(grid: Surface, row: number, column: number): Sample {
  const { lat, lon } = grid.toLatLon(row, column);
  return { row, column, lat, lon };
}

/** Samples round the outer edge of the pixels from the first corner, and back to it. */
export function walkEdge(grid: Surface, [down, across]: Pair): Sample[] {
  const [rows, columns] = grid.shape;
  const side = (steps: number, at: (part: number) => Pair): Sample[] =>
    Array.from({ length: steps }, (_, step) => {
      const [row, column] = at(step / steps);
      return sample(grid, row * rows - 0.5, column * columns - 0.5);
    });
  const ring = [
    ...side(across, (part) => [0, part]),
    ...side(down, (part) => [part, 1]),
    ...side(across, (part) => [1, 1 - part]),
    ...side(down, (part) => [1 - part, 0]),
  ];
  return [...ring, ring[0]];
}

/** Rows of samples over the whole grid, edges included. */
export function lattice(grid: Surface, steps: number): Sample[][] {
  const [rows, columns] = grid.shape;
  const parts = Array.from({ length: steps + 1 }, (_, step) => step / steps);
  return parts.map((down) =>
    parts.map((across) => sample(grid, down * rows - 0.5, across * columns - 0.5)),
  );
}

/** Where the map ends, on the way from a sample that is on it to one that is not. */
export function findLimb(grid: Surface, inside: Sample, outside: Sample): Sample {
  for (let step = 0; step < 36; step++) {
    const middle = sample(
      grid,
      (inside.row + outside.row) / 2,
      (inside.column + outside.column) / 2,
    );
    if (onMap(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** A closed ring along the grid's edge, drawn in to the map's edge wherever the grid overhangs. */
export function outlineOf(grid: Surface, steps: Pair): LatLon[] {
  let ring = walkEdge(grid, steps);
  if (!ring.every(onMap)) {
    const anchor = middleOfMap(grid);
    if (!anchor) return [];
    ring = ring.map((edge) => (onMap(edge) ? edge : drawIn(grid, edge, anchor)));
  }
  return ring.map(({ lat, lon }) => ({ lat, lon }));
}

/** Steps inward first, so that an interruption further in is not taken for the map's edge. */
function drawIn(grid: Surface, edge: Sample, anchor: Sample): Sample {
  let outside = edge;
  for (let step = 1; step < 16; step++) {
    const row = edge.row + ((anchor.row - edge.row) * step) / 16;
    const next = sample(grid, row, edge.column + ((anchor.column - edge.column) * step) / 16);
    if (onMap(next)) return findLimb(grid, next, outside);
    outside = next;
  }
  return findLimb(grid, anchor, outside);
}

/** The sample nearest the middle of those that are on the map. */
function middleOfMap(grid: Surface): Sample | undefined {
  const found = lattice(grid, 64).flat().filter(onMap);
  const mean = (key: "row" | "column"): number =>
    found.reduce((sum, point) => sum + point[key], 0) / found.length;
  const [row, column] = [mean("row"), mean("column")];
  const away = (point: Sample): number => Math.hypot(point.row - row, point.column - column);
  return found.sort((a, b) => away(a) - away(b))[0];
}
