// Turns what a program gives a box into checked writes at offsets.
import { collectLent } from "../calls/running.js";
import type { Keeper } from "../lifetimes/keeper.js";
import { FieldsLayout, StructLayout, type Members } from "../records/struct-layout.js";
import { wrongType } from "../errors.js";
import type { Codec } from "../values/codec.js";
import { checkLength, FixedArray, isList } from "../values/fixed-array.js";
import { StoredList } from "../values/list.js";
import { pointeeOf, type Pointee } from "../values/pointers.js";
import { encodeUnits } from "../values/stored-text.js";
import { isBoxed, type Boxed } from "./boxed.js";
import { pointer } from "./memory.js";
import { lendPointer } from "./pass-pointer.js";

/** One checked value, and where it goes. */
export interface Write {
  readonly name: string;
  readonly offset: number;
  readonly codec: Codec<unknown>;
  readonly value: unknown;
  /** What its address points into. */
  readonly lent: readonly unknown[];
  /** The list that the pointer is. */
  readonly list?: StoredList<unknown>;
}

const pointing = new WeakMap<object, boolean>();

/** Whether a type holds a pointer anywhere. */
export function hasPointers(codec: Codec<unknown>): boolean {
  if (codec instanceof FixedArray) return hasPointers(codec.element);
  if (!(codec instanceof FieldsLayout)) return pointeeOf(codec) !== undefined;
  const found = pointing.get(codec) ?? codec.fields.some((field) => hasPointers(field.codec));
  pointing.set(codec, found);
  return found;
}

class Planner {
  readonly writes: Write[] = [];
  /** The counts that the lists imply, by offset. */
  readonly counts = new Map<number, Write>();

  constructor(
    private readonly extent: "all" | "some",
    private readonly keeper?: Keeper,
  ) {}

  add(codec: Codec<unknown>, offset: number, value: unknown, name: string): void {
    const pointee = pointeeOf(codec);
    const isRecord = typeof value === "object" && value !== null && !isList(value);
    if (codec instanceof StoredList) return this.#list(codec, offset, value, name);
    if (pointee) return void this.writes.push(this.#pointer(pointee, offset, value, name));
    // A union's members overlap, so it is set by parts only where parts are given.
    const byParts =
      codec instanceof FieldsLayout &&
      (this.extent === "some" && Object.getPrototypeOf(value ?? 0) === Object.prototype
        ? true
        : codec instanceof StructLayout && hasPointers(codec));
    if (byParts && isRecord) return this.#record(codec, offset, value as Members, name);
    if (codec instanceof FixedArray && hasPointers(codec) && isList(value)) {
      checkLength(value, codec.length, name);
      for (let i = 0; i < codec.length; i++)
        this.add(codec.element, offset + i * codec.element.size, value[i], `${name}[${i}]`);
      return;
    }
    this.writes.push({ name, offset, codec, value: codec.check(value, name), lent: [] });
  }

  #record(layout: FieldsLayout<object>, offset: number, members: Members, name: string): void {
    if (this.extent === "some") layout.knownMembers(members, name);
    for (const field of layout.fields) {
      if (this.extent === "all" || Object.hasOwn(members, field.name))
        this.add(field.codec, offset + field.offset, members[field.name], `${name}.${field.name}`);
    }
  }

  #pointer(pointee: Pointee, offset: number, given: unknown, name: string): Write {
    const lent: unknown[] = [];
    const value =
      typeof given === "function" && pointee.function
        ? pointee.function.addressFor(given as () => void, this.keeper)
        : collectLent(lent, () => lendPointer(given, name, pointee));
    return { name, offset, codec: pointer, value, lent };
  }

  #list(list: StoredList<unknown>, offset: number, given: unknown, name: string): void {
    const { element, shape, pointee } = list;
    // An array of the program's own need not end in a NULL.
    const isCopied = Array.isArray(given) || (!shape.count && isList(given));
    if (!isCopied && !pointee.array && !pointee.unit && ArrayBuffer.isView(given))
      throw wrongType(name, "an array", given);
    // Counted text may hold NULs, and needs none after it.
    const isText = typeof given === "string" && shape.count && pointee.unit;
    const memory = isText ? encodeUnits(`${given}\0`, isText).subarray(0, -isText) : given;
    const write = isCopied
      ? { name, offset, codec: list, value: list.check(given, name), lent: [] }
      : this.#pointer(isText ? { size: 0 } : pointee, offset, memory, name);
    this.writes.push({ ...write, list });

    const bytes = ArrayBuffer.isView(memory) ? memory.byteLength : (memory as Boxed)?.codec?.size;
    const length = isCopied ? (given as unknown[]).length : Math.floor(bytes / element.size);
    if (!shape.count || !(isCopied || isBoxed(memory) || ArrayBuffer.isView(memory))) return;
    const [at, codec] = [offset + shape.count[0], shape.count[1]];
    const other = this.counts.get(at);
    if (other && other.value !== length)
      throw new RangeError(`${name} must have ${other.value} elements, as ${other.name} has`);
    const value = codec.check(length, `${name}.length`);
    this.counts.set(at, { name, offset: at, codec, value, lent: [] });
  }
}

/** The writes that set all of a value, or some of its fields. A list sets its count, unless that is given too. */
export function planWrites(
  codec: Codec<unknown>,
  value: unknown,
  name: string,
  extent: "all" | "some",
  keeper?: Keeper,
): Write[] {
  const planner = new Planner(extent, keeper);
  planner.add(codec, 0, value, name);
  return [...planner.counts.values(), ...planner.writes];
}
