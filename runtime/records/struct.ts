import { checkOptions } from "../calls/array-arguments.js";
import { outOfRange, wrongType } from "../errors.js";
import type { FieldsLayout, Members } from "./struct-layout.js";

/** How closely two values must agree. */
export interface EqualsOptions {
  /** The greatest absolute difference between floating-point numbers. Integers must be equal. */
  readonly tolerance?: number;
}

export function toleranceOf(options: EqualsOptions | undefined): number {
  if (options === undefined) return 0;
  if (typeof options !== "object" || options === null)
    throw wrongType("options", "an object such as { tolerance }", options);
  checkOptions(options, ["tolerance"]);
  const { tolerance = 0 } = options;
  if (typeof tolerance === "number" && tolerance >= 0) return tolerance;
  throw outOfRange("tolerance", "a number of 0 or more", tolerance);
}

declare const types: unique symbol;

/**
 * A C record as an immutable value. `Init` is the plain object that it can be made from,
 * `Tuple` its fields in order, and `Field` the type of any one.
 * A record with a field named like a method of {@link Struct} is only
 * this, and is used through the free functions.
 */
export abstract class BareStruct<Init = unknown, Tuple = unknown, Field = unknown> {
  declare readonly [types]?: { init: Init; tuple: Tuple };

  /** The fields, in C's order. */
  *[Symbol.iterator](): IterableIterator<Field> {
    for (const { name } of layoutOf(this).fields) yield (this as unknown as Members)[name] as Field;
  }
}

/** A C record as an immutable value that compares by its contents. */
export abstract class Struct<Init = unknown, Tuple = unknown, Field = unknown> extends BareStruct<
  Init,
  Tuple,
  Field
> {
  /** Whether another struct, a plain object or an array holds the same. NaN equals NaN, and 0 equals −0. */
  equals(other: Init | ArrayLike<unknown>, options?: EqualsOptions): boolean {
    return equals(this, other, options);
  }

  /** The fields in C's order, nested as the struct is. */
  toArray(): Tuple {
    return toArray<Tuple>(this);
  }

  /** A copy with some fields changed. */
  with(changes: Partial<Init>): this {
    return layoutOf(this).with(this, changes) as this;
  }

  /** The fields, with bigints as decimal text, since JSON has none. */
  toJSON(): Record<string, unknown> {
    return Object.fromEntries(Object.entries(this).map(([name, value]) => [name, jsonOf(value)]));
  }
}

/** A struct that holds buffers. */
export abstract class BufferStruct<Init = unknown, Tuple = unknown, Field = unknown> extends Struct<
  Init,
  Tuple,
  Field
> {
  /** Disposes of every buffer in it. */
  dispose(): void {
    for (const value of [...this].flat(Infinity))
      (value as Partial<Disposable> | null)?.[Symbol.dispose]?.();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

export function jsonOf(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  return Array.isArray(value) ? value.map(jsonOf) : value;
}

function layoutOf(value: BareStruct): FieldsLayout<object> {
  if (!(value instanceof BareStruct)) throw wrongType("the value", "a struct", value);
  return Object.getPrototypeOf(value).constructor.layout;
}

function nested(value: unknown): unknown {
  if (value instanceof BareStruct) return toArray(value);
  return Array.isArray(value) ? value.map(nested) : value;
}

/** {@link Struct.equals}, for any struct. */
export function equals(value: BareStruct, other: unknown, options?: EqualsOptions): boolean {
  return layoutOf(value).same(value, other, toleranceOf(options));
}

/** {@link Struct.toArray}, for any struct. */
export function toArray<Tuple>(value: BareStruct<unknown, Tuple>): Tuple {
  return layoutOf(value).fields.map(({ name }) =>
    nested((value as unknown as Members)[name]),
  ) as Tuple;
}

/** A struct of the given class from its fields in order, nested as the struct is. */
export function fromArray<T extends BareStruct>(
  type: { readonly name: string; readonly layout: FieldsLayout<T> },
  values: ArrayLike<unknown>,
): T {
  return type.layout.fromArray(values, type.name);
}

/** {@link Struct.with}, for any struct. */
export function withFields<Init, T>(
  value: T & BareStruct<Init>,
  changes: Partial<NoInfer<Init>>,
): T {
  return layoutOf(value).with(value, changes) as T;
}
