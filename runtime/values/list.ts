// Runs of values that are reached through a pointer.
import { inputList, pack } from "../calls/array-arguments.js";
import { lend } from "../calls/running.js";
import { wrongType } from "../errors.js";
import { addressOf, copyFrom, lengthAt, listAt, pointer } from "../memory/memory.js";
import { bytesAt, type Codec, type IntegerField, type Unit } from "./codec.js";
import { isList } from "./fixed-array.js";
import type { Pointee, PointerCodec } from "./pointers.js";
import { uint16, uint32, uint8, type TypedArrayClass } from "./scalars.js";
import { decodeUnits, encodeUnits, storedText } from "./stored-text.js";

/** How many elements lie before the first that is all zeros, such as NULL. */
export function lengthToNull(codec: Pick<Codec<unknown>, "size">, address: bigint | null): number {
  return address ? lengthAt(address, codec.size) : 0;
}

/** Copies bytes out of C's memory. */
export function bytesFrom(address: bigint | null, length: number): Uint8Array {
  return new Uint8Array(copyFrom(address, length));
}

/** Memory for values and a closing element of zeros, which none of them may be mistaken for. */
export function packToNull<T>(codec: Codec<T>, values: readonly T[], name: string): DataView {
  const view = pack(codec, values.length + 1, values);
  const early = values.findIndex(
    (_, i) => !bytesAt(view, i * codec.size, codec.size).some(Boolean),
  );
  if (early < 0) return view;
  throw new RangeError(`${name}[${early}] is null or zero, which C takes for the end of the list`);
}

/** Where a list ends. */
export interface ListShape {
  /** The field that counts it, by its offset from the pointer. With none, it ends at a NULL. */
  readonly count?: IntegerField;
  /** A null pointer is null, whatever the count. */
  readonly nullable?: boolean;
}

/** A pointer field that is a list, as a frozen plain array. */
export class StoredList<T, Value = readonly T[]> implements PointerCodec<Value | null> {
  readonly size = 8;
  readonly lends = true;

  constructor(
    readonly element: Codec<T>,
    readonly shape: ListShape,
  ) {}

  /** What a box may aim it at, with no copy. Bytes may come from any typed array, or from text. */
  get pointee(): Pointee {
    const { size, Array } = this.element as Codec<T> & { Array?: TypedArrayClass };
    return Array && size === 1 ? { size: 0, unit: 1 } : { size: 0, array: Array };
  }

  /** What the count field says, for the list whose pointer is at `at`. */
  countIn(view: DataView, at: number): number | undefined {
    const { count } = this.shape;
    return count?.[1].read(view, at + count[0]);
  }

  /** How many elements a checked value has. */
  lengthOf(value: Value | null): number | undefined {
    return (value as readonly T[] | null)?.length;
  }

  check(value: unknown, name: string): Value | null {
    if (value === null && this.shape.nullable) return null;
    return Object.freeze(inputList(this.element, value, name)) as Value;
  }

  read(view: DataView, at: number): Value | null {
    const address = pointer.read(view, at);
    if (!address && this.shape.nullable) return null;
    const length = this.countIn(view, at) ?? lengthToNull(this.element, address);
    return listAt(this.element, address, length) as Value;
  }

  write(view: DataView, at: number, value: Value | null): void {
    const values = value as readonly T[] | null;
    const memory =
      values &&
      (this.shape.count
        ? pack(this.element, values.length, values)
        : packToNull(this.element, values, "the list"));
    pointer.write(view, at, memory && addressOf(lend(memory)));
  }

  same(list: Value | null, other: unknown, tolerance: number): boolean {
    const values = list as readonly T[] | null;
    if (values === null || !isList(other)) return values === other;
    return (
      other.length === values.length &&
      values.every((value, i) => this.element.same(value, other[i], tolerance))
    );
  }
}

/** A pointer field that is a list. */
export function list<T>(element: Codec<T>, shape: ListShape = {}): StoredList<T> {
  return new StoredList(element, shape);
}

class CountedText extends StoredList<number, string> {
  constructor(
    private readonly unit: Unit,
    shape: ListShape,
  ) {
    super({ 1: uint8, 2: uint16, 4: uint32 }[unit], shape);
  }

  override get pointee(): Pointee {
    return { ...super.pointee, unit: this.unit };
  }

  override lengthOf(text: string | null): number | undefined {
    return text === null ? undefined : encodeUnits(text, this.unit).length / this.unit;
  }

  override check(value: unknown, name: string): string | null {
    if (typeof value === "string" || (value === null && this.shape.nullable)) return value;
    throw wrongType(name, "a string", value);
  }

  override read(view: DataView, at: number): string | null {
    const address = pointer.read(view, at);
    if (!address && this.shape.nullable) return null;
    return decodeUnits(bytesFrom(address, this.countIn(view, at)! * this.unit), this.unit);
  }

  override write(view: DataView, at: number, text: string | null): void {
    storedText(this.unit).write(view, at, text);
  }

  override same(text: string | null, other: unknown): boolean {
    return text === other;
  }
}

/** A pointer field that is text with a count, and so may hold NULs and need not end in one. */
export function countedText(unit: Unit, shape: ListShape): PointerCodec<string | null> {
  return new CountedText(unit, shape);
}
