import Flatbush from "flatbush";
import { wrapped } from "./antimeridian.js";
import { concat, reversed, type Path } from "./path.js";

/** Lines joined end to end. */
export interface Chain {
  readonly path: Path;
  readonly closed: boolean;
  /** The indices of the lines in it. */
  readonly lines: readonly number[];
  /** Whether some of them had to be turned round. */
  readonly mixed: boolean;
}

/** Ends are numbered: 2i is the start of line i, and 2i + 1 its end. */
function endPoint(lines: readonly Path[], end: number): [number, number] {
  const line = lines[end >> 1];
  const at = end & 1 ? line.length - 2 : 0;
  return [line[at], line[at + 1]];
}

/** For each end, the end that it joins, or −1. The closest pairs join first. */
function pairEnds(lines: readonly Path[], tolerance: number, geographic: boolean): Int32Array {
  const ends = Array.from({ length: 2 * lines.length }, (_, end) => endPoint(lines, end));
  const index = new Flatbush(ends.length);
  for (const [x, y] of ends) index.add(x, y, x, y);
  index.finish();
  const pairs = ends.flatMap(([x, y], a) =>
    (geographic ? [x - 360, x, x + 360] : [x])
      .flatMap((at) => index.search(at - tolerance, y - tolerance, at + tolerance, y + tolerance))
      // A single edge cannot close on itself.
      .filter((b) => b > a && (b !== (a ^ 1) || lines[a >> 1].length > 4))
      .map((b) => {
        const dx = ends[b][0] - x;
        return { a, b, gap: Math.hypot(geographic ? wrapped(dx) : dx, ends[b][1] - y) };
      }),
  );
  // Among equals, a line closes on itself, and otherwise keeps its direction.
  const rank = ({ a, b }: { a: number; b: number }): number =>
    b === (a ^ 1) ? 0 : (a ^ b) & 1 ? 1 : 2;
  const partner = new Int32Array(ends.length).fill(-1);
  for (const { a, b, gap } of pairs.sort((p, q) => p.gap - q.gap || rank(p) - rank(q))) {
    if (gap <= tolerance && partner[a] < 0 && partner[b] < 0) [partner[a], partner[b]] = [b, a];
  }
  return partner;
}

/** Joins lines whose ends are within `tolerance`, across the antimeridian too. */
export function joinLines(lines: readonly Path[], tolerance: number, geographic: boolean): Chain[] {
  if (lines.length === 0) return [];
  const partner = pairEnds(lines, tolerance, geographic);
  const used = new Set<number>();
  const follow = (start: number): Chain => {
    const ends: number[] = [];
    let end = start;
    for (; end >= 0 && !used.has(end >> 1); end = partner[end ^ 1]) {
      used.add(end >> 1);
      ends.push(end);
    }
    const pieces = ends.map((e) => (e & 1 ? reversed(lines[e >> 1]) : lines[e >> 1]));
    const path = concat(
      pieces.map((piece, i) => {
        const repeats =
          i > 0 && pieces[i - 1].at(-2) === piece[0] && pieces[i - 1].at(-1) === piece[1];
        return repeats ? piece.subarray(2) : piece;
      }),
    );
    return {
      path,
      closed: end >= 0,
      lines: ends.map((e) => e >> 1),
      mixed: ends.some((e) => e & 1),
    };
  };
  const chains: Chain[] = [];
  // Free starts come first, so that lines which agree in direction are never turned round.
  for (const side of [0, 1]) {
    lines.forEach((_, i) => {
      if (!used.has(i) && partner[2 * i + side] < 0) chains.push(follow(2 * i + side));
    });
  }
  lines.forEach((_, i) => used.has(i) || chains.push(follow(2 * i)));
  return chains;
}
