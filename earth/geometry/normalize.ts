import { cutLine, cutPolygon, wrapped } from "./antimeridian.js";
import type { GeometryKind } from "./figure.js";
import { MAX_LONGITUDE } from "./inputs.js";
import { closed, reversed, signedArea, type Part, type Path } from "./path.js";

/** Parts as callers give them: arrays of interleaved coordinates. */
export type PartsInput = readonly (readonly ArrayLike<number>[])[];

const LEAST_POINTS = { point: 1, line: 2, polygon: 4 };

/** Checks and copies one part, closing its rings. */
export function checkedPart(
  kind: GeometryKind,
  part: PartsInput[number],
  geographic: boolean,
): Part {
  if (!Array.isArray(part) || (kind === "polygon" ? part.length === 0 : part.length !== 1)) {
    const shape = kind === "polygon" ? "an outer ring and its holes" : "one array of coordinates";
    throw new TypeError(`each part of a ${kind} must be an array that holds ${shape}`);
  }
  return part.map((given: ArrayLike<number>) => {
    checkCoordinates(given, geographic);
    const copy = Float64Array.from(given);
    const path = kind === "polygon" && copy.length > 0 ? closed(copy) : copy;
    if (path.length < 2 * LEAST_POINTS[kind] || (kind === "point" && path.length > 2)) {
      const need = { point: "one position", line: "two points", polygon: "three corners" }[kind];
      throw new RangeError(`a ${kind} needs ${need}, not ${copy.length / 2} positions`);
    }
    return path;
  });
}

function checkCoordinates(path: ArrayLike<number>, geographic: boolean): void {
  if (path?.length % 2 !== 0) throw new TypeError("coordinates must be an array of x, y pairs");
  for (let i = 0; i < path.length; i += 2) {
    const [x, y] = [path[i], path[i + 1]];
    if (!Number.isFinite(x) || !Number.isFinite(y)) {
      throw new RangeError(`position ${i / 2} is not two finite numbers: ${x}, ${y}`);
    }
    if (geographic && (Math.abs(y) > 90 || Math.abs(x) > MAX_LONGITUDE)) {
      throw new RangeError(
        `position ${i / 2} (${x}, ${y}) is off the globe: expected longitude, then latitude, in degrees`,
      );
    }
  }
}

/** Cuts at the antimeridian, and winds outer rings counterclockwise and holes clockwise. */
export function normalized(kind: GeometryKind, parts: PartsInput, geographic: boolean): Part[] {
  if (!Object.hasOwn(LEAST_POINTS, kind)) {
    throw new TypeError(`kind must be "point", "line" or "polygon", not ${String(kind)}`);
  }
  const checked = parts.map((part) => checkedPart(kind, part, geographic));
  const cut = geographic ? checked.flatMap((part) => cutPart(kind, part)) : checked;
  return cut.map((part) => Object.freeze(kind === "polygon" ? part.map(wound) : part));
}

function cutPart(kind: GeometryKind, part: Part): Part[] {
  if (kind === "polygon") return cutPolygon(part, false);
  if (kind === "line") return cutLine(part[0], false).map((line) => [line]);
  return [[Float64Array.of(wrapped(part[0][0]), part[0][1])]];
}

function wound(ring: Path, index: number): Path {
  return signedArea(ring) * (index === 0 ? 1 : -1) < 0 ? reversed(ring) : ring;
}
