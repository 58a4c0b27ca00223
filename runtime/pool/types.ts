/// <reference lib="es2022" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
// These reach our users through the declarations, so they need no `lib` setting of their own.

import type { AnyFunction } from "../calls/callback.js";

/** The part of an `AbortSignal` that a pool uses, so that its types need no DOM or Node library. */
export interface PoolSignal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/** How a call through a pool can be cut short. Either way, the process that runs it is ended. */
export interface CallOptions {
  /** Rejects waiting, running and later calls with the signal's reason. */
  readonly signal?: PoolSignal | undefined;
  /** The milliseconds that one call may run, not counting its wait for a process. No limit by default. */
  readonly timeout?: number | undefined;
}

/** The options of `createPool`. */
export interface PoolOptions extends CallOptions {
  /** The most processes to run at once. By default the number of cores, up to 4. */
  readonly size?: number | undefined;
}

/** A binding's functions, each returning a promise. */
export type PoolCalls<Api> = {
  readonly [
    Name in keyof Api as Api[Name] extends AnyFunction ? Exclude<Name, "then" | "with"> : never
  ]: Api[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Result>
    : never;
} & {
  /** The same pool, with a further signal or another time limit for the calls made through it. */
  with(options: CallOptions): PoolCalls<Api>;
};

/** How a pool is ended. */
export interface PoolDisposal {
  /** Refuses new calls, lets earlier ones finish, and waits for the processes to end. */
  dispose(): Promise<void>;
}

/** A binding's functions, run in child processes. A C function named `dispose` keeps its name. */
export type Pool<Api> = PoolCalls<Api> &
  Omit<PoolDisposal, keyof Api> & { [Symbol.asyncDispose](): Promise<void> };
