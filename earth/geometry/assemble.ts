import { isDeepStrictEqual } from "node:util";
import { checkOptions, checkWithin } from "../support/checks.js";
import { cutLine, WORLD, wrapped } from "./antimeridian.js";
import { combine } from "./boolean.js";
import { Border, type MapBorder } from "./border.js";
import { Figure, touchingDistance } from "./figure.js";
import { Geometry, locate } from "./geometry.js";
import type { Position } from "./inputs.js";
import { joinLines, type Chain } from "./join.js";
import type { GeometryOptions } from "./label.js";
import { along, closed, densified, planarDistance, segmentsOf } from "./path.js";
import type { Part, Segment } from "./path.js";

/** Options of `GeometryCollection.assemble`. */
export interface AssembleOptions {
  /** Lines that start and end on this border are closed along it. */
  readonly border?: MapBorder;
  /** A point within the polygons. Without one, they lie to the left of the lines. */
  readonly inside?: Position;
  /** The widest gap to bridge, in the collection's own units. Default: a tenth of a millimetre. */
  readonly tolerance?: number;
  /** Use the border only for collections that have one of these values. Default: for all. */
  readonly values?: readonly number[];
  /** Called after each collection with the fraction done. */
  readonly onProgress?: (fraction: number) => void;
}

/** Lines with different values, such as two contours, never join. */
export function assembleLines(
  lines: readonly Geometry[],
  owner: GeometryOptions,
  options: AssembleOptions,
): Geometry[] {
  checkOptions(options, ["border", "inside", "tolerance", "values", "onProgress"]);
  return [...new Set(lines.map((line) => line.value))].flatMap((value) => {
    const wanted = options.values?.includes(value ?? owner.value ?? NaN) ?? true;
    const group = lines.filter((line) => line.value === value);
    return assembleGroup(group, wanted ? options : { tolerance: options.tolerance });
  });
}

function assembleGroup(lines: readonly Geometry[], options: AssembleOptions): Geometry[] {
  const { projection } = lines[0];
  const geographic = !projection;
  const touching = touchingDistance(geographic);
  const tolerance = Math.max(touching, checkWithin(options.tolerance ?? 0, "tolerance", 0));
  const border = new Border(options.border ?? NO_BORDER, geographic, tolerance);
  const owners = lines.flatMap((line) => line.parts.map(() => line));
  // From here on edges take the short way round, so none may be long.
  const paths = lines.flatMap((l) => l.parts.map(([p]) => (geographic ? densified(p, 179) : p)));
  const chains = joinLines(paths, tolerance, geographic);
  const label = (from: readonly Chain[]): GeometryOptions => ({
    ...commonLabel(from.flatMap((chain) => chain.lines.map((i) => owners[i]))),
    projection,
  });

  const loops = chains.filter((chain) => chain.closed && closed(chain.path).length >= 8);
  const crossing = chains.filter((c) => !c.closed && options.border && border.reaches(c.path));
  const bounding = new Set([...loops, ...crossing]);
  const open = chains
    .filter((chain) => !bounding.has(chain))
    .map((chain) => {
      const pieces = geographic ? cutLine(chain.path, true) : [chain.path];
      return new Geometry(
        "line",
        pieces.map((piece) => [piece]),
        label([chain]),
      );
    });
  if (bounding.size === 0) return open;

  const { rings, map } = border.close(crossing.map((chain) => chain.path));
  const fills = [...rings, ...loops.map((loop) => closed(loop.path))].map((r) => border.fill(r));
  let parts: Part[] = combine("xor", ...fills);
  const side = new Figure("polygon", parts, geographic);
  const right = options.inside
    ? holdsPoint(side, map, options, projection)
    : liesToTheLeft(side, new Figure("polygon", map, geographic), crossing);
  if (options.border) {
    parts = right ? combine("intersection", parts, map) : combine("difference", map, parts);
  } else if (!right) {
    if (!geographic) throw new RangeError("inside is outside every ring, so a border is needed");
    parts = combine("difference", [WORLD], parts);
  }
  return [new Geometry("polygon", parts, label([...bounding])), ...open];
}

const NO_BORDER = { minX: -180, minY: -90, maxX: 180, maxY: 90 };

function holdsPoint(
  side: Figure,
  map: readonly Part[],
  { inside, border }: AssembleOptions,
  projection: GeometryOptions["projection"],
): boolean {
  const point = locate(inside!, projection);
  if (border && !new Figure("polygon", map, side.geographic).covers(...point)) {
    throw new RangeError("inside must be a point within the border");
  }
  return side.covers(...point);
}

/** Looks just to each side of the lines. Rings alone enclose what is within them. */
function liesToTheLeft(side: Figure, map: Figure, chains: readonly Chain[]): boolean {
  const votes = new Set<boolean>();
  for (const { path } of chains) {
    const pieces = side.geographic ? cutLine(path, true) : [path];
    const edge = pieces
      .flatMap((piece) => [...segmentsOf(piece)])
      .reduce((a, b) => (planarDistance(...b) > planarDistance(...a) ? b : a));
    votes.add(coveredOnLeft(side, map, edge));
  }
  if (votes.size > 1 || chains.some((chain) => chain.mixed)) {
    throw new RangeError("the lines disagree on which side is inside; give a point as inside");
  }
  return !votes.has(false);
}

/** An end may have moved onto the border, so look ever wider until the two sides differ. */
function coveredOnLeft(side: Figure, map: Figure, edge: Segment): boolean {
  const [x, y] = along(edge, 0.5);
  const length = planarDistance(...edge);
  const [nx, ny] = [(edge[1] - edge[3]) / length, (edge[2] - edge[0]) / length];
  for (let step = 4 * side.epsilon; step < length; step *= 2) {
    const [left, right] = [step, -step].map((d) => {
      const point = [side.geographic ? wrapped(x + nx * d) : x + nx * d, y + ny * d] as const;
      return map.covers(...point) ? side.covers(...point) : undefined;
    });
    // An edge that runs along the border has only one side on the map.
    if (left !== right) return left ?? !right;
  }
  throw new RangeError("a line has no clear sides; give a point as inside");
}

/** What all of the lines agree on. */
function commonLabel([first, ...rest]: readonly Geometry[]): GeometryOptions {
  const shared = (get: (line: Geometry) => unknown): boolean =>
    rest.every((line) => isDeepStrictEqual(get(line), get(first)));
  const entries = Object.entries(first.properties);
  return {
    name: shared((line) => line.name) ? first.name : undefined,
    id: shared((line) => line.id) ? first.id : undefined,
    value: first.value,
    properties: Object.fromEntries(entries.filter(([key]) => shared((l) => l.properties[key]))),
  };
}
