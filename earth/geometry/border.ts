import type { Bounds } from "../grid/index.js";
import { cutPolygon, wrapped } from "./antimeridian.js";
import { checkExtent, pathOf, rectanglesOf, type Position } from "./inputs.js";
import { checkedPart } from "./normalize.js";
import { along, closed, concat, densified, nearest, rectangle, reversed } from "./path.js";
import { segmentsOf, type Extent, type Part, type Path, type Segment } from "./path.js";

/** The edge of the map that lines were cut to: a box, or a ring of points. */
export type MapBorder = Bounds | Extent | readonly Position[];

interface End {
  /** 2i for the start of line i, 2i + 1 for its end. */
  readonly id: number;
  readonly ring: number;
  /** The edge's number plus the fraction along it. */
  readonly at: number;
  readonly point: readonly [number, number];
}

/** Closes lines along a map's border. On the globe, its edges take the short way round. */
export class Border {
  readonly #rings: Path[];
  readonly #box?: Part[];

  constructor(
    border: MapBorder,
    readonly geographic: boolean,
    readonly tolerance: number,
  ) {
    if (Array.isArray(border)) {
      this.#rings = [...checkedPart("polygon", [pathOf(border, geographic, "border")], geographic)];
      return;
    }
    const box = border as Bounds | Extent;
    if (!geographic && !("minX" in box)) {
      throw new TypeError("in a projection, a border must be { minX, minY, maxX, maxY } or a ring");
    }
    const sides = "minX" in box ? [checkExtent(box)] : rectanglesOf(box);
    this.#box = sides.flatMap((side) => this.fill(rectangle(side), false));
    this.#rings = geographic ? boxRings(sides) : [rectangle(sides[0])];
  }

  fill(ring: Path, shortWay = true): Part[] {
    return this.geographic ? cutPolygon([ring], shortWay) : [[ring]];
  }

  reaches(line: Path): boolean {
    return [0, 1].every((id) => this.#locate(line, id));
  }

  /**
   * Rings that bound one side or the other of the lines, and the whole map. Round the border,
   * the stretches between ends lie on each side in turn, so the lines' directions do not matter.
   */
  close(lines: readonly Path[]): { rings: Path[]; map: Part[] } {
    const ends = lines.flatMap((line, i) =>
      [2 * i, 2 * i + 1].map((id) => this.#locate(line, id)!),
    );
    const stretches = new Map<number, { to: number; path: Path }>();
    const outlines = this.#rings.map((ring, r) => {
      const own = ends.filter((end) => end.ring === r).sort((a, b) => a.at - b.at);
      if (own.length % 2)
        throw new RangeError(
          "a line runs from one edge of the band to the other, and none comes back",
        );
      const paths = own.map((end, i) =>
        stretch(ring, end, own[(i + 1) % own.length], i === own.length - 1),
      );
      for (let i = 0; i < own.length; i += 2) {
        stretches.set(own[i].id, { to: own[i + 1].id, path: paths[i] });
        stretches.set(own[i + 1].id, { to: own[i].id, path: reversed(paths[i]) });
      }
      return own.length > 0 ? concat(paths) : ring;
    });
    const rings: Path[] = [];
    const used = new Set<number>();
    lines.forEach((_, first) => {
      const pieces: Path[] = [];
      for (let id = 2 * first; !used.has(id >> 1); id = stretches.get(id ^ 1)!.to) {
        used.add(id >> 1);
        // The stretches supply the ends, moved exactly onto the border.
        const inner = lines[id >> 1].subarray(2, -2);
        pieces.push(id & 1 ? reversed(inner) : inner, stretches.get(id ^ 1)!.path);
      }
      if (pieces.length > 0) rings.push(closed(concat(pieces)));
    });
    return { rings, map: this.#box ?? this.fill(outlines[0]) };
  }

  #locate(line: Path, id: number): End | undefined {
    const [x, y] = id & 1 ? line.subarray(-2) : line;
    let best: End | undefined;
    let least = this.tolerance;
    this.#rings.forEach((ring, r) => {
      [...segmentsOf(ring)].forEach(([ax, ay, bx, by], i) => {
        // The edge, moved to the same turn of the globe as the point.
        const near = (lon: number, to: number): number =>
          this.geographic ? lon + 360 * Math.round((to - lon) / 360) : lon;
        const start = near(ax, x);
        const edge: Segment = [start, ay, near(bx, start), by];
        const { t, distance } = nearest(edge, x, y);
        if (distance > least) return;
        least = distance;
        best = { id, ring: r, at: i + t, point: along(edge, t) };
      });
    });
    return best;
  }
}

/** A box round the whole globe has a northern and a southern ring, unless it reaches that pole. */
function boxRings(sides: readonly Extent[]): Path[] {
  const { minX, minY, maxY } = sides[0];
  const { maxX } = sides[sides.length - 1];
  const width = sides.reduce((sum, side) => sum + side.maxX - side.minX, 0);
  if (width === 360) {
    const parallels = [minY, maxY].filter((lat) => Math.abs(lat) < 90);
    return parallels.map((lat) => densified(Float64Array.of(-180, lat, 180, lat), 90));
  }
  const steps = [1, 2, 3].map((k) => wrapped(minX + (width * k) / 4));
  const south = [minX, ...steps, maxX].flatMap((lon) => [lon, minY]);
  const north = [maxX, ...steps.reverse(), minX].flatMap((lon) => [lon, maxY]);
  return [closed(concat([south, north]))];
}

function stretch(ring: Path, from: End, to: End, wraps: boolean): Path {
  const edges = ring.length / 2 - 1;
  const points = [...from.point];
  for (let corner = Math.floor(from.at) + 1; corner < to.at + (wraps ? edges : 0); corner++) {
    points.push(ring[2 * (corner % edges)], ring[2 * (corner % edges) + 1]);
  }
  return Float64Array.from([...points, ...to.point]);
}
