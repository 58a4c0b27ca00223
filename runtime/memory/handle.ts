import { wrongType } from "../errors.js";
import { withLock } from "../threads/lock.js";
import type { Scope } from "../calls/scope.js";

/** What C knows a handle by: an integer or an address. */
export type HandleValue = number | bigint;

/** How a class of handles is closed. */
export interface HandleOptions<Value> {
  readonly close: (value: Value) => void;
  /** The integer that stands for no handle. */
  readonly invalid?: Value;
  /** Closes a handle that we own when it is garbage collected. */
  readonly finalize?: boolean;
}

/** Something that C has opened, and that must be closed. */
export abstract class Handle<Value extends HandleValue = HandleValue> {
  readonly #value: Value;
  readonly #kind: HandleKind<Handle<Value>, Value>;

  /** Handles come from the binding's functions. */
  constructor(value: Value, kind: HandleKind<Handle<Value>, Value>) {
    if (!(kind instanceof HandleKind))
      throw new TypeError(`a ${new.target.name} can only come from the library`);
    this.#value = value;
    this.#kind = kind;
  }

  /** Whether it has been closed. */
  get disposed(): boolean {
    return !this.#kind.isOpen(this, this.#value);
  }

  /** What C knows it by. Asking for it once it is closed throws. */
  get value(): Value {
    if (this.disposed) throw new TypeError(`this ${this.constructor.name} has been disposed`);
    return this.#value;
  }

  /** Closes it. Twice is harmless. */
  dispose(): void {
    if (!this.disposed) this.#kind.close(this);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** Keeps track of the open handles of one class. */
export class HandleKind<T extends Handle<Value>, Value extends HandleValue> {
  readonly #class: new (value: Value, kind: never) => T;
  readonly #options: HandleOptions<Value>;
  readonly #open = new Map<Value, WeakRef<T>>();
  readonly #abandoned = new FinalizationRegistry<{ value: Value; owned: boolean }>(
    ({ value, owned }) => {
      if (this.#open.get(value)?.deref()) return;
      this.#open.delete(value);
      try {
        if (owned && this.#options.finalize) withLock(() => this.#options.close(value));
      } catch {
        // Nobody is left to tell.
      }
    },
  );

  constructor(type: new (value: Value, kind: never) => T, options: HandleOptions<Value>) {
    this.#class = type;
    this.#options = options;
  }

  /** The handle for a value from C. One that is already open is the same object, so it closes once. */
  wrap(value: Value, owned: boolean): T {
    const known = this.#open.get(value)?.deref();
    if (known) return known;
    const handle = new this.#class(value, this as never);
    this.#open.set(value, new WeakRef(handle));
    this.#abandoned.register(handle, { value, owned }, handle);
    return handle;
  }

  /** {@link wrap}, for a value that may stand for no handle. */
  wrapNullable(value: Value | null, owned: boolean): T | null {
    return value === null || value === this.#options.invalid ? null : this.wrap(value, owned);
  }

  /** Has `scope` close what C has just opened, should the caller never get it. */
  adopt(value: Value | null, scope: Scope): void {
    if (value === null || this.#open.get(value)?.deref()) return;
    const handle = this.wrapNullable(value, true);
    if (handle) scope.hold(handle);
  }

  /** Returns an open handle of this class, or throws an error that calls it `name`. */
  check(value: unknown, name: string): T {
    if (!(value instanceof this.#class)) throw wrongType(name, `a ${this.#class.name}`, value);
    if (value.disposed) throw new TypeError(`${name} has been disposed`);
    return value;
  }

  /** Whether `handle` is still the one that `value` stands for. */
  isOpen(handle: T, value: Value): boolean {
    return this.#open.get(value)?.deref() === handle;
  }

  /** Marks a handle as closed, and gives its value for the last time. */
  take(handle: T): Value {
    const { value } = handle;
    this.#open.delete(value);
    this.#abandoned.unregister(handle);
    return value;
  }

  /** Closes an open handle. */
  close(handle: T): void {
    withLock(() => this.#options.close(this.take(handle)));
  }
}
