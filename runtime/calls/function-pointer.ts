import { koffi } from "../koffi.js";
import { Keeper } from "../lifetimes/keeper.js";
import type { Callable } from "../memory/field-types.js";
import { pointer } from "../memory/memory.js";
import { lendPointer } from "../memory/pass-pointer.js";
import type { Codec, Passed, Signature } from "../values/codec.js";
import { pointeeOf, type PointerCodec } from "../values/pointers.js";
import { string } from "../values/text.js";
import { CallbackType, ownAddresses, type AnyFunction, type CallbackArgument } from "./callback.js";
import { fromC, isHidden, toC, type ArgumentRule } from "./described-arguments.js";
import { prototypeOf, type Call } from "./native-function.js";
import { lockedScope, scope, type Scope } from "./scope.js";

/** What a config says about a type of function pointer. */
export interface FunctionPointerOptions {
  /** What C gets when a callback throws. */
  readonly onThrow?: number;
  /** Calls take no lock. */
  readonly pure?: boolean;
  /** What each parameter means. It is a function so that types may come in any order. */
  readonly parameters?: () => readonly ArgumentRule[];
}

/** A C type of function pointer, which JavaScript sees as `F`. */
export class FunctionPointer<F extends AnyFunction> extends CallbackType {
  readonly #name: string;
  readonly #signature: Signature;
  readonly #options: FunctionPointerOptions;
  readonly #known = new Map<bigint, AnyFunction>();

  /** These come from a binding. */
  constructor(name: string, signature: Signature, options: FunctionPointerOptions = {}) {
    super(name, signature, options.onThrow);
    this.#name = name;
    this.#signature = signature;
    this.#options = options;
  }

  /** As a struct's field, whose value is an address. */
  readonly field: PointerCodec<bigint | null> & Passed<bigint | null> = {
    ...pointer,
    pointee: { function: this },
    check: (value, name) => this.address(value === null ? null : this.check(value as F, name)),
  };

  /** As a box holds it, whose value can be called. */
  readonly layout = {
    ...this.field,
    read: (view: DataView, at: number) => this.at(pointer.read(view, at)),
  } as Codec<unknown> as Codec<Callable<F> | null>;

  /** What a box of it takes. It has no value. */
  declare readonly takes?: CallbackArgument<F>;

  /** The C function at an address, with its arguments checked. A null pointer gives null. */
  at(address: bigint | null): Callable<F> | null {
    const checked = pointer.check(address, "address");
    if (checked === null) return null;
    const found = this.#known.get(checked) ?? this.#bind(checked);
    this.#known.set(checked, found);
    return found as Callable<F>;
  }

  #bind(address: bigint): AnyFunction {
    const [result, parameters] = this.#signature();
    const native: Call = koffi().decode(address, prototypeOf(this.#signature));
    const rules = this.#options.parameters?.() ?? parameters.map(() => null);
    const callable = (...given: unknown[]): unknown => {
      const call = this.#options.pure ? scope() : lockedScope();
      try {
        return result.fromNative(native(...this.#encode(given, parameters, rules, call)));
      } finally {
        call.close();
      }
    };
    ownAddresses.set(callable, [this, address]);
    return callable;
  }

  #encode(
    given: readonly unknown[],
    parameters: readonly Passed<unknown>[],
    rules: readonly ArgumentRule[],
    call: Scope,
  ): unknown[] {
    const lengths = new Map<number, number>();
    let next = 0;
    const args = parameters.map((parameter, i) => {
      const value = isHidden(rules[i]) ? undefined : given[next++];
      const name = `argument ${next} of ${this.#name}`;
      const counted = (at: number, length: number): void => {
        if ((lengths.get(at) ?? length) !== length)
          throw new RangeError(`${name} must have ${lengths.get(at)} elements, not ${length}`);
        lengths.set(at, length);
      };
      if (rules[i]) return toC(rules[i], value, name, counted, call);
      const pointee = pointeeOf(parameter as unknown as Codec<unknown>);
      if (pointee) return lendPointer(value, name, pointee);
      return value === null && parameter === string
        ? null
        : parameter.toNative(parameter.check(value, name));
    });
    return args.map((arg, i) =>
      rules[i]?.as === "count" ? parameters[i].check(lengths.get(i) ?? 0, "the length") : arg,
    );
  }

  protected override adapt(run: AnyFunction): AnyFunction {
    const rules = this.#options.parameters?.();
    if (!rules) return run;
    return (...args: unknown[]) => {
      const visit = new Keeper();
      try {
        const shown = [...rules.keys()].filter((i) => !isHidden(rules[i]));
        return run(...(shown.map((i) => fromC(rules[i], i, args, visit)) as never[]));
      } finally {
        visit.release();
      }
    };
  }
}
