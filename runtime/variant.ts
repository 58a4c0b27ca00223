import type { IntegerField } from "./buffer-layout.js";
import type { Codec } from "./codec.js";
import { isList } from "./fixed-array.js";
import { Layout, type RecordShape } from "./layout.js";
import { listAt, pointer, required, stringsAt } from "./memory.js";
import type { Members } from "./struct-layout.js";

/** Where a tagged record keeps its parts. */
export interface VariantShape extends RecordShape {
  readonly tag: readonly [name: string, field: IntegerField];
  readonly count: IntegerField;
  /** For each tag, the offset of the pointer to the values, and their type. */
  readonly cases: () => readonly (readonly [
    tag: number,
    offset: number,
    element: Codec<unknown> | "string",
  ])[];
}

/** The layout of a record whose tag says which of several lists it holds. It only comes from C. */
export class VariantLayout<T extends object> extends Layout<T> {
  /** The type of the values of each one that has been read. */
  readonly #elements = new WeakMap<object, Codec<unknown> | "string">();

  constructor(private readonly parts: VariantShape) {
    super(parts);
  }

  get lends(): boolean {
    return true;
  }

  read(view: DataView, at: number): T {
    const integer = ([offset, codec]: IntegerField): number => codec.read(view, at + offset);
    const [tagName, tagField] = this.parts.tag;
    const tag = integer(tagField);
    const match = this.parts.cases().find(([value]) => value === tag);
    if (!match) throw new RangeError(`C gave a ${this.name} with unknown ${tagName} ${tag}`);
    const [, offset, element] = match;
    const address = pointer.read(view, at + offset);
    const count = integer(this.parts.count);
    const values =
      element === "string"
        ? stringsAt(address, count).map(required)
        : listAt(element, address, count);
    const value = Object.freeze({ [tagName]: tag, values: Object.freeze(values) }) as T;
    this.#elements.set(value, element);
    return value;
  }

  check(value: unknown): T {
    if (this.#elements.has(value as object)) return value as T;
    throw new TypeError(`a ${this.name} can only come from C`);
  }

  write(): never {
    throw new TypeError(`a ${this.name} cannot go back to C`);
  }

  same(value: T, other: unknown, tolerance: number): boolean {
    const [tag] = this.parts.tag;
    const element = this.#elements.get(value)!;
    const [ours, theirs] = [value, other ?? {}] as (Members & { values: unknown[] })[];
    return (
      ours[tag] === theirs[tag] &&
      isList(theirs.values) &&
      ours.values.length === theirs.values.length &&
      ours.values.every((item, i) =>
        element === "string"
          ? item === theirs.values[i]
          : element.same(item, theirs.values[i], tolerance),
      )
    );
  }
}
