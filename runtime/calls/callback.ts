import type { TypeObject } from "koffi";
import type { Passed, Signature } from "../values/codec.js";
import { wrongType } from "../errors.js";
import { koffi } from "../koffi.js";
import type { Layout } from "../records/layout.js";
import { pointer } from "../memory/memory.js";
import { outlastingThread, withoutGate } from "../threads/mortal-callback.js";
import { prototypeOf } from "./native-function.js";
import { now, whenUnused } from "./running.js";
import { reenter, type Scope } from "./scope.js";

/** Any function. */
export type AnyFunction = (...args: never[]) => unknown;

const registered = new WeakMap<Callback<AnyFunction>, Map<CallbackType, bigint>>();

/** The type and address of each C function that has been made callable, so that it goes back as itself. */
export const ownAddresses = new WeakMap<AnyFunction, readonly [CallbackType, bigint]>();

const unregister = (address: bigint): void => koffi().unregister(withoutGate(address));

export const isDisposed = (callback: Callback<AnyFunction>): boolean => !registered.has(callback);

/** Whether C passes the same things to functions of two types. */
let agree: (a: CallbackType, b: CallbackType) => boolean;

/** The address of a callback where nothing says its C type, which it must have from an earlier use. */
export function addressOfTyped(callback: Callback<AnyFunction>, name: string): bigint {
  if (isDisposed(callback)) throw new TypeError(`${name} has been disposed`);
  const [first, ...others] = registered.get(callback)!;
  if (first && others.every(([type]) => agree(type, first[0]))) return first[1];
  throw new TypeError(
    `${name} is a Callback whose C type is not known here; give it with its type of function pointer`,
  );
}

/** koffi 3.3.4 reads a callback's unsigned 64-bit argument as a signed one. */
function argumentOf(parameter: Passed<unknown>, value: unknown): unknown {
  const isWrapped = parameter.native === "uint64" && (value as number | bigint) < 0;
  return parameter.fromNative(isWrapped ? BigInt.asUintN(64, BigInt(value as bigint)) : value);
}

/** A function that C may keep calling until you dispose of it. */
export class Callback<F extends AnyFunction> {
  readonly #born = now();

  constructor(readonly run: F) {
    if (typeof run !== "function") throw wrongType("a callback", "a function", run);
    registered.set(this, new Map());
  }

  /** Gives up its slot. C must not call it again. Twice is harmless. */
  dispose(): void {
    const addresses = registered.get(this);
    registered.delete(this);
    // A call that is waiting for a callback may yet call this one again.
    whenUnused(this.#born, () => addresses?.forEach(unregister));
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
  readonly #kept = new WeakMap<object, Map<AnyFunction, bigint>>();

  static {
    const natives = (type: CallbackType): unknown[] =>
      type
        .signature()
        .flat()
        .map((part) => (part as Passed<unknown>).native);
    agree = (a, b) => {
      const [left, right] = [natives(a), natives(b)];
      const isAddress = (native: unknown): boolean =>
        typeof native === "string" && native.endsWith("*");
      return (
        left.length === right.length &&
        left.every((native, i) => native === right[i] || (isAddress(native) && isAddress(right[i])))
      );
    };
  }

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
    if (!scope || ownAddresses.has(value)) return this.addressFor(value);
    const address = this.#register(value);
    scope.defer(() => koffi().unregister(address));
    return address;
  }

  /** {@link address}, where a plain function lasts as long as `keeper` does or, without one, for good. */
  addressFor(
    value: CallbackArgument<AnyFunction> | null,
    keeper?: Pick<Scope, "defer">,
  ): bigint | null {
    if (typeof value !== "function") return this.address(value);
    const own = ownAddresses.get(value);
    if (own && agree(own[0], this)) return own[1];
    if (own) throw new TypeError(`${this.name} cannot be a C function of the type ${own[0].name}`);
    if (!keeper) return this.#once(this.#forever, value, value);
    const known = this.#kept.get(keeper) ?? new Map<AnyFunction, bigint>();
    if (!this.#kept.has(keeper)) {
      this.#kept.set(keeper, known);
      keeper.defer(() => {
        this.#kept.delete(keeper);
        known.forEach(unregister);
      });
    }
    return this.#once(known, value, value);
  }

  /** What takes C's arguments as they are declared, and calls `run`. */
  protected adapt(run: AnyFunction): AnyFunction {
    return run;
  }

  #once<Key>(known: Map<Key, bigint>, key: Key, run: AnyFunction): bigint {
    const address = known.get(key) ?? this.#registerToKeep(run);
    known.set(key, address);
    return address;
  }

  /** C may hold this one for longer than the thread lasts. */
  #registerToKeep(run: AnyFunction): bigint {
    const result = this.signature()[0].native as TypeObject | string;
    return outlastingThread(this.#register(run), this.name, result, this.onThrow);
  }

  #register(given: AnyFunction): bigint {
    const run = this.adapt(given);
    const [result, parameters] = this.signature();
    const name = `the result of ${this.name}`;
    const fallback =
      result.native === pointer.native
        ? null
        : result.native === "bool"
          ? this.onThrow !== 0
          : typeof result.native === "string"
            ? this.onThrow
            : (result as Layout<object>).zeroNative();
    const entry = (...args: unknown[]): unknown =>
      reenter(() => {
        const values = parameters.map((parameter, i) => argumentOf(parameter, args[i]));
        return result.toNative(result.check(run(...(values as never[])), name));
      }, fallback);
    this.#type ??= koffi().pointer(prototypeOf(this.signature));
    try {
      return koffi().register(entry, this.#type);
    } catch (cause) {
      throw new RangeError(
        `no slot is left for ${this.name}; pass a Callback and dispose of it, or declare its lifetime as "call", or its owner`,
        { cause },
      );
    }
  }
}
