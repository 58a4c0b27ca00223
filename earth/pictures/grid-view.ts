import { GridTransform, type GridLocator, type RowColumn } from "../grid/index.js";
import type { LatLon, LatLonArrays } from "../projection/index.js";
import type { View } from "./picture.js";
import type { PictureGrid, PicturePoint } from "./types.js";

/** A grid that is known to fit its transform. */
export type PlacedGrid = PictureGrid & { readonly locator: GridLocator };

export function checkGrid(grid: PictureGrid, name: string): PlacedGrid {
  const locator = grid?.transform instanceof GridTransform ? grid.transform : grid?.locator;
  if (typeof locator?.toRowColumnArray !== "function") {
    throw new TypeError(
      `${name} has no transform and no locator, so there is no telling where its pixels are`,
    );
  }
  const [rows, columns] = locator.shape;
  if (String(grid.shape) !== String([rows, columns]) || grid.data?.length !== rows * columns) {
    throw new RangeError(
      `${name} has ${grid.data?.length} values in the shape [${grid.shape}], ` +
        `but its ${grid.transform ? "transform" : "locator"} is ${rows} by ${columns}`,
    );
  }
  const { data, shape, transform, fill, units } = grid;
  return { data, shape, transform, locator, fill, units };
}

/** The grid's values as numbers, with NaN for fill. */
export function valuesOf({ data, fill }: PictureGrid): (index: number) => number {
  const stored = data instanceof Float32Array && fill !== undefined ? Math.fround(fill) : fill;
  return (index) => {
    const value = Number(data[index] ?? NaN);
    return value === stored || !Number.isFinite(value) ? NaN : value;
  };
}

/** Shows rows down the picture and columns across it, turned so that the map is never mirrored. */
export class GridView implements View {
  readonly width: number;
  readonly height: number;
  readonly metresPerPixel: number;
  readonly #transposed: boolean;
  readonly #flipX: boolean;
  readonly #flipY: boolean;
  /** Grid cells across and down the picture. */
  readonly #cells: readonly [number, number];

  constructor(
    readonly transform: GridTransform,
    size: number,
  ) {
    const { affine, projection, shape, pixelSize } = transform;
    // The map's own "up" is y, but the Space Oblique Mercator runs x down the track.
    const alongTrack = projection.system.id === "spaceObliqueMercator";
    const [right, down] = alongTrack
      ? [
          [affine.yPerRow, affine.yPerColumn],
          [affine.xPerRow, affine.xPerColumn],
        ]
      : [
          [affine.xPerRow, affine.xPerColumn],
          [-affine.yPerRow, -affine.yPerColumn],
        ];
    this.#transposed = Math.abs(right[0] * down[1]) > Math.abs(right[1] * down[0]);
    const [across, along] = this.#transposed ? [0, 1] : [1, 0];
    this.#flipX = right[across] < 0;
    this.#flipY = down[along] < 0;
    this.#cells = [shape[across], shape[along]];

    const sides = [pixelSize.height, pixelSize.width];
    const degrees = projection.units === "degrees";
    const squeeze = degrees
      ? Math.max(0.2, Math.cos((transform.center.lat * Math.PI) / 180) || 1)
      : 1;
    const [width, height] = [shape[across] * sides[across] * squeeze, shape[along] * sides[along]];
    const scale = size / Math.max(width, height);
    this.width = Math.max(1, Math.round(width * scale));
    this.height = Math.max(1, Math.round(height * scale));
    this.metresPerPixel = (degrees ? 111_195 : 1) / scale;
  }

  toCell({ x, y }: PicturePoint): RowColumn {
    const [u, v] = [x / this.width, y / this.height];
    const across = (this.#flipX ? 1 - u : u) * this.#cells[0] - 0.5;
    const along = (this.#flipY ? 1 - v : v) * this.#cells[1] - 0.5;
    return this.#transposed ? { row: across, column: along } : { row: along, column: across };
  }

  toPixel(place: LatLon): PicturePoint {
    const { row, column } = this.transform.toRowColumn(place);
    const u = ((this.#transposed ? row : column) + 0.5) / this.#cells[0];
    const v = ((this.#transposed ? column : row) + 0.5) / this.#cells[1];
    return {
      x: (this.#flipX ? 1 - u : u) * this.width,
      y: (this.#flipY ? 1 - v : v) * this.height,
    };
  }

  toLatLon(point: PicturePoint): LatLon {
    const { row, column } = this.toCell(point);
    return this.transform.toLatLon(row, column);
  }

  /** The places at the centres of some of the pixels in one line of the picture. */
  places(xs: readonly number[], y: number): LatLonArrays {
    const cells = xs.map((x) => this.toCell({ x: x + 0.5, y: y + 0.5 }));
    return this.transform.toLatLonArray(
      cells.map((c) => c.row),
      cells.map((c) => c.column),
    );
  }

  /** For each pixel in one line of the picture, the index of the grid's value there, or −1. */
  sample(grid: GridLocator, y: number): number[] {
    const xs = Array.from({ length: this.width }, (_, x) => x);
    const [rows, columns] = grid.shape;
    const index = ({ row, column }: RowColumn): number => {
      const [r, c] = [Math.round(row), Math.round(column)];
      return r >= 0 && r < rows && c >= 0 && c < columns ? r * columns + c : -1;
    };
    const cells = xs.map((x) => this.toCell({ x: x + 0.5, y: y + 0.5 }));
    if (this.transform.equals(grid)) return cells.map(index);
    const { projection } = this.transform;
    if (grid instanceof GridTransform && !projection.period && projection.equals(grid.projection)) {
      return cells.map(({ row, column }) => index(grid.fromXY(this.transform.toXY(row, column))));
    }
    const { lat, lon } = this.places(xs, y);
    const { row, column } = grid.toRowColumnArray(lat, lon);
    return xs.map((x) => index({ row: row[x], column: column[x] }));
  }
}
