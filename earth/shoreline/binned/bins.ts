import { wrapped } from "../../geometry/antimeridian.js";
import { rectanglesOf } from "../../geometry/inputs.js";
import type { Path } from "../../geometry/path.js";
import type { Bounds } from "../../grid/index.js";

/** The side of a bin, in the whole units that points are stored in. */
export const UNITS = 65535;

/** A rectangle of bins that does not cross the antimeridian. Counted from 180°W and 90°S. */
export interface Block {
  readonly west: number;
  readonly south: number;
  readonly across: number;
  readonly up: number;
}

/** A bin, and where its south-west corner is within a block, in stored units. */
export interface PlacedBin {
  readonly bin: number;
  readonly x: number;
  readonly y: number;
}

/** The files' square bins, numbered by rows from the North Pole and eastward from Greenwich. */
export class BinGrid {
  readonly columns: number;
  readonly rows: number;

  /** `size` is in degrees. */
  constructor(readonly size: number) {
    this.columns = Math.round(360 / size);
    this.rows = Math.round(180 / size);
  }

  /** The bin that holds a place, and the place in its units. */
  locate(lat: number, lon: number): PlacedBin {
    const east = (wrapped(lon) + 180) / this.size;
    const north = (lat + 90) / this.size;
    const column = Math.floor(east);
    const row = Math.min(this.rows - 1, Math.floor(north));
    return { bin: this.#number(column, row), x: (east - column) * UNITS, y: (north - row) * UNITS };
  }

  blocks(bounds: Bounds = { west: -180, east: 180, south: -90, north: 90 }): Block[] {
    const span = (from: number, to: number, count: number): [number, number] => {
      const first = Math.min(count - 1, Math.floor(from / this.size));
      return [first, Math.max(1, Math.min(count, Math.ceil(to / this.size)) - first)];
    };
    const blocks = rectanglesOf(bounds).map(({ minX, maxX, minY, maxY }) => {
      const [west, across] = span(minX + 180, maxX + 180, this.columns);
      const [south, up] = span(minY + 90, maxY + 90, this.rows);
      return { west, south, across, up };
    });
    // The two sides of the antimeridian may reach the same bins from behind.
    const meet = blocks.length === 2 && blocks[0].across + blocks[1].across >= this.columns;
    return meet ? [{ ...blocks[0], west: 0, across: this.columns }] : blocks;
  }

  binsOf({ west, south, across, up }: Block): PlacedBin[] {
    return Array.from({ length: across * up }, (_, i) => {
      const [column, row] = [i % across, up - 1 - Math.floor(i / across)];
      return { bin: this.#number(west + column, south + row), x: column * UNITS, y: row * UNITS };
    });
  }

  /** From a block's units to longitude and latitude. */
  toDegrees(path: Path, { west, south }: Block): Path {
    return path.map((units, i) =>
      i & 1 ? (south + units / UNITS) * this.size - 90 : (west + units / UNITS) * this.size - 180,
    );
  }

  #number(column: number, row: number): number {
    return (this.rows - 1 - row) * this.columns + ((column + this.columns / 2) % this.columns);
  }
}

export function moved(path: Path, { x, y }: PlacedBin): Path {
  return x === 0 && y === 0 ? path : path.map((units, i) => units + (i & 1 ? y : x));
}
