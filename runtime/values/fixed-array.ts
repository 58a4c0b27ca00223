import type { Codec } from "./codec.js";
import { wrongType } from "../errors.js";
import { readEach } from "../memory/memory.js";

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Checks each element, naming the one that fails. */
export function checkEach<T>(
  codec: Pick<Codec<T>, "check">,
  values: ArrayLike<unknown>,
  name: string,
): T[] {
  const checked: T[] = [];
  try {
    while (checked.length < values.length) checked.push(codec.check(values[checked.length], name));
  } catch (error) {
    // Building each element's name beforehand would cost more than its check.
    codec.check(values[checked.length], `${name}[${checked.length}]`);
    throw error;
  }
  return checked;
}

export function checkLength(values: ArrayLike<unknown>, length: number, name: string): void {
  if (values.length === length) return;
  throw new RangeError(`${name} must have ${length} elements, not ${values.length}`);
}

/** A C array, as a frozen plain array. */
export class FixedArray<T> implements Codec<readonly T[]> {
  constructor(
    readonly element: Codec<T>,
    readonly length: number,
  ) {}

  get size(): number {
    return this.element.size * this.length;
  }

  get lends(): boolean | undefined {
    return this.element.lends;
  }

  check(value: unknown, name: string): readonly T[] {
    if (!isList(value)) throw wrongType(name, `an array of ${this.length}`, value);
    checkLength(value, this.length, name);
    return Object.freeze(checkEach(this.element, value, name));
  }

  read(view: DataView, at: number): T[] {
    return readEach(this.element, view, at, this.length);
  }

  write(view: DataView, at: number, values: readonly T[]): void {
    const { element } = this;
    values.forEach((value, i) => element.write(view, at + i * element.size, value));
  }

  same(values: readonly T[], other: unknown, tolerance: number): boolean {
    if (!isList(other) || other.length !== this.length) return false;
    return values.every((value, i) => this.element.same(value, other[i], tolerance));
  }
}

/** C's `element[length]`. */
export function array<T>(element: Codec<T>, length: number): FixedArray<T> {
  return new FixedArray(element, length);
}
