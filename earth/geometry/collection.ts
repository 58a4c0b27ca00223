import { inspect } from "node:util";
import Flatbush from "flatbush";
import type { Bounds } from "../grid/index.js";
import type { Projection } from "../projection/index.js";
import { assembleLines, type AssembleOptions } from "./assemble.js";

import { touchingDistance } from "./figure.js";
import { boundsOf, Geometry, isPosition, locate, resolve, unionOf } from "./geometry.js";
import type { GeometryArea, GeometryTarget } from "./geometry.js";
import type { Position } from "./inputs.js";
import {
  checkLabel,
  flatOrNone,
  optionsOf,
  sameLabel,
  sameProjection,
  type GeometryOptions,
} from "./label.js";
import { resolutionOf, type ResolutionStatistics } from "./measure.js";
import { extentOf, type Extent } from "./path.js";
import type { ReprojectOptions } from "./reproject.js";

/** What a collection holds. */
export type GeometryMember = Geometry | GeometryCollection;

/**
 * Geometries and other collections, in the order they were added and in one coordinate system.
 * Only `add`, `remove` and `clear` change it; every other method returns a new collection.
 */
export class GeometryCollection implements Iterable<GeometryMember> {
  readonly name?: string;
  readonly value?: number;
  readonly id?: string | number;
  readonly properties: Readonly<Record<string, unknown>>;
  readonly projection?: Projection;
  #members: GeometryMember[] = [];
  #index?: Flatbush;

  constructor(members: Iterable<GeometryMember> = [], options: GeometryOptions = {}) {
    checkLabel(options);
    this.name = options.name;
    this.value = options.value;
    this.id = options.id;
    this.properties = Object.freeze({ ...options.properties });
    this.projection = options.projection;
    for (const member of members) this.add(member);
    Object.freeze(this);
  }

  /** The number of direct members. */
  get size(): number {
    return this.#members.length;
  }

  /** True when it holds no points at any depth. */
  get isEmpty(): boolean {
    return this.#members.every((member) => member.isEmpty);
  }

  /** The points of all members, at any depth. */
  get pointCount(): number {
    return this.#members.reduce((sum, member) => sum + member.pointCount, 0);
  }

  [Symbol.iterator](): Iterator<GeometryMember> {
    return this.#members.slice().values();
  }

  /** Every geometry, at any depth. */
  geometries(): Geometry[] {
    return this.#members.flatMap((m) => (m instanceof Geometry ? [m] : m.geometries()));
  }

  /** Adds a member, reprojected if need be, and returns it as it is held. */
  add(member: GeometryMember): GeometryMember {
    if (!(member instanceof Geometry || member instanceof GeometryCollection)) {
      throw new TypeError("a member must be a Geometry or a GeometryCollection");
    }
    if (member instanceof GeometryCollection && member.#holds(this)) {
      throw new RangeError("a collection cannot hold itself");
    }
    const same = sameProjection(member.projection, this.projection);
    const held = same ? member : member.reproject(this.projection);
    this.#members.push(held);
    this.#index = undefined;
    return held;
  }

  /** Removes the first occurrence of this very member, at any depth. False when there is none. */
  remove(member: GeometryMember): boolean {
    const at = this.#members.indexOf(member);
    if (at < 0)
      return this.#members.some((m) => m instanceof GeometryCollection && m.remove(member));
    this.#members.splice(at, 1);
    this.#index = undefined;
    return true;
  }

  /** Removes every member. */
  clear(): void {
    this.#members = [];
    this.#index = undefined;
  }

  /** A copy that later changes do not reach. */
  clone(): GeometryCollection {
    return this.#map((member) => (member instanceof Geometry ? member : member.clone()));
  }

  /** The rectangle around it in its own coordinates, or undefined when it is empty. */
  extent(): Extent | undefined {
    return this.isEmpty ? undefined : extentOf(this.geometries().flatMap((g) => g.parts.flat()));
  }

  /** The narrowest box around it, or undefined. Across the antimeridian, west exceeds east. */
  bounds(): Bounds | undefined {
    return boundsOf(this.geometries());
  }

  /** The geometries that each contain all of a point, box or shape. */
  containing(target: GeometryTarget): Geometry[] {
    return this.#find(target, "contains").map(({ geometry }) => geometry);
  }

  /** The geometries that have a point in common with a point, box or shape. */
  intersecting(target: GeometryTarget): Geometry[] {
    return this.#find(target, "intersects").map(({ geometry }) => geometry);
  }

  /** Whether the target is inside one geometry, or inside its polygons taken together. */
  contains(target: GeometryTarget): boolean {
    if (this.containing(target).length > 0) return true;
    const near = this.intersecting(target).filter(({ kind }) => kind === "polygon");
    return near.length > 1 && unionOf(near, this.projection).contains(target);
  }

  /** Whether any geometry has a point in common with the target. */
  intersects(target: GeometryTarget): boolean {
    return this.intersecting(target).length > 0;
  }

  /** The smallest polygon that holds the point. */
  smallestAt(point: Position): Geometry | undefined {
    return this.#smallest(point)?.geometry;
  }

  /** Names what {@link smallestAt} finds. If that is unnamed, the collections that hold it are asked. */
  nameAt(point: Position): string | undefined {
    return this.#smallest(point)?.name;
  }

