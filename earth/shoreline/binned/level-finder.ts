import { LRUCache } from "lru-cache";
import { extentOf, inRing, type Path } from "../../geometry/path.js";
import { UNITS } from "./bins.js";
import type { Coast } from "./coast.js";

/** The polygons of one bin, the highest level first. */
interface Tile {
  readonly bin: number;
  readonly levels: number[];
  /** Four limits for each polygon. */
  readonly boxes: number[];
  readonly rings: Path[][];
  bytes: number;
}

const CACHE_BYTES = 64 << 20;
const BYTES_PER_RING = 200;
/** Rings run along the edges of their bin, so a place on an edge is taken as just inside. */
const INSET = 1e-6;

/** Answers which polygon a place is in, assembling each bin when it is first asked about. */
export class LevelFinder {
  readonly #tiles: LRUCache<number, Tile>;
  /** Most places are in the same bin as the last, and skip the cache. */
  #current?: Tile;

  constructor(readonly coast: Coast) {
    this.#tiles = new LRUCache({ maxSize: CACHE_BYTES, sizeCalculation: (tile) => tile.bytes });
  }

  levelAt(lat: number, lon: number): number {
    const place = this.coast.file.grid.locate(lat, lon);
    if (this.#current?.bin !== place.bin)
      this.#current = this.#tiles.get(place.bin) ?? this.#load(place.bin);
    const { levels, boxes, rings } = this.#current;
    const x = Math.max(INSET, Math.min(UNITS - INSET, place.x));
    const y = Math.max(INSET, Math.min(UNITS - INSET, place.y));
    for (let i = 0, at = 0; i < levels.length; i++, at += 4) {
      if (x < boxes[at] || y < boxes[at + 1] || x > boxes[at + 2] || y > boxes[at + 3]) continue;
      let inside = false;
      for (const ring of rings[i]) inside = inside !== inRing(ring, x, y);
      if (inside) return levels[i];
    }
    return 0;
  }

  #load(bin: number): Tile {
    const polygons = this.coast.polygons([{ bin, x: 0, y: 0 }], 1, 1).reverse();
    const tile: Tile = { bin, levels: [], boxes: [], rings: [], bytes: BYTES_PER_RING };
    for (const { shore, parts } of polygons) {
      for (const part of parts) {
        const { minX, minY, maxX, maxY } = extentOf(part);
        tile.levels.push(shore.level);
        tile.boxes.push(minX, minY, maxX, maxY);
        tile.rings.push(part);
        for (const ring of part) tile.bytes += ring.byteLength + BYTES_PER_RING;
      }
    }
    this.#tiles.set(bin, tile);
    return tile;
  }
}
