import { combine } from "./boolean.js";
import { edgesOf, type Figure } from "./figure.js";
import { along, chained, extentOf, planarDistance, segmentsOf, signedArea } from "./path.js";
import type { Part, Path, Segment } from "./path.js";

/** The segment in pieces, each wholly inside the figure or wholly outside it. */
function split(segment: Segment, figure: Figure): Segment[] {
  const [ax, ay, bx, by] = segment;
  const onSeam = figure.geographic && ax === bx && Math.abs(ax) === 180;
  const twin = onSeam ? figure.meetings([-ax, ay, -bx, by]) : [];
  const least = figure.epsilon / planarDistance(...segment);
  const cuts = [0];
  for (const t of [...figure.meetings(segment), ...twin].sort((a, b) => a - b)) {
    if (t - cuts[cuts.length - 1] > least && 1 - t > least) cuts.push(t);
  }
  return cuts.map((t, i) => [...along(segment, t), ...along(segment, cuts[i + 1] ?? 1)]);
}

const coversPiece = (figure: Figure, piece: Segment): boolean =>
  figure.covers(...along(piece, 0.5));

function touchesSeam(figure: Figure, paths: readonly Path[]): boolean {
  const { minX, minY, maxX, maxY } = extentOf(paths);
  return figure.geographic && (minX === -180 || maxX === 180 || minY === -90 || maxY === 90);
}

/** Thinner than the touching distance: what rounding leaves where two edges run together. */
function isSliver(part: Part, epsilon: number): boolean {
  const area = part.reduce((sum, ring) => sum + signedArea(ring), 0);
  const length = edgesOf(part).reduce((sum, edge) => sum + planarDistance(...edge), 0);
  return Math.abs(area) <= epsilon * length;
}

export function contains(outer: Figure, inner: Figure): boolean {
  if (inner.parts.length === 0) return false;
  const edgesInside = inner.parts.every((part) =>
    edgesOf(part).every((edge) => split(edge, outer).every((piece) => coversPiece(outer, piece))),
  );
  if (!edgesInside || inner.kind !== "polygon") return edgesInside;
  if (outer.kind !== "polygon") return false;
  // The edges are inside, but they may surround a hole.
  const doubtful = inner.parts.filter((part) => outer.hasEdgesIn(extentOf(part)));
  if (doubtful.length === 0) return true;
  return combine("difference", doubtful, outer.parts).every((rest) =>
    isSliver(rest, outer.epsilon),
  );
}

export function intersects(a: Figure, b: Figure): boolean {
  if (coversAnEnd(a, b) || coversAnEnd(b, a)) return true;
  return b.parts.some(
    (part) =>
      a.hasEdgesIn(extentOf(part)) && edgesOf(part).some((edge) => a.meetings(edge).length > 0),
  );
}

/** Finds what crossing edges cannot: one figure within the other, or touching across the seam. */
function coversAnEnd(figure: Figure, other: Figure): boolean {
  return other.parts.flat().some((path) => {
    for (let i = 0; i < path.length; i += 2) {
      const [x, y] = [path[i], path[i + 1]];
      const onSeam = other.geographic && (Math.abs(x) === 180 || Math.abs(y) === 90);
      if ((i === 0 || onSeam) && figure.covers(x, y)) return true;
    }
    return false;
  });
}

/** The parts of `subject` inside `mask`. A part that is wholly inside is returned as it is. */
export function clip(subject: Figure, mask: Figure): Part[] {
  return subject.parts.flatMap((part): Part[] => {
    const [path] = part;
    const extent = extentOf(part);
    if (subject.kind === "polygon") {
      if (!mask.hasEdgesIn(extent)) return mask.coversInPlane(path[0], path[1]) ? [part] : [];
      const pieces = combine("intersection", [part], mask.parts);
      return pieces.filter((piece) => !isSliver(piece, mask.epsilon));
    }
    if (subject.kind === "point" || !(mask.hasEdgesIn(extent) || touchesSeam(mask, part))) {
      return mask.covers(path[0], path[1]) ? [part] : [];
    }
    const pieces = [...segmentsOf(path)].flatMap((segment) => split(segment, mask));
    const inside = pieces.filter((piece) => coversPiece(mask, piece));
    if (inside.length === pieces.length) return [part];
    return chained(inside)
      .filter((line) => [...segmentsOf(line)].some((edge) => planarDistance(...edge) > 0))
      .map((line) => [line]);
  });
}

/** The rings as lines, less the cuts along the antimeridian and the poles, which bound nothing. */
export function outline(figure: Figure, keepPoles = false): Path[] {
  return figure.parts.flat().flatMap((ring) => {
    if (!touchesSeam(figure, [ring])) return [ring];
    const edges = [...segmentsOf(ring)].flatMap((segment) => {
      const [ax, ay, bx, by] = segment;
      if (!keepPoles && ay === by && Math.abs(ay) === 90) return [];
      if (ax !== bx || Math.abs(ax) !== 180) return [segment];
      return split(segment, figure).filter(
        (piece) => !figure.coversInPlane(-ax, along(piece, 0.5)[1]),
      );
    });
    return chained(edges);
  });
}
