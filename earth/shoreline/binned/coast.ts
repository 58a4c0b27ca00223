import { rectangle, reversed, signedArea, type Path } from "../../geometry/path.js";
import { GROUNDING_LINE, type Antarctica } from "../levels.js";
import { moved, UNITS, type PlacedBin } from "./bins.js";
import type { BinnedFile } from "./file.js";
import { BrokenShore, closeRings, type Piece } from "./rings.js";

/** Which polygons count. */
export interface CoastFilter {
  readonly antarctica: Antarctica;
  readonly minArea: number;
  readonly minLevel: number;
  readonly maxLevel: number;
  readonly riverLakes: boolean;
}

/** A GSHHG polygon, of which bins hold pieces. */
export interface Shore {
  readonly id: number;
  /** 1 to 4. Whichever coast of Antarctica is in use is 1. */
  readonly level: number;
  /** Of the whole polygon at full resolution, in km². */
  readonly area: number;
  readonly riverLake: boolean;
}

export interface ShoreSegment extends Piece {
  readonly shore: Shore;
}

export interface ShorePolygon {
  readonly shore: Shore;
  /** Each outer ring followed by its holes. */
  readonly parts: Path[][];
}

const CLOSED = 4;
const ANT_FLAG = "Embedded_ANT_flag";
const POLYGON_ID = "Id_of_GSHHS_ID";

/** The shores in a binned coast file. */
export class Coast {
  readonly #areas: Float64Array;
  readonly #parents: Int32Array;
  readonly #nodes: Int32Array;
  readonly #corners: Int32Array;
  /** False before release 2.3, when Antarctica had one coast. */
  readonly #twoCoasts: boolean;
  #iceFront?: number;

  constructor(
    readonly file: BinnedFile,
    readonly filter: CoastFilter,
  ) {
    const { rows, columns } = file.grid;
    this.#twoCoasts = file.has(ANT_FLAG);
    const grounded = filter.antarctica === "grounding-line";
    this.#corners = file.ints(
      `Embedded_node_levels_in_a_bin${grounded ? "_ANT" : ""}`,
      0,
      rows * columns,
    );
    this.#nodes = file.ints("Id_of_node_polygons", 0, (rows + 1) * (columns + 1));
    this.#areas = file.doubles("The_km_squared_area_of_polygons");
    this.#parents = file.ints("Id_of_parent_polygons");
  }

  /** The segments of a bin that pass the filter, each with the inside of its polygon on the left. */
  segments(bin: number): ShoreSegment[] {
    return this.#allSegments(bin)
      .filter(({ shore }) => this.#wanted(shore))
      .map((s) =>
        s.closed && signedArea(s.points) < 0 ? { ...s, points: reversed(s.points) } : s,
      );
  }

  /** The polygons within a rectangle of bins, `across` by `up`, from the lowest level up. */
  polygons(bins: readonly PlacedBin[], across: number, up: number): ShorePolygon[] {
    const [width, height] = [across * UNITS, up * UNITS];
    const found = new Map<number, { shore: Shore; pieces: Piece[] }>();
    const crossed = new Set<number>();
    const onFrame = (x: number, y: number): boolean =>
      x === 0 || y === 0 || x === width || y === height;
    for (const placed of bins) {
      for (const { shore, points, closed } of this.#allSegments(placed.bin)) {
        const piece = { closed, points: moved(points, placed) };
        if (!closed && onFrame(piece.points[0], piece.points[1])) crossed.add(shore.level);
        const known = found.get(shore.id);
        if (known) known.pieces.push(piece);
        else found.set(shore.id, { shore, pieces: [piece] });
      }
    }
    const frame = rectangle({ minX: 0, minY: 0, maxX: width, maxY: height });
    const around = this.#shoresAtCorner(bins[0].bin, crossed).map((shore) => ({
      shore,
      parts: [[frame]],
    }));
    try {
      const within = [...found.values()]
        .filter(({ shore }) => this.#wanted(shore))
        .map(({ shore, pieces }) => ({ shore, parts: closeRings(pieces, width, height) }));
      return [...around, ...within].sort((a, b) => a.shore.level - b.shore.level);
    } catch (cause) {
      if (!(cause instanceof BrokenShore)) throw cause;
      throw this.file.invalid(`${cause.message}, in or after bin ${bins[0].bin}`, { cause });
    }
  }

  #allSegments(bin: number): ShoreSegment[] {
    const { file } = this;
    const words = file.perSegment("Embedded_npts_levels_exit_entry_for_a_segment", bin);
    const ids = file.perSegment(POLYGON_ID, bin);
    const grounded = this.filter.antarctica === "grounding-line";
    const iceFront = grounded && this.#twoCoasts ? file.perSegment(ANT_FLAG, bin) : undefined;
    const paths = file.points(
      bin,
      words.map((word) => word >> 9),
    );
    const segments: ShoreSegment[] = [];
    for (let i = 0; i < paths.length; i++) {
      const stored = (words[i] >> 6) & 7;
      // Offshore islands are stored only as ice fronts, so they count with either coast, as in GMT.
      const shelf = iceFront?.[i] === 1 && ids[i] === this.#mainIceFront();
      if (grounded ? shelf : stored === GROUNDING_LINE) continue;
      const shore = this.#shore(ids[i], stored === GROUNDING_LINE ? 1 : stored);
      const closed = (words[i] & 7) === CLOSED;
      // The file keeps land on the left, which for a lake is the outside.
      const points = shore.level % 2 || closed ? paths[i] : reversed(paths[i]);
      segments.push({ shore, closed, points });
    }
    return segments;
  }

  #shore(id: number, level: number): Shore {
    const area = this.#areas[id];
    if (area === undefined || level < 1 || level > 4) {
      throw this.file.invalid(`there is no polygon ${id} of level ${level}`);
    }
    return { id, level, area: Math.abs(area), riverLake: area < 0 };
  }

  #wanted({ id, level, area }: Shore): boolean {
    const { minArea, minLevel, maxLevel, riverLakes } = this.filter;
    if (area < minArea || level < minLevel || level > maxLevel) return false;
    // The islands of a river go with it.
    for (let at = id, depth = level; !riverLakes && depth > 1; at = this.#parents[at], depth--) {
      if (this.#areas[at] < 0) return false;
    }
    return true;
  }

  /** At a level whose shores never meet the frame, what holds one corner holds the whole frame. */
  #shoresAtCorner(bin: number, crossed: ReadonlySet<number>): Shore[] {
    const { columns, size } = this.file.grid;
    const row = Math.floor(bin / columns);
    const shores: Shore[] = [];
    // The north-west corner.
    let id = this.#nodes[row * (columns + 1) + (bin % columns)];
    for (let level = this.#corners[bin] & 7; level > 0; level--, id = this.#parents[id]) {
      if (crossed.has(level)) continue;
      const antarctic = this.#twoCoasts && 90 - row * size < -60;
      // A corner names the grounded polygon under it, which the ice front encloses.
      const front = antarctic && this.filter.antarctica === "ice-front";
      shores.push(this.#shore(front ? this.#mainIceFront() : id, level));
    }
    return shores.filter((shore) => this.#wanted(shore));
  }

  /** The id of the ice front round the continent. */
  #mainIceFront(): number {
    if (this.#iceFront === undefined) {
      const flags = this.file.ints(ANT_FLAG);
      const ids = this.file.ints(POLYGON_ID).filter((_, i) => flags[i] === 1);
      this.#iceFront = ids.reduce((a, b) => (this.#areas[b] > this.#areas[a] ? b : a), ids[0]);
    }
    return this.#iceFront;
  }
}
