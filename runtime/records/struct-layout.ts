import type { Codec } from "../values/codec.js";
import { wrongType } from "../errors.js";
import { checkLength, FixedArray, isList } from "../values/fixed-array.js";
import { StoredList } from "../values/list.js";
import { structEncoder, type Encoder } from "./encoder.js";
import { Layout, type RecordShape } from "./layout.js";
import { roomFor, type Room } from "./slab.js";

/** Each field's offset and type, in C's order. It is a function so that types may come in any order. */
export type FieldTable = () => Readonly<
  Record<string, readonly [offset: number, codec: Codec<unknown>]>
>;

/** One field of a record. */
export interface FieldLayout {
  readonly name: string;
  readonly offset: number;
  readonly codec: Codec<unknown>;
}

/** An object's fields by name. */
export type Members = Readonly<Record<string, unknown>>;

/** A generated struct class. */
export interface StructClass<T> {
  new (...values: never[]): T;
  readonly prototype: T;
  read(view: DataView, at: number): T;
}

function fromNested(codec: Codec<unknown>, value: unknown, name: string): unknown {
  if (!isList(value)) return value;
  if (codec instanceof FieldsLayout) return codec.fromArray(value, name);
  if (!(codec instanceof FixedArray || codec instanceof StoredList)) return value;
  return Array.from(value, (element, i) => fromNested(codec.element, element, `${name}[${i}]`));
}

/** A record whose value is its fields: a struct or a union. */
export abstract class FieldsLayout<T extends object> extends Layout<T> {
  readonly #table: FieldTable;
  #fields: readonly FieldLayout[] | undefined;

  constructor(shape: RecordShape, table: FieldTable) {
    super(shape);
    this.#table = table;
  }

  /** The fields, in C's order. */
  get fields(): readonly FieldLayout[] {
    return (this.#fields ??= Object.entries(this.#table()).map(([name, [offset, codec]]) => ({
      name,
      offset,
      codec,
    })));
  }

  get lends(): boolean {
    return this.fields.some(({ codec }) => codec.lends);
  }

  /** A value from its fields in order, nested as the record is. */
  fromArray(values: unknown, name: string): T {
    if (!isList(values)) throw wrongType(name, `an array of ${this.fields.length}`, values);
    checkLength(values, this.fields.length, name);
    const entries = this.fields.map((field, i) => [
      field.name,
      fromNested(field.codec, values[i], `${name}.${field.name}`),
    ]);
    return this.check(Object.fromEntries(entries), name);
  }

  /** A copy with some fields changed. */
  abstract with(value: T, changes: unknown): T;

  same(value: T, other: unknown, tolerance: number): boolean {
    if (typeof other !== "object" || other === null) return false;
    const inOrder = isList(other);
    if ((inOrder ? other.length : Object.keys(other).length) !== this.fields.length) return false;
    return this.fields.every(({ name, codec }, i) =>
      codec.same((value as Members)[name], (other as Members)[inOrder ? i : name], tolerance),
    );
  }

  protected members(value: unknown, name: string): Members {
    if (typeof value === "object" && value !== null && !isList(value)) return value as Members;
    throw wrongType(
      name,
      `an object with { ${this.fields.map((field) => field.name).join(", ")} }`,
      value,
    );
  }

  /** For where fields may be left out, so that a misspelt one would pass unnoticed. */
  knownMembers(value: unknown, name: string): Members {
    const members = this.members(value, name);
    const names = this.fields.map((field) => field.name);
    const stray = Object.keys(members).find((key) => !names.includes(key));
    if (stray === undefined) return members;
    throw new TypeError(`${name} has no field "${stray}"; it has ${names.join(", ")}`);
  }
}

/** The layout of a struct whose fields do not overlap. */
export class StructLayout<T extends object> extends FieldsLayout<T> {
  readonly #class: StructClass<T>;
  #lists: readonly FieldLayout[] | undefined;
  #compiled: Encoder<T> | null | undefined;
  /** The last plain argument, which was written as it was checked. */
  #latest: { readonly copy: T; readonly room: Room } | undefined;

  constructor(type: StructClass<T>, shape: RecordShape, table: FieldTable) {
    super(shape, table);
    this.#class = type;
  }

  check(value: unknown, name: string): T {
    return value instanceof this.#class ? value : this.#build(this.members(value, name), name);
  }

  /** A struct that lends memory has none, since writing it has effects. */
  get #encoder(): Encoder<T> | null {
    if (this.#compiled !== undefined) return this.#compiled;
    const encoder =
      !this.lends &&
      structEncoder(this.#class.prototype, this.fields, (codec) =>
        codec instanceof StructLayout ? (codec.#encoder ?? undefined) : undefined,
      );
    return (this.#compiled = encoder || null);
  }

  /** Undefined if there is no encoder or the value is wrong: the slow way then names the field. */
  #encode({ view, at }: { view: DataView; at: number }, value: unknown): T | undefined {
    const encoder = this.#encoder;
    try {
      return encoder?.(view, at, value);
    } catch {
      return undefined;
    }
  }

  override argument(value: unknown, name: string): T {
    return value instanceof this.#class ? value : this.#copy(value, name);
  }

  #copy(value: unknown, name: string): T {
    const room = roomFor(this.size);
    const copy = this.#encode(room, value);
    if (!copy) return this.check(value, name);
    this.#latest = { copy, room };
    return copy;
  }

  protected override written(value: T): {
    readonly view: DataView;
    readonly at: number;
  } {
    const latest = this.#latest;
    if (latest?.copy !== value) return super.written(value);
    this.#latest = undefined;
    return latest.room;
  }

  #build(members: Members, name: string): T {
    const values = this.fields.map((field) =>
      field.codec.check(members[field.name], `${name}.${field.name}`),
    );
    return new this.#class(...(values as never[]));
  }

  with(value: T, changes: unknown): T {
    const { name } = this.#class;
    return this.#build({ ...value, ...this.knownMembers(changes, name) }, name);
  }

  read(view: DataView, at: number): T {
    return this.#class.read(view, at);
  }

  write(view: DataView, at: number, value: T): void {
    // One that is not frozen may be a clone, whose fields no constructor has checked.
    const checked = Object.isFrozen(value)
      ? value
      : (this.#encode(roomFor(this.size), value) ??
        this.#build(value as Members, this.#class.name));
    if (this.#encode({ view, at }, checked)) return;
    for (const { name, offset, codec } of this.fields)
      codec.write(view, at + offset, (checked as Members)[name]);
    this.#lists ??= this.fields.filter(({ codec }) => codec instanceof StoredList);
    if (this.#lists.length > 0) this.#checkCounts(this.#lists, view, at, checked as Members);
  }

  /** C would read past a list that is shorter than its count, and miss the end of one that is longer. */
  #checkCounts(lists: readonly FieldLayout[], view: DataView, at: number, value: Members): void {
    for (const { name, offset, codec } of lists) {
      const count = (codec as StoredList<unknown>).countIn(view, at + offset);
      const length = (codec as StoredList<unknown>).lengthOf(value[name] as unknown[] | null);
      if (count !== undefined && length !== undefined && count !== length)
        throw new RangeError(
          `${this.#class.name}.${name} has ${length} elements, but its count says ${count}`,
        );
    }
  }
}
