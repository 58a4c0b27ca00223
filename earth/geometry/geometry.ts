import type { Bounds } from "../grid/index.js";
import type { LatLon, Projection } from "../projection/index.js";
import { checkOptions, checkWithin } from "../support/checks.js";
import { cutLine, cutPolygon, narrowestRange, wrapped, type Pole } from "./antimeridian.js";
import { combine } from "./boolean.js";
import { Figure, type GeometryKind } from "./figure.js";
import { checkExtent, checkLatLon, coordinatesOf, pathOf, rectanglesOf } from "./inputs.js";
import type { Position } from "./inputs.js";
import { checkLabel, flatOrNone, optionsOf, sameLabel, sameProjection } from "./label.js";
import type { GeometryLabel, GeometryOptions } from "./label.js";
import { areaOf, filledIn, resolutionOf, thinned, type ResolutionStatistics } from "./measure.js";
import { checkedPart, normalized } from "./normalize.js";
import { extentOf, rectangle, signedArea, type Extent, type Path } from "./path.js";
import { clip, contains, intersects, outline } from "./relate.js";
import { reprojected, type ReprojectOptions } from "./reproject.js";

/** A box or a geometry. A collection of polygons stands for all that they cover. */
export type GeometryArea = Bounds | Extent | Geometry | { geometries(): Geometry[] };

/** What a geometry can be compared with. */
export type GeometryTarget = Position | GeometryArea;

/** Options of `Geometry.polygon`. */
export interface PolygonOptions extends GeometryOptions {
  readonly holes?: readonly (readonly Position[])[];
  /** For a ring round the globe. Default: the pole that makes the smaller polygon. */
  readonly pole?: Pole;
}

/**
 * Immutable points, lines or polygons. Edges are straight in the geometry's own coordinates, as in
 * GeoJSON, and on the globe a geometry is held cut at the antimeridian.
 */
export class Geometry {
  /** Interleaved coordinates, by part and then by ring. Read them; do not write to them. */
  readonly parts: readonly (readonly Float64Array[])[];
  readonly name?: string;
  readonly value?: number;
  readonly id?: string | number;
  readonly properties: Readonly<Record<string, unknown>>;
  readonly projection?: Projection;
  readonly #figure: Figure;

  /** Copies interleaved coordinates, taken literally: 170 to −170 goes by way of Greenwich. */
  constructor(
    readonly kind: GeometryKind,
    parts: readonly (readonly ArrayLike<number>[])[],
    options: GeometryOptions = {},
  ) {
    checkLabel(options);
    this.parts = Object.freeze(normalized(kind, parts, !options.projection));
    this.name = options.name;
    this.value = options.value;
    this.id = options.id;
    this.properties = Object.freeze({ ...options.properties });
    this.projection = options.projection;
    this.#figure = new Figure(kind, this.parts, !options.projection);
    Object.freeze(this);
  }

  /** One point. */
  static point(point: Position, options: GeometryOptions = {}): Geometry {
    return new Geometry("point", [[coordinatesOf(point, !options.projection, "point")]], options);
  }

  /** A line whose edges take the short way round the globe. */
  static line(points: readonly Position[], options: GeometryOptions = {}): Geometry {
    const geographic = !options.projection;
    const [path] = checkedPart("line", [pathOf(points, geographic, "points")], geographic);
    const lines = geographic ? cutLine(path, true) : [path];
    return new Geometry(
      "line",
      lines.map((line) => [line]),
      options,
    );
  }

  /** Lines from interleaved x and y (or longitude and latitude), with NaN between lines. */
  static lines(coordinates: ArrayLike<number>, options: GeometryOptions = {}): Geometry {
    if (coordinates.length % 2) throw new TypeError("coordinates must be an array of x, y pairs");
    const runs: number[][] = [[]];
    for (let i = 0; i < coordinates.length; i += 2) {
      if (Number.isNaN(coordinates[i]) || Number.isNaN(coordinates[i + 1])) runs.push([]);
      else runs[runs.length - 1].push(coordinates[i], coordinates[i + 1]);
    }
    const geographic = !options.projection;
    const lines = runs
      .filter((run) => run.length > 0)
      .map((run) => checkedPart("line", [run], geographic)[0])
      .flatMap((path) => (geographic ? cutLine(path, true) : [path]));
    return new Geometry(
      "line",
      lines.map((line) => [line]),
      options,
    );
  }

