import type { TypeObject } from "koffi";
import { type Passed, type Signature } from "../values/codec.js";
import { wrongType } from "../errors.js";
import { koffi } from "../koffi.js";
import { pointer } from "../memory/memory.js";
import { float64, int32, int64, uint32, uint64 } from "../values/scalars.js";
import { string } from "../values/text.js";

/** A C function, unchecked. */
export type Call<Result = unknown> = (...args: unknown[]) => Result;

/** A C function that is looked up when it is first called. */
export class NativeFunction<Result = unknown> {
  /** Calls it. After the first time, this is koffi's own function, with nothing in between. */
  call: Call<Result>;

  constructor(bind: () => Call) {
    this.call = (...args) => (this.call = bind() as Call<Result>)(...args);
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

/** An argument for C's `...`. C cannot tell its type, so it is given with one. */
export type VariadicArgument =
  | readonly ["int" | "uint" | "double", number]
  | readonly ["int64" | "uint64", bigint | number]
  | readonly ["string", string]
  | readonly ["pointer", bigint | null];

/** Checks variadic arguments, and lays them out for koffi. */
export function variadic(args: readonly VariadicArgument[]): unknown[] {
  const types: Record<string, Passed<unknown>> = {
    int: int32,
    uint: uint32,
    int64,
    uint64,
    double: float64,
    string,
    pointer,
  };
  return args.flatMap((arg, i) => {
    const type = Array.isArray(arg) && Object.hasOwn(types, arg[0]) && types[arg[0]];
    if (type) return [type.native, type.toNative(type.check(arg[1], `args[${i}]`))];
    throw wrongType(
      `args[${i}]`,
      `[type, value], where type is one of ${Object.keys(types).join(", ")}`,
      arg,
    );
  });
}
