import { wrongType } from "../errors.js";
import type { Life } from "../lifetimes/life.js";
import type { Layout } from "../records/layout.js";
import type { FieldChanges, FieldOf, InitOf } from "./field-types.js";
import { Fields } from "./fields.js";
import { Handle, lifeOf } from "./handle.js";
import { addressOf, allocate } from "./memory.js";
import type { Keeper } from "../lifetimes/keeper.js";

/** A handle that is the address of a struct `T`, whose fields can be read and set. */
export abstract class StructHandle<T extends object> extends Handle<bigint> {
  /** How the struct lies in memory. */
  protected abstract get layout(): Layout<T>;

  get #fields(): Fields {
    if (this.disposed) throw new TypeError(`this ${this.constructor.name} has been disposed`);
    const life: Life = lifeOf(this);
    return (life.fields ?? new Fields(this.layout, life.value as bigint)) as Fields;
  }

  /** A copy of one field. A function pointer can be called. */
  get<Name extends keyof InitOf<T>>(name: Name): FieldOf<T, Name> {
    return this.#fields.get(name) as FieldOf<T, Name>;
  }

  /** Sets some fields. What its pointers are given is kept until they are set again, or it is closed. */
  set(changes: FieldChanges<T>): this {
    const life = lifeOf(this);
    if (!this.disposed) life.fields ??= new Fields(this.layout, life.value as bigint, life.keeper);
    this.#fields.set(changes);
    return this;
  }
}

/** Zeroed memory for a struct that a call sets up, and that then becomes a handle. */
export class NewStruct<T extends object> {
  /** Where it is. */
  readonly address: bigint;
  readonly #fields: Fields;
  readonly #keeper: Keeper;

  /** `keeper` lets it all go if the call fails. `changes` are set before the call. */
  constructor(layout: Layout<T>, keeper: Keeper, changes?: FieldChanges<T>) {
    this.#keeper = keeper;
    this.address = addressOf(keeper.keep(() => allocate(layout.size, Math.max(layout.align, 16))));
    this.#fields = new Fields(layout, this.address, keeper);
    if (changes === undefined) return;
    this.#fields.set(changes);
    this.#fields.confirm();
  }

  /** Throws unless `changes` is an object, whose fields are checked as they are set. */
  static check<Changes>(changes: Changes, name: string): Changes {
    if (typeof changes === "object" && changes !== null) return changes;
    throw wrongType(name, "an object with the fields to set", changes);
  }

  /** Makes the memory live as long as `handle` does. */
  giveTo<H extends Handle | null>(handle: H): H {
    if (!handle) return handle;
    const life = lifeOf(handle);
    this.#keeper.passTo(life.keeper);
    this.#fields.keeper = life.keeper;
    life.fields = this.#fields;
    return handle;
  }
}
