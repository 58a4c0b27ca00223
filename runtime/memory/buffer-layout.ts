import { isTypedArray } from "../calls/array-arguments.js";
import { borrowView } from "./borrowed-view.js";
import { isBufferMember, NativeBuffer, type ElementKind } from "./buffer.js";
import type { IntegerField } from "../values/codec.js";
import { outOfRange, wrongType } from "../errors.js";
import { array } from "../values/fixed-array.js";
import { Layout, type RecordShape } from "../records/layout.js";
import { addressOf, copyFrom, pointer } from "./memory.js";
import { currentLender } from "./owned.js";
import { uint32, type TypedArray, type TypedArrayClass } from "../values/scalars.js";

/** Where a buffer record keeps its parts. */
export interface BufferShape extends RecordShape {
  readonly className: string;
  readonly dimensions: Readonly<Record<string, IntegerField>>;
  readonly datatype: IntegerField;
  /** The offset of the pointer to the elements. */
  readonly data: number;
  readonly elementSize?: IntegerField;
  /** The offsets of the pointers to the table of rows. */
  readonly rows?: readonly number[];
  /** Other fields to set when the buffer is lent to C. */
  readonly lent?: readonly (readonly [field: IntegerField, value: number])[];
  readonly types: readonly (readonly [
    datatype: number,
    label: string,
    array: TypedArrayClass,
    text?: "text",
  ])[];
}

/** A binding's buffer class. */
export interface BufferClass<T extends NativeBuffer> {
  /** A buffer over your own typed array, which is not copied. The datatype follows from the array. */
  from<Data extends T["data"]>(
    data: Data,
    shape: T["shape"],
    datatype?: T["datatype"],
  ): Extract<
    T,
    { readonly data: { readonly [Symbol.toStringTag]: Data[typeof Symbol.toStringTag] } }
  >;
  readonly layout: Layout<T>;
  readonly name: string;
  readonly prototype: T;
  [Symbol.hasInstance](value: unknown): value is T;
}

type Kind = ElementKind & { readonly Array: TypedArrayClass };
type Constructor = typeof NativeBuffer<number, TypedArray, readonly number[]>;

/** Tables of pointers for `rows[i][j]…`, all in one array that starts with the outermost. */
function rowTables(data: TypedArray, shape: readonly number[]): BigUint64Array {
  const counts = shape
    .slice(0, -1)
    .map((_, axis) => shape.slice(0, axis + 1).reduce((a, b) => a * b));
  const tables = new BigUint64Array(counts.reduce((a, b) => a + b, 1));
  let at = 0;
  counts.forEach((count, axis) => {
    const last = axis === counts.length - 1;
    const step = BigInt(shape[axis + 1] * (last ? data.BYTES_PER_ELEMENT : pointer.size));
    let address: bigint = addressOf(last ? data : tables.subarray(at + count));
    for (let i = 0; i < count; i++, address += step) tables[at++] = address;
  });
  return tables;
}

class BufferLayout extends Layout<NativeBuffer> {
  readonly #kinds: readonly Kind[];
  /** Each table lives as long as its buffer. */
  readonly #rows = new WeakMap<NativeBuffer, BigUint64Array>();

