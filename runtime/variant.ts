import type { IntegerField } from "./buffer-layout.js";
import type { Codec } from "./codec.js";
import { Layout, type RecordShape } from "./layout.js";
import { listAt, pointer, required, stringsAt } from "./memory.js";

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
    return Object.freeze({ [tagName]: tag, values: Object.freeze(values) }) as T;
  }

  check(): never {
    throw new TypeError(`a ${this.name} can only come from C`);
  }

  write(): never {
    return this.check();
  }

  same(): never {
    return this.check();
  }
}
