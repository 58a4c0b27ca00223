import { RADIANS } from "../projection/coordinates.js";
import type { Projection } from "../projection/index.js";
import { checkOptions, checkWithin } from "../support/checks.js";
import { cutLine, cutPolygon, goesRoundGlobe, WORLD, wrapped } from "./antimeridian.js";
import { combine } from "./boolean.js";
import { Figure, type GeometryKind } from "./figure.js";
import { METERS_PER_DEGREE } from "./measure.js";
import {
  along,
  densified,
  inRing,
  nearest,
  planarDistance,
  rectangle,
  segmentsOf,
} from "./path.js";
import { clip } from "./relate.js";
import type { Part, Path, Segment } from "./path.js";

/** Options of `reproject`. */
export interface ReprojectOptions {
  /** How far a new edge may stray from the old one, in metres. Default 10. */
  readonly tolerance?: number;
}

type Pair = readonly [number, number];

interface Mapping {
  /** The longest edge whose middle can be trusted to show its bend, in the source's units. */
  readonly step: number;
  convert(point: Pair): Pair;
  /** Measures converted points near the chord from `a` to `b`, in metres from `a`. */
  ruler(a: Pair, b: Pair): (point: Pair) => Pair;
}

/** Enough halvings to bring an edge below a micrometre: what is still long then is a jump. */
const MAX_DEPTH = 40;

export function reprojected(
  figure: Figure,
  from: Projection | undefined,
  to: Projection | undefined,
  options: ReprojectOptions,
): readonly Part[] {
  checkOptions(options, ["tolerance"]);
  const tolerance = checkWithin(options.tolerance ?? 10, "tolerance", 0.01) / (from && to ? 2 : 1);
  const { kind, parts } = figure;
  const onGlobe = from ? parts.flatMap((part) => toGlobe(kind, part, from, tolerance)) : parts;
  if (!to) return onGlobe;
  const torn = kind === "polygon" ? tear(onGlobe, to) : onGlobe;
  return torn.flatMap((part) => convertPart(kind, part, forward(to), tolerance));
}

/** A millimetre, in degrees: enough to keep a point on its own side of a tear in the map. */
const HAIR = 1e-8;

/** Parts the polygons along the meridians where the map is torn. */
function tear(parts: readonly Part[], { cuts }: Projection): readonly Part[] {
  const strips = cuts
    .filter(({ lon }) => Math.abs(lon) < 180)
    .map(({ lon, south, north }) => [
      rectangle({ minX: lon - HAIR, maxX: lon + HAIR, minY: south, maxY: north }),
    ]);
  if (strips.length === 0) return parts;
  const map = new Figure("polygon", combine("difference", [WORLD], strips), true);
  return clip(new Figure("polygon", parts, true), map);
}

function forward(projection: Projection): Mapping {
  const limit = projection.cuts.some(({ lon }) => Math.abs(lon) === 180) ? 180 - HAIR : 180;
  return {
    step: 2,
    convert([lon, lat]) {
      const { x, y } = projection.forward({ lat, lon: Math.max(-limit, Math.min(limit, lon)) });
      if (Number.isFinite(x + y)) return [x, y];
      throw new RangeError(
        `latitude ${lat}, longitude ${lon} is off the map; clip the geometry first`,
      );
    },
    ruler: (a) => (point) => [point[0] - a[0], point[1] - a[1]],
  };
}

function inverse(projection: Projection): Mapping {
  return {
    step: 200e3,
    convert([x, y]) {
      const { lat, lon } = projection.inverse({ x, y });
      if (Number.isFinite(lat + lon)) return [lon, lat];
      throw new RangeError(`x ${x}, y ${y} is off the map; clip the geometry first`);
    },
    ruler(a, b) {
      // One scale for the whole chord, or its straight middle would seem to bend.
      const widest = Math.cos(Math.min(Math.abs(a[1]), Math.abs(b[1])) * RADIANS);
      return ([lon, lat]) => [
        wrapped(lon - a[0]) * widest * METERS_PER_DEGREE,
        (lat - a[1]) * METERS_PER_DEGREE,
      ];
    },
  };
}

function toGlobe(kind: GeometryKind, part: Part, from: Projection, tolerance: number): Part[] {
  const parts = convertPart(kind, part, inverse(from), tolerance);
  if (kind === "point") return parts;
  if (kind === "line") return parts.flatMap(([line]) => cutLine(line, true).map((cut) => [cut]));
  const [outer, ...holes] = parts[0].map((ring, i) => fillRing(ring, part[i], from));
  return holes.length > 0 ? combine("difference", outer, ...holes) : outer;
}

/** A ring on the globe has two sides; the poles that the flat ring holds tell which is meant. */
function fillRing(ring: Path, flat: Path, projection: Projection): Part[] {
  const [north, south] = [90, -90].map((lat) => {
    const { x, y } = projection.forward({ lat, lon: 0 });
    const onEdge = [...segmentsOf(flat)].some((edge) => nearest(edge, x, y).distance < 1);
    return !onEdge && inRing(flat, x, y);
  });
  const parts = cutPolygon([ring], true, north === south ? undefined : north ? "north" : "south");
  return north && south && !goesRoundGlobe(ring) ? combine("difference", [WORLD], parts) : parts;
}

function convertPart(kind: GeometryKind, part: Part, mapping: Mapping, tolerance: number): Part[] {
  if (kind === "point") return [[Float64Array.from(mapping.convert([part[0][0], part[0][1]]))]];
  const traced = part.map((path) => trace(path, mapping, tolerance));
  if (kind === "line") return traced[0].filter((line) => line.length > 2).map((line) => [line]);
  if (traced.some((pieces) => pieces.length > 1)) {
    throw new RangeError("the map is not continuous along this polygon; clip it first");
  }
  return [traced.map(([ring]) => ring)];
}

/** Converts a path, adding points where it bends and breaking it where it jumps. */
function trace(path: Path, mapping: Mapping, tolerance: number): Path[] {
  const lines = [[...mapping.convert([path[0], path[1]])]];
  const follow = (edge: Segment, a: Pair, b: Pair, depth: number): void => {
    const measure = mapping.ruler(a, b);
    const chord: Segment = [0, 0, ...measure(b)];
    const middle = along(edge, 0.5);
    const m = mapping.convert(middle);
    const { t, distance } = nearest(chord, ...measure(m));
    // Across a jump the middle lands on the chord too, but at one end of it.
    const even = Math.abs(t - 0.5) < 0.3 || planarDistance(...chord) <= tolerance;
    if (even && distance <= tolerance / 2) {
      lines[lines.length - 1].push(...b);
    } else if (depth === MAX_DEPTH) {
      lines.push([...b]);
    } else {
      follow([edge[0], edge[1], ...middle], a, m, depth + 1);
      follow([...middle, edge[2], edge[3]], m, b, depth + 1);
    }
  };
  let last: Pair = [lines[0][0], lines[0][1]];
  for (const edge of segmentsOf(densified(path, mapping.step))) {
    const next = mapping.convert([edge[2], edge[3]]);
    follow(edge, last, next, 0);
    last = next;
  }
  return lines.map((line) => Float64Array.from(line));
}
