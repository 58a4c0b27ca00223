import type { TypeObject } from "koffi";
import type { Signature } from "../values/codec.js";
import { koffi } from "../koffi.js";

/** A C function, unchecked. */
export type Call<Result = unknown> = (...args: unknown[]) => Result;

/** A C function that is looked up when it is first called. */
export class NativeFunction<Result = unknown> {
  /** Calls it. After the first time, this is koffi's own function, with nothing in between. */
  call: Call<Result>;

  #bind: (() => Call) | undefined;

  constructor(bind: () => Call) {
    this.#bind = bind;
    this.call = (...args) => this.bound()(...args);
  }

  /** koffi's own function, which is looked up now if it has not been. */
  bound(): Call<Result> {
    if (this.#bind) this.call = this.#bind() as Call<Result>;
    this.#bind = undefined;
    return this.call;
  }
}

/** A signature as koffi takes it. */
export function nativeTypes(signature: Signature): [result: TypeObject, parameters: TypeObject[]] {
  const [result, parameters, variadic] = signature();
  const types = [
    ...parameters.map((parameter) => parameter.native),
    ...(variadic ? [variadic] : []),
  ];
  return [result.native as TypeObject, types as TypeObject[]];
}

export function prototypeOf(signature: Signature): TypeObject {
  return koffi().proto(...nativeTypes(signature));
}

/** Gives the functions of one signature that C hands over by address. */
export function functionsAt<Result>(
  signature: Signature,
  what: string,
): (address: bigint | null) => NativeFunction<Result> {
  const known = new Map<bigint, NativeFunction<Result>>();
  return (address) => {
    if (address === null) throw new RangeError(`${what} reported success but gave no function`);
    const found =
      known.get(address) ??
      new NativeFunction<Result>(() => koffi().decode(address, prototypeOf(signature)));
    known.set(address, found);
    return found;
  };
}
