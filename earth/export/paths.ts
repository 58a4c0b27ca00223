// Which MISR paths and blocks cover a place. Each path is path 1, turned about the Earth's axis.
import type { Bounds } from "../grid/index.js";
import {
  BLOCKS,
  BLOCK_SIZE,
  PATHS,
  blockAt,
  blockBox,
  pathGrid,
  pathProjection,
} from "../paths/index.js";
import { normalizeLongitude, type LatLon } from "../projection/index.js";
import { widthOf } from "../readers/regions.js";
import { span } from "../readers/tiling.js";
import { checkObject } from "../support/checks.js";
import { checkBox, checkPlace, overlaps } from "./boxes.js";
import type { PathBlocks } from "./types.js";

/** Between so many points, an edge strays at most some tens of metres from a straight line. */
const POINTS_PER_SIDE = 64;

interface Outline {
  /** Its longitudes run on past the antimeridian. */
  readonly ring: readonly LatLon[];
  readonly bounds: Bounds;
}

let outlines: Outline[] | undefined;

function outlineOf(block: number): Outline {
  const points = pathGrid(pathProjection(1), BLOCK_SIZE.x, blockBox(block)).outline(
    POINTS_PER_SIDE,
  );
  const start = points[0].lon;
  const ring = points.map(({ lat, lon }) => ({
    lat,
    lon: start + normalizeLongitude(lon - start),
  }));
  const [lats, lons] = [ring.map(({ lat }) => lat), ring.map(({ lon }) => lon)];
  const [south, north] = [Math.min(...lats), Math.max(...lats)];
  return { ring, bounds: { south, north, west: Math.min(...lons), east: Math.max(...lons) } };
}

/** Whether any of a straight line is in a box that does not wrap. */
function meets(from: LatLon, to: LatLon, { south, north, west, east }: Bounds): boolean {
  let [enters, leaves] = [0, 1];
  for (const [start, end, low, high] of [
    [from.lat, to.lat, south, north],
    [from.lon, to.lon, west, east],
  ]) {
    if (Math.max(start, end) < low || Math.min(start, end) > high) return false;
    if (start === end) continue;
    const [a, b] = [(low - start) / (end - start), (high - start) / (end - start)];
    [enters, leaves] = [Math.max(enters, Math.min(a, b)), Math.min(leaves, Math.max(a, b))];
  }
  return enters <= leaves;
}

function edgeMeets({ ring, bounds }: Outline, box: Bounds): boolean {
  if (!overlaps(bounds, box)) return false;
  const start = bounds.west + normalizeLongitude(box.west - bounds.west);
  return [start - 360, start].some((west) => {
    const unwrapped = { ...box, west, east: west + widthOf(box) };
    return ring.some((point, at) => at > 0 && meets(ring[at - 1], point, unwrapped));
  });
}

/** How far east of a place on this path the matching place on path 1 is. */
const turnOf = (path: number): number => (360 / PATHS) * (path - 1);

const blockHolding = (path: number, { lat, lon }: LatLon): number | undefined =>
  blockAt(pathProjection(1).forward({ lat, lon: lon + turnOf(path) }));

/** A block and a box share ground if the block's edge enters the box, or else if it holds the box. */
function blocksMeeting(path: number, box: Bounds): number[] {
  outlines ??= span(1, BLOCKS).map(outlineOf);
  const west = box.west + turnOf(path);
  const turned = { ...box, west, east: west + widthOf(box) };
  const holder = blockHolding(path, { lat: box.south, lon: box.west });
  return span(1, BLOCKS).filter(
    (block) => block === holder || edgeMeets(outlines![block - 1], turned),
  );
}

/**
 * The MISR paths whose blocks cover a place or any of a box, in order. Near a pole a path can pass
 * through a box twice, and then it is listed twice. Blocks are wider than the swath that has data.
 */
export function findPaths(where: LatLon | Bounds): PathBlocks[] {
  checkObject(where, "where");
  const checked = "south" in where ? checkBox(where) : checkPlace(where, "where");
  return span(1, PATHS).flatMap((path) => {
    const blocks =
      "south" in checked
        ? blocksMeeting(path, checked)
        : [blockHolding(path, checked) ?? []].flat();
    const lasts = blocks.filter((block, at) => blocks[at + 1] !== block + 1);
    return blocks
      .filter((block, at) => blocks[at - 1] !== block - 1)
      .map((first, run): PathBlocks => ({ path, blocks: [first, lasts[run]] }));
  });
}
