// A box, as the code that boxes are built on knows one.
import type { Codec } from "../values/codec.js";

/** The key of the method that gives a box as koffi takes it, once all that it points to is seen to be there. */
export const LEND = Symbol("lend");

export interface Boxed {
  readonly codec: Codec<unknown>;
  readonly address: bigint;
  [LEND](): unknown;
}

export function isBoxed(value: unknown): value is Boxed {
  return (value as Partial<Boxed> | null | undefined)?.[LEND] !== undefined;
}
