import { LRUCache } from "lru-cache";
import { concat, extentOf, inRing, type Path } from "../../geometry/path.js";
import { UNITS } from "./bins.js";
import type { Coast } from "./coast.js";

/** The polygons of one bin, the highest level first, in flat lists that cost the collector little. */
interface Tile {
  readonly bin: number;
  /** For each polygon: four limits, its level, and the numbers of its first ring and the next's. */
  readonly polygons: number[];
  /** Where each ring starts among `points`, and where the last ends. */
  readonly starts: number[];
  readonly points: Float64Array;
}

const [LEVEL, FIRST_RING, END_RING, STRIDE] = [4, 5, 6, 7];
const CACHE_BYTES = 64 << 20;
const BYTES_PER_TILE = 400;
/** Rings run along the edges of their bin, so a place on an edge is taken as just inside. */
const INSET = 1e-6;

/** Answers which polygon a place is in, assembling each bin when it is first asked about. */
export class LevelFinder {
  readonly #tiles: LRUCache<number, Tile>;
  /** Most places are in the same bin as the last, and skip the cache. */
  #current?: Tile;

  constructor(readonly coast: Coast) {
    this.#tiles = new LRUCache({
      maxSize: CACHE_BYTES,
      sizeCalculation: ({ polygons, starts, points }) =>
        BYTES_PER_TILE + 8 * (polygons.length + starts.length + points.length),
    });
  }

  levelAt(lat: number, lon: number): number {
    const place = this.coast.file.grid.locate(lat, lon);
    if (this.#current?.bin !== place.bin)
      this.#current = this.#tiles.get(place.bin) ?? this.#load(place.bin);
    const { polygons, starts, points } = this.#current;
    const x = Math.max(INSET, Math.min(UNITS - INSET, place.x));
    const y = Math.max(INSET, Math.min(UNITS - INSET, place.y));
    for (let at = 0; at < polygons.length; at += STRIDE) {
      if (x < polygons[at] || y < polygons[at + 1]) continue;
      if (x > polygons[at + 2] || y > polygons[at + 3]) continue;
      let inside = false;
      for (let ring = polygons[at + FIRST_RING]; ring < polygons[at + END_RING]; ring++)
        inside = inside !== inRing(points, x, y, starts[ring], starts[ring + 1]);
      if (inside) return polygons[at + LEVEL];
    }
    return 0;
  }

  #load(bin: number): Tile {
    const polygons: number[] = [];
    const starts = [0];
    const rings: Path[] = [];
    for (const { shore, parts } of this.coast.polygons([{ bin, x: 0, y: 0 }], 1, 1).reverse()) {
      for (const part of parts) {
        const { minX, minY, maxX, maxY } = extentOf(part);
        polygons.push(
          minX,
          minY,
          maxX,
          maxY,
          shore.level,
          rings.length,
          rings.length + part.length,
        );
        for (const ring of part) {
          starts.push(starts[rings.length] + ring.length);
          rings.push(ring);
        }
      }
    }
    const tile = { bin, polygons, starts, points: concat(rings) };
    this.#tiles.set(bin, tile);
    return tile;
  }
}
