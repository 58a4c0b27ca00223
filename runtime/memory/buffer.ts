import { bytesAt } from "../values/codec.js";
import { isList } from "../values/fixed-array.js";
import { checkInteger, sameFloat, sameInteger, type TypedArray } from "../values/scalars.js";
import { jsonOf, toleranceOf, type EqualsOptions } from "../records/struct.js";
import { decodeText } from "../values/text.js";

/** One index for each dimension of `Shape`. */
export type Indices<Shape extends readonly number[]> = { -readonly [K in keyof Shape]: number };

/** An index for each dimension but the last. */
export type RowIndices<Shape extends readonly number[]> = Shape extends readonly [
  ...infer Outer extends number[],
  number,
]
  ? Outer
  : number[];

/** Arrays of `T`, nested as deep as `Shape` is long. */
export type Nested<T, Shape> = Shape extends readonly [unknown, ...infer Inner]
  ? Nested<T, Inner>[]
  : Shape extends readonly []
    ? T
    : unknown[];

/** What a buffer's elements are. */
export interface ElementKind<Datatype = number> {
  readonly datatype: Datatype;
  /** The datatype's name, for people. */
  readonly label: string;
  readonly isText: boolean;
}

const SHOWN = 6;

/** An array with a shape, whose elements are in row-major order in `data`. */
export class NativeBuffer<
  Datatype = number,
  Data extends TypedArray = TypedArray,
  Shape extends readonly number[] = readonly number[],
> {
  /** What the elements are. Testing it narrows the type of `data`. */
  readonly datatype: Datatype;
  /** The dimensions, outermost first. */
  readonly shape: Shape;
  /** The elements. Asking for them after `dispose` throws. */
  declare readonly data: Data;
  readonly #kind: ElementKind<Datatype>;
  #data: Data | undefined;
  #end: (() => void) | undefined;

  /** Use the `from` of a binding's buffer class. */
  constructor(data: Data, shape: Shape, kind: ElementKind<Datatype>, end?: () => void) {
    this.datatype = kind.datatype;
    this.shape = Object.freeze([...shape]) as Shape;
    this.#kind = kind;
    this.#data = data;
    this.#end = end;
    // An own property, so that a test's deep comparison looks at the elements.
    Object.defineProperty(this, "data", { enumerable: true, get: this.#elements });
    Object.freeze(this);
  }

  #elements(): Data {
    if (!this.#data) throw new TypeError(`this ${this.constructor.name} has been disposed`);
    if (this.#data.length === this.shape.reduce((a, b) => a * b)) return this.#data;
    throw new TypeError(`the memory of this ${this.constructor.name} was transferred or resized`);
  }

  /** Whether `dispose` has been called. */
  get disposed(): boolean {
    return this.#data === undefined;
  }

  #offset(indices: readonly number[], count: number): number {
    if (indices.length !== count)
      throw new TypeError(`expected ${count} indices, not ${indices.length}`);
    return this.shape.reduce(
      (offset, size, axis) =>
        offset * size +
        (axis < count ? checkInteger(indices[axis], `index ${axis + 1}`, 0, size - 1) : 0),
      0,
    );
  }

  /** One element. An index outside the shape throws. */
  get(...indices: Indices<Shape>): Data[number] {
    return this.data[this.#offset(indices as readonly number[], this.shape.length)];
  }

  /** One row, as a view that shares the buffer's memory. */
  row(...indices: RowIndices<Shape>): Data {
    const start = this.#offset(indices, this.shape.length - 1);
    return this.data.subarray(start, start + this.shape[this.shape.length - 1]) as Data;
  }

  /** Every row, as views that share the buffer's memory. */
  rows(): Data[] {
    const { data } = this;
    const width = this.shape[this.shape.length - 1];
    const length = this.shape.slice(0, -1).reduce((a, b) => a * b, 1);
    return Array.from({ length }, (_, i) => data.subarray(i * width, (i + 1) * width) as Data);
  }

  /** A copy of the elements as nested plain arrays. */
  toArray(): Nested<Data[number], Shape> {
    const rows = this.rows().values();
    const nest = (axis: number): unknown[] =>
      axis === this.shape.length - 1
        ? [...(rows.next().value as Data)]
        : Array.from({ length: this.shape[axis] }, () => nest(axis + 1));
    return nest(0) as Nested<Data[number], Shape>;
  }

  /** Character data as one string for each row, each up to its first NUL. */
  lines(): string[] {
    if (!this.#kind.isText) throw new TypeError(`this buffer holds ${this.#kind.label}, not text`);
    return this.rows().map((row) => decodeText(bytesAt(row, 0, row.length)));
  }

  /** Character data as text, with a line for each row. */
  text(): string {
    return this.lines().join("\n");
  }

  /** Whether a buffer of the same datatype and shape, or nested arrays, hold the same. NaN equals NaN. */
  equals(other: NativeBuffer<unknown> | ArrayLike<unknown>, options?: EqualsOptions): boolean {
    const tolerance = toleranceOf(options);
    const { data, shape } = this;
    const round =
      data instanceof Float32Array
        ? Math.fround
        : data instanceof Float64Array
          ? Number
          : undefined;
    const same = (at: number, value: unknown): boolean =>
      round
        ? typeof value === "number" && sameFloat(data[at] as number, round(value), tolerance)
        : sameInteger(data[at], value);
    const matches = (values: unknown, sizes: readonly number[], at: number): boolean => {
      if (!isList(values) || values.length !== sizes[0]) return false;
      const inner = sizes.slice(1);
      for (let i = 0; i < values.length; i++) {
        const next = at * sizes[0] + i;
        if (!(inner.length > 0 ? matches(values[i], inner, next) : same(next, values[i])))
          return false;
      }
      return true;
    };
    if (!(other instanceof NativeBuffer)) return matches(other, shape, 0);
    const alike = other.datatype === this.datatype && String(other.shape) === String(shape);
    return alike && matches(other.data, [data.length], 0);
  }

  /** Ends the buffer's use. A view of C's memory is detached, and the memory freed. Twice is harmless. */
  dispose(): void {
    const end = this.#end;
    this.#data = this.#end = undefined;
    end?.();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** The datatype, the shape, and the elements as a flat array. */
  toJSON(): { datatype: Datatype; shape: Shape; data: unknown } {
    return { datatype: this.datatype, shape: this.shape, data: jsonOf([...this.data]) };
  }

  /** A line that gives the datatype, the shape and the first few elements. */
  toString(): string {
    const title = `${this.constructor.name}<${this.#kind.label}>(${this.shape.join(" × ")})`;
    if (!this.#data) return `${title} disposed`;
    return `${title} [${this.#data.subarray(0, SHOWN).join(", ")}${this.#data.length > SHOWN ? ", …" : ""}]`;
  }
}

Object.defineProperty(NativeBuffer.prototype, Symbol.for("nodejs.util.inspect.custom"), {
  value: NativeBuffer.prototype.toString,
});

/** Whether every buffer has a member of this name, which a dimension then cannot have. */
export function isBufferMember(name: string): boolean {
  return name in NativeBuffer.prototype || ["datatype", "shape", "data"].includes(name);
}