  constructor(
    private readonly type: Constructor,
    private readonly parts: BufferShape,
  ) {
    super(parts);
    this.#kinds = parts.types.map(([datatype, label, Array, text]) => ({
      datatype,
      label,
      Array,
      isText: text === "text",
    }));
  }

  get lends(): boolean {
    return true;
  }

  from(data: unknown, shape: unknown, datatype: unknown): NativeBuffer {
    const fitting = this.#kinds.filter((kind) => isTypedArray(data, kind.Array));
    if (fitting.length === 0)
      throw wrongType("data", "a typed array of one of the buffer's datatypes", data);
    const kind = fitting.findLast((kind) => datatype === undefined || kind.datatype === datatype);
    if (!kind)
      throw outOfRange(
        "datatype",
        `${fitting.map((k) => `${k.datatype} (${k.label})`).join(" or ")} for this array`,
        datatype,
      );

    const dimensions = Object.entries(this.parts.dimensions);
    const sizes = array(uint32, dimensions.length).check(shape, "shape");
    dimensions.forEach(([name, [, codec]], axis) => codec.check(sizes[axis], name));
    const { length } = data as TypedArray;
    if (sizes.reduce((a, b) => a * b) !== length) {
      throw new RangeError(
        `a shape of ${sizes.join(" × ")} does not fit data of ${length} elements`,
      );
    }
    return new this.type(data as TypedArray, sizes, kind);
  }

  check(value: unknown, name: string): NativeBuffer {
    if (!(value instanceof this.type)) throw wrongType(name, `a ${this.type.name}`, value);
    if (value.disposed) throw new TypeError(`${name} has been disposed`);
    return value;
  }

  read(view: DataView, at: number): NativeBuffer {
    const integer = ([offset, codec]: IntegerField): number => codec.read(view, at + offset);
    const datatype = integer(this.parts.datatype);
    const kind = this.#kinds.find((kind) => kind.datatype === datatype);
    if (!kind) throw new RangeError(`C gave a ${this.name} of unknown datatype ${datatype}`);
    const width = kind.Array.BYTES_PER_ELEMENT;
    if (this.parts.elementSize && integer(this.parts.elementSize) !== width) {
      throw new RangeError(
        `C gave ${kind.label} elements of ${integer(this.parts.elementSize)} bytes, not ${width}`,
      );
    }
    const shape = Object.values(this.parts.dimensions).map(integer);
    if (shape.some((size) => size < 0))
      throw new RangeError(`C gave a shape of ${shape.join(" × ")}`);

    const size = shape.reduce((a, b) => a * b, width);
    const address = pointer.read(view, at + this.parts.data);
    const lender = currentLender();
    if (!lender || !address || size === 0)
      return new this.type(new kind.Array(copyFrom(address, size)), shape, kind);
    const { buffer, end } = borrowView(address, size, lender);
    return new this.type(new kind.Array(buffer), shape, kind, end);
  }

  write(view: DataView, at: number, value: NativeBuffer): void {
    const { parts } = this;
    const { data, shape } = value;
    const set = ([offset, codec]: IntegerField, integer: number): void =>
      codec.write(view, at + offset, integer);
    Object.values(parts.dimensions).forEach((field, axis) => set(field, shape[axis]));
    set(parts.datatype, value.datatype);
    if (parts.elementSize) set(parts.elementSize, data.BYTES_PER_ELEMENT);
    for (const [field, integer] of parts.lent ?? []) set(field, integer);
    pointer.write(view, at + parts.data, addressOf(data));
    if (!parts.rows) return;
    const tables = this.#rows.get(value) ?? rowTables(data, shape);
    this.#rows.set(value, tables);
    for (const offset of parts.rows)
      pointer.write(view, at + offset, addressOf(shape.length > 1 ? tables : data));
  }

  same(value: NativeBuffer, other: unknown, tolerance: number): boolean {
    return value.equals(other as NativeBuffer, { tolerance });
  }
}

/** Makes the class for a buffer record. */
export function defineBuffer<T extends NativeBuffer>(parts: BufferShape): BufferClass<T> {
  const type = class extends NativeBuffer {};
  const layout = new BufferLayout(type, parts);
  Object.defineProperty(type, "name", { value: parts.className });
  Object.keys(parts.dimensions).forEach((name, axis) => {
    if (isBufferMember(name)) return;
    Object.defineProperty(type.prototype, name, {
      get(this: NativeBuffer) {
        return this.shape[axis];
      },
    });
  });
  return Object.assign(type, {
    layout,
    from: layout.from.bind(layout),
  }) as unknown as BufferClass<T>;
}
