import type { Extent } from "../measure.js";

/** What layout needs to know of a member. */
export interface Slot extends Extent {
  readonly bitWidth?: number;
  readonly named: boolean;
  readonly packed: boolean;
  /** The alignment that an attribute asks for, or 0. */
  readonly asked: number;
}

/** What layout needs to know of the record. */
export interface Rules {
  readonly union: boolean;
  readonly packed: boolean;
  readonly asked: number;
  /** The `#pragma pack` in force, or 0. */
  readonly pack: number;
}

export interface Placement extends Extent {
  readonly bitOffsets: readonly number[];
  /** The alignment that packing cannot lower, which only Windows has. */
  readonly required: number;
}

export const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;
