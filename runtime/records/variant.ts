import { inputList } from "../calls/array-arguments.js";
import type { Codec, IntegerField } from "../values/codec.js";
import { wrongType } from "../errors.js";
import { isList } from "../values/fixed-array.js";
import { Layout, type RecordShape } from "./layout.js";
import { listAt, pointer, required, stringsAt } from "../memory/memory.js";
import type { Members } from "./struct-layout.js";
import { string } from "../values/text.js";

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

/** The layout of a record whose tag says which of several lists it holds. It never goes to C. */
export class VariantLayout<T extends object> extends Layout<T> {
  readonly #tag: string;

  constructor(private readonly parts: VariantShape) {
    super(parts);
    [this.#tag] = parts.tag;
  }

  get lends(): boolean {
    return true;
  }

  #caseOf(tag: unknown): ReturnType<VariantShape["cases"]>[number] | undefined {
    return this.parts.cases().find(([value]) => value === tag);
  }

  #make(tag: number, values: unknown[]): T {
    return Object.freeze({ [this.#tag]: tag, values: Object.freeze(values) }) as T;
  }

  read(view: DataView, at: number): T {
    const integer = ([offset, codec]: IntegerField): number => codec.read(view, at + offset);
    const tag = integer(this.parts.tag[1]);
    const match = this.#caseOf(tag);
    if (!match) throw new RangeError(`C gave a ${this.name} with unknown ${this.#tag} ${tag}`);
    const [, offset, element] = match;
    const address = pointer.read(view, at + offset);
    const count = integer(this.parts.count);
    return this.#make(
      tag,
      element === "string"
        ? stringsAt(address, count).map(required)
        : listAt(element, address, count),
    );
  }

  check(value: unknown, name: string): T {
    const members = (value ?? {}) as Members;
    const match = this.#caseOf(members[this.#tag]);
    if (!match) throw wrongType(name, `an object with a known ${this.#tag} and its values`, value);
    const [tag, , element] = match;
    const codec = element === "string" ? string : element;
    return this.#make(tag, inputList(codec, members.values, `${name}.values`));
  }

  write(): never {
    throw new TypeError(`a ${this.name} can only come from C`);
  }

  same(value: T, other: unknown, tolerance: number): boolean {
    const [ours, theirs] = [value, other ?? {}] as (Members & { values: unknown[] })[];
    const [tag, , element] = this.#caseOf(ours[this.#tag])!;
    return (
      theirs[this.#tag] === tag &&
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
