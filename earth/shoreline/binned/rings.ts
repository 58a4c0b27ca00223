import { closed, concat, inRing, rectangle, signedArea, type Path } from "../../geometry/path.js";

/** A stretch of shore, in whole units. An open one has the inside of its polygon on the left. */
export interface Piece {
  readonly points: Path;
  readonly closed: boolean;
}

/**
 * Makes rings of one polygon's pieces within a frame from (0, 0) to (width, height). Pieces are
 * joined end to end, and where the shore leaves the frame the ring follows the frame's edge
 * counterclockwise to where it next comes in. Returns each outer ring followed by its holes.
 */
export function closeRings(pieces: readonly Piece[], width: number, height: number): Path[][] {
  if (pieces.length === 1 && pieces[0].closed) return [[pieces[0].points]];
  const whole = pieces.filter((piece) => piece.closed).map(({ points }) => [points]);
  const open = pieces.filter((piece) => !piece.closed).map(({ points }) => points);
  if (open.length === 0) return whole;
  const frame = new Frame(width, height);
  const rings = followAll(open, frame).map((ring) => ({ ring, area: signedArea(ring.path) }));
  // A bay whose mouth is one point of the frame comes out as a ring that runs the other way.
  const holes = rings.filter(({ ring, area }) => area < 0 && ring.touches).map((r) => r.ring.path);
  const polygons = rings
    .filter(({ ring, area }) => area > 0 || (area < 0 && !ring.touches))
    .map(({ ring }) => [ring.path]);
  for (const hole of holes) {
    const [x, y] = [(hole[0] + hole[2] + hole[4]) / 3, (hole[1] + hole[3] + hole[5]) / 3];
    const owner = polygons.find(([outer]) => inRing(outer, x, y));
    if (owner) owner.push(hole);
    else polygons.push([rectangle({ minX: 0, minY: 0, maxX: width, maxY: height }), hole]);
  }
  return [...whole, ...polygons];
}

class Frame {
  readonly length: number;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.length = 2 * (width + height);
  }

  /** The distance counterclockwise from the south-west corner, or NaN away from the edge. */
  position(x: number, y: number): number {
    if (y === 0) return x;
    if (x === this.width) return this.width + y;
    if (y === this.height) return 2 * this.width + this.height - x;
    return x === 0 ? this.length - y : NaN;
  }

  ahead(from: number, to: number): number {
    return (to - from + this.length) % this.length;
  }

  cornersBetween(from: number, to: number): number[] {
    const { width, height } = this;
    const corners: number[] = [];
    const first =
      [width, width + height, 2 * width + height, Infinity].findIndex((at) => at > from) + 1;
    for (let corner = first; corner < first + 4; corner++) {
      const x = corner % 4 === 1 || corner % 4 === 2 ? width : 0;
      const y = corner % 4 >= 2 ? height : 0;
      const ahead = this.ahead(from, this.position(x, y));
      if (ahead > 0 && ahead < this.ahead(from, to)) corners.push(x, y);
    }
    return corners;
  }
}

/** The pieces do not make a ring, which only a damaged file can cause. */
export class BrokenShore extends Error {}

function followAll(pieces: readonly Path[], frame: Frame): { path: Path; touches: boolean }[] {
  const key = (x: number, y: number): number => x * (frame.height + 1) + y;
  const byStart = new Map<number, Path[]>();
  for (const piece of pieces) {
    const at = key(piece[0], piece[1]);
    byStart.set(at, [...(byStart.get(at) ?? []), piece]);
  }
  const entries = pieces.filter((piece) => frame.position(piece[0], piece[1]) >= 0);
  const unused = new Set(pieces);
  const rings = [];
  for (const first of unused) {
    const stretches: ArrayLike<number>[] = [];
    const available = (piece: Path): boolean => unused.has(piece) || piece === first;
    let touches = false;
    let piece = first;
    do {
      unused.delete(piece);
      const x = piece[piece.length - 2];
      const y = piece[piece.length - 1];
      const exit = frame.position(x, y);
      touches ||= exit >= 0;
      const joined = byStart.get(key(x, y))?.filter(available) ?? [];
      if (joined.length > 0) {
        stretches.push(piece.subarray(0, -2));
        piece = joined.find((next) => next !== first) ?? first;
        continue;
      }
      const away = (entry: Path): number => frame.ahead(exit, frame.position(entry[0], entry[1]));
      const candidates = exit >= 0 ? entries.filter(available) : [];
      if (candidates.length === 0) throw new BrokenShore("a shore ends without closing");
      const next = candidates.reduce((best, entry) => (away(entry) < away(best) ? entry : best));
      stretches.push(piece, frame.cornersBetween(exit, frame.position(next[0], next[1])));
      piece = next;
    } while (piece !== first);
    rings.push({ path: closed(concat(stretches)), touches });
  }
  return rings;
}
