import { wrongType } from "../errors.js";
import type { Keeper } from "../lifetimes/keeper.js";
import type { Pointable } from "../memory/field-types.js";
import { Handle } from "../memory/handle.js";
import { addressOf, pointer } from "../memory/memory.js";
import { passPointer } from "../memory/pass-pointer.js";
import type { Passed } from "../values/codec.js";
import { float64, int32, int64, uint32, uint64 } from "../values/scalars.js";
import { encodeUnits } from "../values/stored-text.js";
import { string } from "../values/text.js";
import {
  addressOfTyped,
  Callback,
  CallbackType,
  type AnyFunction,
  type CallbackArgument,
} from "./callback.js";
import type { FunctionPointer } from "./function-pointer.js";

/** An argument for C's `...`. C cannot tell its type, so it is given with one. */
export type VariadicArgument =
  | readonly ["int" | "uint" | "long" | "double", number]
  | readonly ["int64" | "uint64", bigint | number]
  | readonly ["string", string]
  | readonly ["pointer", bigint | Exclude<Pointable, string> | null]
  | readonly [Pick<FunctionPointer<AnyFunction>, "field">, CallbackArgument<AnyFunction> | null];

const TYPES: Readonly<Record<string, Passed<unknown>>> = {
  int: int32,
  uint: uint32,
  long: process.platform === "win32" ? int32 : int64,
  int64,
  uint64,
  double: float64,
  string,
  pointer,
};

function passAny(value: unknown, name: string): unknown {
  if (value instanceof Callback) return addressOfTyped(value, name);
  return passPointer(value instanceof Handle ? value.value : value, name, { size: 0 });
}

function passOne(arg: unknown, name: string, keeper?: Keeper): [type: unknown, value: unknown] {
  const [kind, value]: readonly unknown[] = Array.isArray(arg) ? arg : [];
  if (kind instanceof CallbackType)
    return [
      pointer.native,
      kind.addressFor(value === null ? null : kind.check(value as 0n, name), keeper),
    ];
  if (kind === "pointer") return [pointer.native, passAny(value, name)];
  // koffi's own copy of text lasts only for the call.
  if (kind === "string" && keeper)
    return [pointer.native, encodeUnits(`${string.check(value, name)}\0`, 1)];
  const type = typeof kind === "string" && Object.hasOwn(TYPES, kind) && TYPES[kind];
  if (type) return [type.native, type.toNative(type.check(value, name))];
  throw wrongType(
    name,
    `[type, value], where type is one of ${Object.keys(TYPES).join(", ")}, or a type of function pointer`,
    arg,
  );
}

/** Checks variadic arguments, and lays them out for koffi. */
export function variadic(args: readonly VariadicArgument[]): unknown[] {
  return args.flatMap((arg, i) => passOne(arg, `args[${i}]`));
}

/** {@link variadic}, where C goes on using the text, memory and callbacks that it is given. */
export function keptVariadic(args: readonly VariadicArgument[], keeper: Keeper): unknown[] {
  return args.flatMap((arg, i) => {
    const [type, value] = passOne(arg, `args[${i}]`, keeper);
    return [type, ArrayBuffer.isView(value) ? addressOf(keeper.keep(() => value)) : value];
  });
}
