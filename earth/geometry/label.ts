import { isDeepStrictEqual } from "node:util";
import { Projection } from "../projection/index.js";
import { checkOptions } from "../support/checks.js";

/** What a geometry or a collection says about itself. */
export interface GeometryLabel {
  readonly name?: string;
  /** A number that it stands for, such as a depth or a block. */
  readonly value?: number;
  /** Anything that JSON can hold. */
  readonly properties?: Readonly<Record<string, unknown>>;
  /** A GeoJSON feature's id. */
  readonly id?: string | number;
}

/** A label, and the coordinate system. */
export interface GeometryOptions extends GeometryLabel {
  /** With one, coordinates are its metres. Without, they are longitude and latitude. */
  readonly projection?: Projection;
}

export function checkLabel(options: GeometryOptions): void {
  checkOptions(options, ["name", "value", "properties", "id", "projection"]);
  const { name, value, projection } = options;
  if (projection !== flatOrNone(projection)) {
    throw new TypeError("for longitude and latitude, leave the projection out");
  }
  if (name !== undefined && typeof name !== "string") throw new TypeError("name must be a string");
  if (value !== undefined && !Number.isFinite(value)) {
    throw new TypeError(`value must be a finite number, not ${String(value)}`);
  }
}

/** GCTP's geographic system is the same as having no projection. */
export function flatOrNone(projection?: Projection): Projection | undefined {
  if (projection !== undefined && !(projection instanceof Projection)) {
    throw new TypeError("projection must come from createProjection");
  }
  return projection?.units === "degrees" ? undefined : projection;
}

export function optionsOf(source: GeometryOptions): GeometryOptions {
  const { name, value, properties, id, projection } = source;
  return { name, value, properties, id, projection };
}

export function sameProjection(a?: Projection, b?: Projection): boolean {
  return a === b || (a !== undefined && b !== undefined && a.equals(b));
}

export function sameLabel(a: GeometryOptions, b: GeometryOptions): boolean {
  return (
    a.name === b.name &&
    a.value === b.value &&
    a.id === b.id &&
    isDeepStrictEqual(a.properties, b.properties) &&
    sameProjection(a.projection, b.projection)
  );
}

/** For `sort`: by value, then by name, with the unlabelled last. */
export function compareGeometries(a: GeometryLabel, b: GeometryLabel): number {
  return compare(a.value, b.value) || compare(a.name, b.name);
}

function compare<T extends string | number>(a: T | undefined, b: T | undefined): number {
  if (a === b) return 0;
  if (a === undefined || b === undefined) return a === undefined ? 1 : -1;
  return a < b ? -1 : 1;
}