  /** A polygon whose edges take the short way round the globe. The ring may run either way. */
  static polygon(ring: readonly Position[], options: PolygonOptions = {}): Geometry {
    const { holes = [], pole, ...rest } = options;
    if (pole !== undefined && pole !== "north" && pole !== "south") {
      throw new RangeError(`pole must be "north" or "south", not ${String(pole)}`);
    }
    const geographic = !rest.projection;
    const rings = [ring, ...holes].map((points, i) =>
      pathOf(points, geographic, i === 0 ? "ring" : `holes[${i - 1}]`),
    );
    const part = checkedPart("polygon", rings, geographic);
    const parts = geographic ? cutPolygon(part, true, pole) : [part];
    if (parts.every(([outer]) => signedArea(outer) === 0)) {
      throw new RangeError(
        "the ring encloses no area; for a band round the globe, use Geometry.box",
      );
    }
    return new Geometry("polygon", parts, rest);
  }

  /** A box from west eastward to east or, with a projection, a rectangle in metres. */
  static box(box: Bounds | Extent, options: GeometryOptions = {}): Geometry {
    if (options.projection && !("minX" in box)) {
      throw new TypeError("in a projection, a box must be { minX, minY, maxX, maxY }");
    }
    const sides = "minX" in box ? [checkExtent(box)] : rectanglesOf(box);
    return new Geometry(
      "polygon",
      sides.map((side) => [rectangle(side)]),
      options,
    );
  }

  /** True when there are no parts, as after a clip that left nothing. */
  get isEmpty(): boolean {
    return this.parts.length === 0;
  }

  /** A ring's first point counts again at its end. */
  get pointCount(): number {
    return this.parts.flat().reduce((sum, path) => sum + path.length / 2, 0);
  }

  /** Square metres, on a sphere or in the projection's plane. Zero for points and lines. */
  area(): number {
    return this.kind === "polygon" ? areaOf(this.parts, !this.projection) : 0;
  }

