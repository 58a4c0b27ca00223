import type { TypeObject } from "koffi";
import type { Signature } from "../values/codec.js";
import { wrongType } from "../errors.js";
import { koffi } from "../koffi.js";
import type { Layout } from "../records/layout.js";
import { pointer } from "../memory/memory.js";
import { prototypeOf } from "./native-function.js";
import { reenter, type Scope } from "./scope.js";

/** Any function. */
export type AnyFunction = (...args: never[]) => unknown;

const registered = new WeakMap<Callback<AnyFunction>, Map<CallbackType, bigint>>();

/** A function that C may keep calling until you dispose of it. */
export class Callback<F extends AnyFunction> {
  constructor(readonly run: F) {
    if (typeof run !== "function") throw wrongType("a callback", "a function", run);
    registered.set(this, new Map());
  }

  /** Gives up its slot. C must not call it again. Twice is harmless. */
  dispose(): void {
    registered.get(this)?.forEach((address) => koffi().unregister(address));
    registered.delete(this);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** What a function pointer parameter takes: a function, a {@link Callback}, or C's own pointer. */
export type CallbackArgument<F extends AnyFunction> = F | Callback<F> | bigint;

/** The C type of one callback parameter. */
export class CallbackType {
  #type: TypeObject | undefined;
  readonly #forever = new Map<AnyFunction, bigint>();

  constructor(
    private readonly name: string,
    private readonly signature: Signature,
    private readonly onThrow = 0,
  ) {}

  /** Returns what can be passed as this callback, or throws an error that calls it `name`. */
  check<T>(value: T, name: string): T {
    if (value instanceof Callback && !registered.has(value))
      throw new TypeError(`${name} has been disposed`);
    if (typeof value === "function" || typeof value === "bigint" || value instanceof Callback)
      return value;
    throw wrongType(name, "a function", value);
  }

  /** The address for C. A plain function lasts until `scope` closes or, without one, for good. */
  address(value: CallbackArgument<AnyFunction> | null, scope?: Scope): bigint | null {
    if (value === null || typeof value === "bigint") return pointer.check(value, this.name);
    if (value instanceof Callback) return this.#once(registered.get(value)!, this, value.run);
    if (!scope) return this.#once(this.#forever, value, value);
    const address = this.#register(value);
    scope.defer(() => koffi().unregister(address));
    return address;
  }

  #once<Key>(known: Map<Key, bigint>, key: Key, run: AnyFunction): bigint {
    const address = known.get(key) ?? this.#register(run);
    known.set(key, address);
    return address;
  }

  #register(run: AnyFunction): bigint {
    const [result, parameters] = this.signature();
    const name = `the result of ${this.name}`;
    const fallback =
      result === pointer
        ? null
        : result.native === "bool"
          ? this.onThrow !== 0
          : typeof result.native === "string"
            ? this.onThrow
            : (result as Layout<object>).zeroNative();
    const entry = (...args: unknown[]): unknown =>
      reenter(() => {
        const values = parameters.map((parameter, i) => parameter.fromNative(args[i]));
        return result.toNative(result.check(run(...(values as never[])), name));
      }, fallback);
    this.#type ??= koffi().pointer(prototypeOf(this.signature));
    try {
      return koffi().register(entry, this.#type);
    } catch (cause) {
      throw new RangeError(
        `no slot is left for ${this.name}; pass a Callback and dispose of it, or declare its lifetime as "call"`,
        { cause },
      );
    }
  }
}
