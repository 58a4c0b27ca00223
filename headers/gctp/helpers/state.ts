// GCTP keeps one set of parameters for each projection and direction, for the whole process.
// We remember whose they are, and set ours again when someone else has replaced them.
import { lockEpoch } from "misr-bindgen/codegenv1";
import { HOM, LAMCC, POLYC, SPCS, TM } from "./systems.js";

export interface Point {
  x: number;
  y: number;
}

export interface Place {
  lon: number;
  lat: number;
}

export type Direction = "for" | "inv";

/** A projection in one direction. */
export type Project<Result> = (a: number, b: number) => Result;

/** One set of parameters, for one direction. */
export interface Setup<Result = unknown> {
  /** Which of GCTP's sets it goes in. */
  readonly bank: number;
  /** Gives GCTP the parameters. */
  readonly install: () => void;
  /** Projects a point, through C's function where that is right. */
  readonly project: (native: Project<Result>, a: number, b: number) => Result;
}

const INVERSE = 32;

export const slotOf = (system: number, direction: Direction): number =>
  direction === "for" ? system : system + INVERSE;

/** State Plane works by setting up one of four other projections. */
export const bankOf = (system: number, direction: Direction): number =>
  slotOf([LAMCC, POLYC, TM, HOM].includes(system) ? SPCS : system, direction);

const state = {
  epoch: -1,
  /** By bank: what GCTP holds, as far as we know. */
  installed: new Array<unknown>(2 * INVERSE).fill(undefined),
  /** By slot: what this thread last asked for, which `hamfor` and the like use. */
  chosen: new Array<unknown>(2 * INVERSE).fill(undefined),
};

/** Makes GCTP hold this setup. The caller has the lock. */
export function ensure<Result>(setup: Setup<Result>): void {
  const epoch = lockEpoch();
  if (epoch !== state.epoch) {
    state.installed.fill(undefined);
    state.epoch = epoch;
  }
  if (state.installed[setup.bank] === setup) return;
  // A set-up that fails has still overwritten some of the parameters.
  forget(setup.bank);
  setup.install();
  state.installed[setup.bank] = setup;
}

export function forget(bank: number): void {
  state.installed[bank] = undefined;
}

export const chosen = <Result>(slot: number): Setup<Result> | undefined =>
  state.chosen[slot] as Setup<Result> | undefined;

export function choose<Result>(slot: number, setup: Setup<Result> | undefined): void {
  state.chosen[slot] = setup;
}

/** Runs set-up calls without changing what `hamfor` and the like use afterwards. */
export function aside<T>(work: () => T): T {
  const before = state.chosen.slice();
  try {
    return work();
  } finally {
    state.chosen = before;
  }
}
