import type { Scope } from "../calls/scope.js";
import { wrongType } from "../errors.js";
import { expectOwn, handleOf, kinds, lifeOf, livesOf, tie } from "../memory/handle.js";
import type { Handle, Handles, HandleValue } from "../memory/handle.js";
import { withLock } from "../threads/lock.js";
import { Life, type Ownership, type Species } from "./life.js";

/** How a class of handles is closed. */
export interface HandleOptions<Value> {
  readonly close: (value: Value) => void;
  /** The integer that stands for no handle. */
  readonly invalid?: Value;
  /** Closes a handle that we own when it is garbage collected. */
  readonly finalize?: boolean;
}

/** The life whose closing function is being called. */
let closing: Life | undefined;

/** Keeps track of the open handles of one class. */
export class HandleKind<T extends Handle<Value>, Value extends HandleValue> {
  readonly #class: new (value: Value, kind: never) => T;
  readonly #options: HandleOptions<Value>;
  readonly #species: Species;
  readonly #open = new Map<HandleValue, Life>();
  readonly #collected = new FinalizationRegistry<Life>((life) => {
    if (life.ended || life.handle?.deref()) return;
    try {
      if (life.ownership === "owned" && this.#options.finalize) withLock(() => life.close());
      else life.prune();
    } catch {
      // Nobody is left to tell.
    }
  });

  constructor(type: new (value: Value, kind: never) => T, options: HandleOptions<Value>) {
    this.#class = type;
    this.#options = options;
    this.#species = {
      name: type.name,
      forget: (life) => {
        this.#open.delete(life.value);
        this.#collected.unregister(life);
      },
      close(life) {
        const outer = closing;
        closing = life;
        try {
          options.close(life.value as Value);
        } finally {
          closing = outer;
        }
      },
      make: (life) => {
        const handle = new type(life.value as Value, this as never);
        life.handle = new WeakRef(handle);
        this.#collected.register(handle, life, life);
        tie(handle, life);
        return handle;
      },
    };
    kinds.add(this);
  }

  #isAbsent(value: Value | null): value is null {
    return value === null || value === this.#options.invalid;
  }

  #handle(value: Value, ownership: Ownership, parents: readonly Life[] = []): T {
    let life = this.#open.get(value);
    // Its owner has freed it, or has given it up. Either way this is not the one that was borrowed.
    if (life?.ownership === "borrowed" && ownership === "owned") life = void life.abandon();
    if (!life) this.#open.set(value, (life = new Life(this.#species, value, ownership)));
    else if (life.ownership === "unknown") life.ownership = ownership;
    const handle = handleOf(life) as T;
    if (parents.length === 0 || life.ownership !== ownership) return handle;
    for (const parent of parents) life.attach(parent);
    tie(handle, life);
    return handle;
  }

  /** The handle for a value from C. One that is already open is the same object, so it closes once. */
  wrap(value: Value, owned: boolean): T {
    return this.#handle(value, owned ? "owned" : "unknown");
  }

  /** {@link wrap}, for a value that may stand for no handle. */
  wrapNullable(value: Value | null, owned: boolean): T | null {
    return this.#isAbsent(value) ? null : this.wrap(value, owned);
  }

  /** {@link wrapNullable}, for one that must be closed before `parents` are. */
  wrapWithin(value: Value | null, owned: boolean, parents: Handles): T | null {
    if (this.#isAbsent(value)) return null;
    return this.#handle(value, owned ? "owned" : "unknown", livesOf(parents));
  }

  /** The handle for a value that `owners` free, or that C keeps for good if there are none. */
  borrow(value: Value | null, owners: Handles): T | null {
    return this.#isAbsent(value) ? null : this.#handle(value, "borrowed", livesOf(owners));
  }

  /** The handle for a callback's argument. One that is new ends with `visit`. */
  visit(value: Value | null, visit: Pick<Scope, "defer">): T | null {
    if (this.#isAbsent(value)) return null;
    const known = this.#open.get(value);
    if (known) return handleOf(known) as T;
    const handle = this.#handle(value, "borrowed");
    visit.defer(() => {
      const life = lifeOf(handle);
      try {
        if (!life.ended) withLock(() => life.closeChildren());
      } finally {
        life.abandon();
      }
    });
    return handle;
  }

  /** Has `scope` close what C has just opened, should the caller never get it. */
  adopt(value: Value | null, scope: Scope): void {
    this.adoptWithin(value, scope, []);
  }

  /** {@link adopt}, for one that must be closed before `parents` are. */
  adoptWithin(value: Value | null, scope: Scope, parents: Handles): void {
    const known = value === null ? undefined : this.#open.get(value);
    if (known && known.ownership !== "borrowed") return;
    const handle = this.wrapWithin(value, true, parents);
    if (handle) scope.hold(handle);
  }

  #among(lives: readonly Life[]): Life[] {
    const isOurs = (life: Life): boolean => life.species === this.#species && !life.ended;
    return lives.flatMap((life) =>
      isOurs(life) ? life : ([...life.lineage()].find(isOurs) ?? []),
    );
  }

  /** For each of `handles`, itself or the nearest that it lives within, if that is of this class. */
  among(handles: Handles): T[] {
    return this.#among(livesOf(handles)).map(handleOf) as T[];
  }

  /** The value of the first {@link among} `handles` or, with none given, above the one being closed. */
  context(handles?: Handles): Value | null {
    const [found] = this.#among(handles ? livesOf(handles) : closing ? [closing] : []);
    return (found?.value as Value | undefined) ?? this.#options.invalid ?? null;
  }

  /** Returns an open handle of this class, or throws an error that calls it `name`. */
  check(value: unknown, name: string): T {
    if (!(value instanceof this.#class)) throw wrongType(name, `a ${this.#class.name}`, value);
    if (value.disposed) throw new TypeError(`${name} has been disposed`);
    return value;
  }

  /** Whether `handle` is still the one that `value` stands for. */
  isOpen(handle: T, value: Value): boolean {
    return !handle.disposed && this.#open.get(value) === lifeOf(handle);
  }

  /** Marks a handle as closed, once its children are, and gives its value for the last time. */
  take(handle: T): Value {
    const life = lifeOf(this.check(handle, `this ${this.#class.name}`));
    expectOwn(life, `this ${this.#class.name}`);
    life.closeChildren();
    life.consume();
    return life.value as Value;
  }

  /** Closes an open handle. */
  close(handle: T): void {
    this.check(handle, `this ${this.#class.name}`).dispose();
  }
}
