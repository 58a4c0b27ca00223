// The types with which a struct at a fixed address is read and set.
import type { AnyFunction, Callback } from "../calls/callback.js";
import type { BareStruct } from "../records/struct.js";
import type { Handle } from "./handle.js";

/** What a pointer in a box can be aimed at, besides an address: memory, text, another box, a handle or a callback. The box keeps it alive. */
export type Pointable =
  ArrayBufferView | string | { readonly address: bigint } | Handle | Callback<AnyFunction>;

/** The plain object that a struct is made from. */
export type InitOf<T> = T extends BareStruct<infer Init> ? Init : never;

/** What a box takes where a struct takes `V`. */
export type Settable<V> = [Extract<V, AnyFunction>] extends [never]
  ? null extends V
    ? V | Pointable | bigint
    : [V] extends [number | bigint | boolean | string]
      ? V
      : [V] extends [ArrayLike<infer Element>]
        ? ArrayLike<Settable<Element>> | ArrayBufferView | string | null
        : V | { readonly [Name in keyof V]?: Settable<V[Name]> }
  : V;

/** Some of the fields of the struct `T`, as a box takes them. */
export type FieldChanges<T> = { readonly [Name in keyof InitOf<T>]?: Settable<InitOf<T>[Name]> };

/** A C function that was reached through a pointer of type `F`. Its pointers take what a box's do. */
export type Callable<F> = F extends (...args: infer Args) => infer Result
  ? (...args: { [I in keyof Args]: null extends Args[I] ? Args[I] | Pointable : Args[I] }) => Result
  : never;

/** A field of the struct `T`, as a box gives it. A function pointer can be called. */
export type FieldOf<T, Name extends keyof InitOf<T>> = [
  Extract<InitOf<T>[Name], AnyFunction>,
] extends [never]
  ? T[Name & keyof T]
  : Callable<Extract<InitOf<T>[Name], AnyFunction>> | null;