  /** The rectangle around it in its own coordinates, or undefined when it is empty. */
  extent(): Extent | undefined {
    return this.isEmpty ? undefined : { ...this.#figure.extent };
  }

  /** The narrowest box around it, or undefined. Across the antimeridian, west exceeds east. */
  bounds(): Bounds | undefined {
    return boundsOf([this]);
  }

  /** Whether all of the target is inside it or on its boundary. */
  contains(target: GeometryTarget): boolean {
    if (!isPosition(target))
      return contains(this.#figure, resolve(target, this.projection).#figure);
    return this.#figure.covers(...locate(target, this.projection));
  }

  /** Whether it has a point in common with the target. Touching counts. */
  intersects(target: GeometryTarget): boolean {
    if (isPosition(target)) return this.contains(target);
    return intersects(this.#figure, resolve(target, this.projection).#figure);
  }

  /** What lies inside a box or a polygon. Itself, when all of it does. */
  clip(area: GeometryArea): Geometry {
    const mask = resolve(area, this.projection);
    if (mask.kind !== "polygon") throw new TypeError(`cannot clip to a ${mask.kind}`);
    const parts = clip(this.#figure, mask.#figure);
    const whole = parts.length === this.parts.length && parts.every((p, i) => p === this.parts[i]);
    return whole ? this : new Geometry(this.kind, parts, optionsOf(this));
  }

  /** A polygon's boundary as lines, without the cuts at the antimeridian and the poles. */
  outline(): Geometry {
    if (this.kind !== "polygon") return this;
    return new Geometry(
      "line",
      outline(this.#figure).map((line) => [line]),
      optionsOf(this),
    );
  }

  /** Statistics of the spacing of its points, or undefined when it has no edges. */
  resolution(): ResolutionStatistics | undefined {
    return resolutionOf(this.outline().parts.flat(), !this.projection);
  }

  /** Drops each point that is within `meters` of the last one kept, and rings that collapse. */
  thin(meters: number): Geometry {
    checkWithin(meters, "meters", 0);
    const survives = (path: Path): boolean => this.kind !== "polygon" || path.length >= 8;
    const parts = this.parts
      .map((part) => part.map((path) => thinned(path, meters, !this.projection)))
      .filter(([outer]) => survives(outer))
      .map((part) => part.filter(survives));
    return new Geometry(this.kind, parts, optionsOf(this));
  }

  /** Adds points along its edges until none is longer than `meters`. */
  densify(meters: number): Geometry {
    checkWithin(meters, "meters", 1e-3);
    const parts = this.parts.map((part) => part.map((p) => filledIn(p, meters, !this.projection)));
    return new Geometry(this.kind, parts, optionsOf(this));
  }

  /** The same shape in a projection or, given `undefined`, in longitude and latitude. */
  reproject(to: Projection | undefined, options: ReprojectOptions = {}): Geometry {
    const projection = flatOrNone(to);
    if (sameProjection(this.projection, projection)) return this;
    const parts = reprojected(this.#figure, this.projection, projection, options);
    return new Geometry(this.kind, parts, { ...optionsOf(this), projection });
  }

  /** A copy with another name, value, id or properties. */
  with(label: GeometryLabel): Geometry {
    const options = { ...optionsOf(this), ...label, projection: this.projection };
    return new Geometry(this.kind, this.parts, options);
  }

  /** Same label, coordinate system and points in order. `tolerance` is in its own units. */
  equals(other: unknown, options: { tolerance?: number } = {}): boolean {
    checkOptions(options, ["tolerance"]);
    const { tolerance = 0 } = options;
    checkWithin(tolerance, "tolerance", 0);
    const same = <T>(a: readonly T[], b: readonly T[], test: (a: T, b: T) => boolean): boolean =>
      a.length === b.length && a.every((item, i) => test(item, b[i]));
    const close = (a: Path, b: Path): boolean =>
      a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= tolerance);
    return (
      other instanceof Geometry &&
      other.kind === this.kind &&
      sameLabel(this, other) &&
      same(this.parts, other.parts, (a, b) => same(a, b, close))
    );
  }
}

export function isPosition(target: GeometryTarget): target is Position {
  if (typeof target !== "object" || target === null || Array.isArray(target)) {
    throw new TypeError(`expected a point, a box or a Geometry, not ${JSON.stringify(target)}`);
  }
  return "lat" in target || "x" in target;
}

/** A point in the given coordinates. NaN, and so in nothing, when it is off the map. */
export function locate(point: Position, projection?: Projection): [number, number] {
  if (projection && "lat" in point) {
    const { x, y } = projection.forward(checkLatLon(point as LatLon));
    return [x, y];
  }
  const [x, y] = coordinatesOf(point, !projection, "point");
  return [projection ? x : wrapped(x), y];
}

/** A box or a geometry, as a geometry in the given coordinates. */
export function resolve(target: GeometryArea, projection?: Projection): Geometry {
  if (target instanceof Geometry) return target.reproject(projection);
  if (!isPosition(target) && "minX" in target) return Geometry.box(target, { projection });
  if ("geometries" in target) {
    const members = target.geometries().map((member) => member.reproject(projection));
    return unionOf(members, projection);
  }
  if ("west" in target) return Geometry.box(target).reproject(projection);
  throw new TypeError(
    "expected { west, east, south, north }, { minX, minY, maxX, maxY } or a Geometry",
  );
}

export function unionOf(polygons: readonly Geometry[], projection?: Projection): Geometry {
  if (polygons.some(({ kind, isEmpty }) => kind !== "polygon" && !isEmpty)) {
    throw new TypeError("a collection used as an area must hold only polygons");
  }
  const parts = combine(
    "union",
    polygons.flatMap((polygon) => polygon.parts),
  );
  return new Geometry("polygon", parts, { projection });
}

export function boundsOf(geometries: readonly Geometry[]): Bounds | undefined {
  const parts = geometries.flatMap((geometry) => geometry.reproject(undefined).parts);
  if (parts.length === 0) return undefined;
  const { minY: south, maxY: north } = extentOf(parts.flat());
  const { west, east } = narrowestRange(parts.map(extentOf).map((e) => [e.minX, e.maxX]));
  return { west, east, south, north };
}
