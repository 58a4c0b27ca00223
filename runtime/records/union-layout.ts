import { bytesAt, viewOf } from "../values/codec.js";
import { isList } from "../values/fixed-array.js";
import type { RecordShape } from "./layout.js";
import { FieldsLayout, type FieldLayout, type FieldTable, type Members } from "./struct-layout.js";

/** A generated class for a union, or for a struct that has an anonymous one. */
export interface UnionClass<T> {
  readonly name: string;
  readonly prototype: T;
}

/** The layout of a record whose fields overlap. A value keeps its bytes, and shows every reading of them. */
export class UnionLayout<T extends object> extends FieldsLayout<T> {
  readonly #class: UnionClass<T>;
  /** The fields that overlap no other. */
  readonly #required: readonly string[];
  readonly #bytes = new WeakMap<object, Uint8Array>();

  constructor(
    type: UnionClass<T>,
    shape: RecordShape & { readonly required?: readonly string[] },
    table: FieldTable,
  ) {
    super(shape, table);
    this.#class = type;
    this.#required = shape.required ?? [];
  }

  check(value: unknown, name: string): T {
    if (this.#bytes.has(value as object)) return value as T;
    return this.#build(
      new Uint8Array(this.size),
      this.knownMembers(value, name),
      this.#required,
      name,
    );
  }

  with(value: T, changes: unknown): T {
    const { name } = this.#class;
    return this.#build(this.#bytesOf(value).slice(), this.knownMembers(changes, name), [], name);
  }

  #build(bytes: Uint8Array, members: Members, required: readonly string[], name: string): T {
    const view = viewOf(bytes);
    const given = this.fields
      .filter(
        (field) =>
          required.includes(field.name) ||
          (Object.hasOwn(members, field.name) && members[field.name] !== undefined),
      )
      .map((field) => ({
        ...field,
        value: field.codec.check(members[field.name], `${name}.${field.name}`),
      }));
    const lost = (field: (typeof given)[number]): boolean =>
      !this.#holds(view, field, field.value, 0);

    for (const field of given) field.codec.write(view, field.offset, field.value);
    // A NaN, a bool or text stands for many bit patterns, and may have overwritten the one meant.
    for (const field of given) if (lost(field)) field.codec.write(view, field.offset, field.value);
    const loser = given.find(lost);
    if (!loser) return this.read(view, 0);
    throw new RangeError(
      `${name}.${loser.name} shares memory with another field that was given, and they disagree`,
    );
  }

  #holds(view: DataView, field: FieldLayout, value: unknown, tolerance: number): boolean {
    try {
      return field.codec.same(field.codec.read(view, field.offset), value, tolerance);
    } catch {
      return false;
    }
  }

  #bytesOf(value: T): Uint8Array {
    const bytes = this.#bytes.get(value);
    if (!bytes) throw new TypeError(`make a ${this.#class.name} with ${this.#class.name}.from()`);
    // The addresses that these fields were read from may since have been freed.
    for (const { name, offset, codec } of this.fields)
      if (codec.lends) codec.write(viewOf(bytes), offset, (value as Members)[name]);
    return bytes;
  }

  read(view: DataView, at: number): T {
    const value = Object.create(this.#class.prototype) as T;
    for (const { name, offset, codec } of this.fields) {
      try {
        Object.defineProperty(value, name, {
          enumerable: true,
          value: codec.check(codec.read(view, at + offset), name),
        });
      } catch (error) {
        // Another member's bytes need not make sense as this one, so only asking for it fails.
        Object.defineProperty(value, name, {
          get: () => {
            throw error;
          },
        });
      }
    }
    this.#bytes.set(value, bytesAt(view, at, this.size).slice());
    return Object.freeze(value);
  }

  write(view: DataView, at: number, value: T): void {
    bytesAt(view, at, this.size).set(this.#bytesOf(value));
  }

  /** A plain object is compared on the fields that it gives. */
  override same(value: T, other: unknown, tolerance: number): boolean {
    if (typeof other !== "object" || other === null) return false;
    if (isList(other)) return super.same(value, other, tolerance);
    const bytes = this.#bytesOf(value);
    const theirs = this.#bytes.get(other);
    const keys = Object.keys(other);
    const matches = (field: FieldLayout): boolean => {
      if (keys.includes(field.name))
        return this.#holds(viewOf(bytes), field, (other as Members)[field.name], tolerance);
      if (!theirs) return !this.#required.includes(field.name);
      return bytesAt(bytes, field.offset, field.codec.size).every(
        (byte, i) => byte === theirs[field.offset + i],
      );
    };
    const known = keys.every((key) => this.fields.some((field) => field.name === key));
    return known && (keys.length > 0 || theirs !== undefined) && this.fields.every(matches);
  }
}