  /** What lies inside a box or a polygon. Members with nothing left are dropped. */
  clip(area: GeometryArea): GeometryCollection {
    const mask = resolve(area, this.projection);
    const members = this.#members.map((member) => member.clip(mask));
    return new GeometryCollection(
      members.filter((m) => !m.isEmpty),
      optionsOf(this),
    );
  }

  /** Joins the lines of each collection end to end, and makes polygons of those that close. */
  assemble(options: AssembleOptions = {}): GeometryCollection {
    const count = (c: GeometryCollection): number =>
      c.#members.reduce((sum, m) => sum + (m instanceof Geometry ? 0 : count(m)), 1);
    const total = count(this);
    let done = 0;
    const visit = (collection: GeometryCollection): GeometryCollection => {
      const members = collection.#members;
      const isLine = (m: GeometryMember): m is Geometry =>
        m instanceof Geometry && m.kind === "line";
      const others = members.filter((m): boolean => !isLine(m));
      const kept = others.map((m) => (m instanceof Geometry ? m : visit(m)));
      const made = assembleLines(members.filter(isLine), collection, options);
      options.onProgress?.(++done / total);
      return new GeometryCollection([...kept, ...made], optionsOf(collection));
    };
    return visit(this);
  }

  /** Statistics of the spacing of its points, or undefined when it has no edges. */
  resolution(): ResolutionStatistics | undefined {
    const lines = this.geometries().flatMap((geometry) => geometry.outline().parts.flat());
    return resolutionOf(lines, !this.projection);
  }

  /** As `Geometry.thin`, for every member. */
  thin(meters: number): GeometryCollection {
    return this.#map((member) => member.thin(meters));
  }

  /** As `Geometry.densify`, for every member. */
  densify(meters: number): GeometryCollection {
    return this.#map((member) => member.densify(meters));
  }

  /** The same shapes in a projection or, given `undefined`, in longitude and latitude. */
  reproject(projection: Projection | undefined, options?: ReprojectOptions): GeometryCollection {
    const members = this.#members.map((member) => member.reproject(projection, options));
    return new GeometryCollection(members, {
      ...optionsOf(this),
      projection: flatOrNone(projection),
    });
  }

  /** Same label, and equal members in the same order. `tolerance` is in its own units. */
  equals(other: unknown, options?: { tolerance?: number }): boolean {
    return (
      other instanceof GeometryCollection &&
      sameLabel(this, other) &&
      this.size === other.size &&
      this.#members.every((member, i) => member.equals(other.#members[i], options))
    );
  }

  /** @internal Declaring it would make users install `@types/node`. */
  [inspect.custom](): object {
    return { ...this, members: this.#members.slice() };
  }

  #map(change: (member: GeometryMember) => GeometryMember): GeometryCollection {
    return new GeometryCollection(this.#members.map(change), optionsOf(this));
  }

  #holds(collection: GeometryCollection): boolean {
    return (
      this === collection ||
      this.#members.some((m) => m instanceof GeometryCollection && m.#holds(collection))
    );
  }

  #smallest(point: Position): Found | undefined {
    const polygons = this.#find(point, "contains").filter((f) => f.geometry.kind === "polygon");
    const areas = polygons.map(({ geometry }) => (polygons.length > 1 ? geometry.area() : 0));
    return polygons[areas.lastIndexOf(Math.min(...areas))];
  }

  #find(target: GeometryTarget, test: "contains" | "intersects"): Found[] {
    const { projection } = this;
    const resolved = isPosition(target) ? target : resolve(target, projection);
    const extent =
      resolved instanceof Geometry
        ? resolved.extent()
        : extentOf([Float64Array.from(locate(resolved, projection))]);
    if (!extent || Number.isNaN(extent.minX)) return [];
    return this.#near(searchBox(extent, !projection)).filter((f) => f.geometry[test](resolved));
  }

  #near(box: Extent): Found[] {
    if (this.size === 0) return [];
    this.#index ??= indexMembers(this.#members);
    const hits = this.#index.search(box.minX, box.minY, box.maxX, box.maxY).sort((a, b) => a - b);
    return hits
      .map((i) => this.#members[i])
      .flatMap((m) => (m instanceof Geometry ? [{ geometry: m, name: m.name }] : m.#near(box)))
      .map(({ geometry, name }) => ({ geometry, name: name ?? this.name }));
  }
}

interface Found {
  readonly geometry: Geometry;
  readonly name?: string;
}

/** At the antimeridian or a pole, a neighbour may be at any longitude. */
function searchBox(extent: Extent, geographic: boolean): Extent {
  const margin = touchingDistance(geographic);
  const [minX, minY] = [extent.minX - margin, extent.minY - margin];
  const [maxX, maxY] = [extent.maxX + margin, extent.maxY + margin];
  const onSeam = geographic && (minX <= -180 || maxX >= 180 || minY <= -90 || maxY >= 90);
  return onSeam ? { minX: -180, maxX: 180, minY, maxY } : { minX, minY, maxX, maxY };
}

const EVERYWHERE: Extent = { minX: -1e12, minY: -1e12, maxX: 1e12, maxY: 1e12 };

/** An inner collection can change without our knowing, so every search visits it. */
function indexMembers(members: readonly GeometryMember[]): Flatbush {
  const index = new Flatbush(members.length);
  for (const member of members) {
    const box = (member instanceof Geometry && member.extent()) || EVERYWHERE;
    index.add(box.minX, box.minY, box.maxX, box.maxY);
  }
  index.finish();
  return index;
}
