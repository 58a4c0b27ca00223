import { bytesAt, codecOf, viewOf, type Codec, type TypeOf } from "../values/codec.js";
import { LEND } from "./boxed.js";
import type { FieldChanges, FieldOf, InitOf, Settable } from "./field-types.js";
import { hasPointers } from "./field-writes.js";
import { Fields } from "./fields.js";
import { wrongType } from "../errors.js";
import { addressOf, allocate, copyFrom, copyTo, pointer, valueAt, type Pointer } from "./memory.js";

/** What each box holds the addresses of, which must live as long as it does. */
const lent = new WeakMap<object, unknown>();

/** What a pointer that no rule describes takes: an address, null, a box, or memory of type `Memory`. */
export type PointerArgument<To extends string, Memory = never> =
  Pointer<To> | Box<unknown> | Memory | null;

/** Tells a box that its memory is ours. */
let own: (box: Box<unknown>, memory: DataView) => void;

/** A value that stays at one address, where C can read and change it. */
export class Box<T> {
  readonly #codec: () => Codec<T>;
  readonly #address: () => bigint;
  readonly #constant: boolean;
  #made: Fields | undefined;
  #memory: DataView | undefined;
  #bytes: Uint8Array | undefined;

  static {
    own = (box, memory) => void (box.#memory = memory);
    Object.defineProperty(this.prototype, LEND, {
      value(this: Box<unknown>) {
        this.#made?.confirm();
        const memory = this.#memory;
        if (!memory?.byteLength) return this.address;
        // A call that is given these bytes keeps the box, and so all that it points to.
        return (this.#bytes ??= Object.assign(bytesAt(memory, 0, memory.byteLength), {
          box: this,
        }));
      },
    });
  }

  /** Use {@link box}. */
  constructor(codec: () => Codec<T>, address: () => bigint, constant = false) {
    this.#codec = codec;
    this.#address = address;
    this.#constant = constant;
  }

  /** Its C type. */
  get codec(): Codec<T> {
    return this.#codec();
  }

  /** Where it is. The address holds only while the box is referenced. */
  get address(): Pointer<never> {
    return this.#address();
  }

  get #fields(): Fields {
    // Asking for the address throws if the box was only lent.
    const { address } = this;
    return (this.#made ??= new Fields(this.codec, address));
  }

  #expectMutable(): void {
    if (this.#constant) throw new TypeError("this variable is const");
  }

  /** A copy of what is there now. */
  get value(): T {
    if (this.#made && this.codec.lends) this.#made.confirm();
    return valueAt(this.codec, this.address);
  }

  set value(value: T) {
    this.#expectMutable();
    const { codec, address } = this;
    if (hasPointers(codec)) {
      this.#fields.replace(value);
      return;
    }
    // Starting from the old bytes leaves alone any that the type does not cover.
    const bytes = viewOf(new Uint8Array(copyFrom(address, codec.size)));
    const checked = codec.check(value, "value");
    codec.write(bytes, 0, checked);
    if (codec.lends) lent.set(this, checked);
    copyTo(address, bytes);
  }

  // These two take the struct's type from `this`, so that any box is still a `Box<unknown>`.

  /** A copy of one field of a struct. A function pointer can be called. */
  get<Of, Name extends keyof InitOf<Of>>(this: Box<Of>, name: Name): FieldOf<Of, Name> {
    return this.#fields.get(name) as FieldOf<Of, Name>;
  }

  /** Sets some fields of a struct. What its pointers are given is kept until they are set again. */
  set<Of>(this: Box<Of>, changes: NoInfer<FieldChanges<Of>>): Box<Of> {
    this.#expectMutable();
    this.#fields.set(changes);
    return this;
  }
}

/** Memory for one value, zeroed unless you give the value. The garbage collector frees it. */
export function box<T>(type: TypeOf<T>, value?: NoInfer<T>): Box<T>;
/** A box whose pointers are aimed at typed arrays, text, boxes, handles or callbacks, which it keeps alive. */
export function box<T, Takes = never>(
  type: TypeOf<T> & { readonly takes?: Takes },
  value: NoInfer<Takes | Settable<InitOf<T>> | Settable<T>>,
): Box<T>;
export function box<T>(type: TypeOf<T>, value?: unknown): Box<T> {
  const codec = codecOf(type);
  const memory = allocate(codec.size, Math.max(codec.align ?? 0, 16));
  const made = new Box(
    () => codec,
    () => addressOf(memory),
  );
  own(made, memory);
  if (value !== undefined) made.value = value as T;
  return made;
}

/** A box for a value in C's memory. Whether that memory is still there is yours to get right. */
export function boxAt<T>(type: TypeOf<T>, address: Pointer | null): Box<T> {
  const [codec, checked] = [codecOf(type), pointer.check(address, "address")];
  if (checked === null) throw wrongType("address", "a pointer that is not null", address);
  return new Box(
    () => codec,
    () => checked,
  );
}
