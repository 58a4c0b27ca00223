import { calls } from "../calls/scope.js";
import type { Life } from "../lifetimes/life.js";
import { withLock } from "../threads/lock.js";

/** What C knows a handle by: an integer or an address. */
export type HandleValue = number | bigint;

/** The handles that a call was given: each may be null, or a list. */
export type Handles = readonly (Handle | null | readonly Handle[])[];

/** The object in C that a handle stands for, or stood for. */
export let lifeOf: (handle: Handle) => Life;
/** Ties a handle to its life, and to its parents' handles, so that those are not collected first. */
export let tie: (handle: Handle, life: Life) => void;

/** Every class's `HandleKind`, which alone may make its handles. */
export const kinds = new WeakSet<object>();

export const handleOf = (life: Life): Handle =>
  (life.handle?.deref() ?? life.species.make(life)) as Handle;

export const livesOf = (handles: Handles): Life[] =>
  handles.flat().flatMap((handle) => (handle ? lifeOf(handle) : []));

/** Something that C has opened, and that must be closed. */
export abstract class Handle<Value extends HandleValue = HandleValue> {
  readonly #value: Value;
  #life!: Life;
  #dropped = false;
  // eslint-disable-next-line no-unused-private-class-members
  #parents: readonly Handle[] | undefined;

  static {
    lifeOf = (handle) => handle.#life;
    tie = (handle, life) => {
      handle.#life = life;
      if (life.parents.size > 0) handle.#parents = Array.from(life.parents, handleOf);
    };
  }

  /** Handles come from the binding's functions. */
  constructor(value: Value, kind: object) {
    if (!kinds.has(kind))
      throw new TypeError(`a ${new.target.name} can only come from the library`);
    this.#value = value;
  }

  /** Whether it has been closed or given away, or has ended with its parent or owner. */
  get disposed(): boolean {
    return this.#dropped || this.#life.ended;
  }

  /** What C knows it by. Asking for it once it is closed throws. */
  get value(): Value {
    if (this.disposed) throw new TypeError(`this ${this.constructor.name} has been disposed`);
    calls.active?.keep(this.#life);
    this.#life.fields?.confirm();
    return this.#value;
  }

  /** Closes it, after the handles that live within it. A borrowed one is only let go. Twice is harmless. */
  dispose(): void {
    if (this.disposed) return;
    const life = this.#life;
    if (life.ownership === "borrowed") {
      this.#dropped = true;
      life.handle = undefined;
      return life.prune();
    }
    life.expectIdle();
    withLock(() => life.close());
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** Gives it up unclosed, for C to take over, and returns its value. It and its children are then refused. */
  release(): Value {
    const { value } = this;
    this.#life.abandon();
    return value;
  }
}

/** Throws unless it is the program's to end. */
export function expectOwn(life: Life, name: string): void {
  if (life.ownership === "borrowed")
    throw new TypeError(`${name} is borrowed, so only its owner can close it or give it away`);
  life.expectIdle();
}
