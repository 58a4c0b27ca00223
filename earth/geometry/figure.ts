import Flatbush from "flatbush";
import { along, extentOf, nearest, segmentsOf } from "./path.js";
import type { Extent, Part, Segment } from "./path.js";

/** What the parts of a geometry are. */
export type GeometryKind = "point" | "line" | "polygon";

/** A tenth of a millimetre, in degrees and in metres: closer than this is touching. */
export const touchingDistance = (geographic: boolean): number => (geographic ? 1e-9 : 1e-4);

/** The ring that an edge belongs to. */
interface Owner {
  readonly part: number;
  readonly hole: boolean;
}

interface EdgeIndex {
  readonly tree: Flatbush;
  readonly segments: Segment[];
  readonly owners: Owner[];
}

/** The bare coordinates of a geometry, with an index of its edges that is built on first use. */
export class Figure {
  readonly extent: Extent;
  readonly epsilon: number;
  #edges?: EdgeIndex;

  constructor(
    readonly kind: GeometryKind,
    readonly parts: readonly Part[],
    readonly geographic: boolean,
  ) {
    this.extent = extentOf(parts.flat());
    this.epsilon = touchingDistance(geographic);
  }

  /** Includes the boundary. On the globe, ±180° are one meridian and a pole is one point. */
  covers(x: number, y: number): boolean {
    if (!this.geographic) return this.coversInPlane(x, y);
    if (y >= 90 - this.epsilon) return this.extent.maxY >= 90 - this.epsilon;
    if (y <= this.epsilon - 90) return this.extent.minY <= this.epsilon - 90;
    const onSeam = Math.abs(x) >= 180 - this.epsilon;
    return this.coversInPlane(x, y) || (onSeam && this.coversInPlane(-x, y));
  }

  coversInPlane(x: number, y: number): boolean {
    return this.partsAt(x, y).length > 0;
  }

  /** The indices of the parts that hold a point. A ring holds what it winds round, as in clipping. */
  partsAt(x: number, y: number): number[] {
    if (!this.#overlaps(x, y, x, y)) return [];
    const solid = this.kind === "polygon";
    const found = new Set<number>();
    const windings = new Map<Owner, number>();
    for (const edge of this.#search(x, y, solid ? this.extent.maxX : x, y)) {
      const [segment, owner] = [this.#edges!.segments[edge], this.#edges!.owners[edge]];
      const [ax, ay, bx, by] = segment;
      const near = Math.min(ax, bx) <= x + this.epsilon;
      if (near && nearest(segment, x, y).distance <= this.epsilon) found.add(owner.part);
      if (solid && ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) {
        windings.set(owner, (windings.get(owner) ?? 0) + Math.sign(by - ay));
      }
    }
    const around = [...windings.keys()].filter((ring) => windings.get(ring) !== 0);
    for (const { part } of around) {
      if (!around.some((ring) => ring.hole && ring.part === part)) found.add(part);
    }
    return [...found];
  }

  /** False when the rectangle is wholly inside or wholly outside. */
  hasEdgesIn({ minX, minY, maxX, maxY }: Extent): boolean {
    return this.#search(minX, minY, maxX, maxY).length > 0;
  }

  /** How far along the segment, from 0 to 1 and in order, it meets an edge. */
  meetings(segment: Segment): number[] {
    const [ax, ay, bx, by] = segment;
    const [minX, maxX] = [Math.min(ax, bx), Math.max(ax, bx)];
    const found: number[] = [];
    for (const edge of this.#search(minX, Math.min(ay, by), maxX, Math.max(ay, by))) {
      const other = this.#edges!.segments[edge];
      const [cx, cy, dx, dy] = other;
      const touches = [nearest(segment, cx, cy), nearest(segment, dx, dy)]
        .concat([0, 1].map((t) => ({ t, distance: nearest(other, ...along(segment, t)).distance })))
        .filter(({ distance }) => distance <= this.epsilon);
      found.push(...touches.map(({ t }) => t));
      if (touches.length > 0) continue;
      const cross = (bx - ax) * (dy - cy) - (by - ay) * (dx - cx);
      const t = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / cross;
      // Rounding makes t meaningless for edges on one line, so check that they really meet.
      if (t > 0 && t < 1 && nearest(other, ...along(segment, t)).distance <= this.epsilon) {
        found.push(t);
      }
    }
    return found.sort((a, b) => a - b);
  }

  #overlaps(minX: number, minY: number, maxX: number, maxY: number): boolean {
    const { extent: own, epsilon } = this;
    return (
      minX <= own.maxX + epsilon &&
      maxX >= own.minX - epsilon &&
      minY <= own.maxY + epsilon &&
      maxY >= own.minY - epsilon
    );
  }

  #search(minX: number, minY: number, maxX: number, maxY: number): number[] {
    if (!this.#overlaps(minX, minY, maxX, maxY)) return [];
    const margin = this.epsilon;
    this.#edges ??= indexEdges(this.parts);
    return this.#edges.tree.search(minX - margin, minY - margin, maxX + margin, maxY + margin);
  }
}

/** A point counts as an edge of no length. */
export function edgesOf(part: Part): Segment[] {
  return part.flatMap((path): Segment[] =>
    path.length === 2 ? [[path[0], path[1], path[0], path[1]]] : [...segmentsOf(path)],
  );
}

function indexEdges(parts: readonly Part[]): EdgeIndex {
  const rings = parts.flatMap((paths, part) =>
    paths.map((path, i) => ({ owner: { part, hole: i > 0 }, edges: edgesOf([path]) })),
  );
  const segments = rings.flatMap(({ edges }) => edges);
  const tree = new Flatbush(segments.length);
  for (const [ax, ay, bx, by] of segments) {
    tree.add(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by));
  }
  tree.finish();
  return { tree, segments, owners: rings.flatMap(({ owner, edges }) => edges.map(() => owner)) };
}
