import { PoolError } from "./error.js";
import { FIRST_FOLDER } from "./first-folder.js";
import { Packer } from "./pack.js";
import { type Api, bytesOf, isClass } from "./packed.js";
import type { Scheduler } from "./scheduler.js";
import type { CallOptions, Pool, PoolOptions, PoolSignal } from "./types.js";
import { Unpacker } from "./unpack.js";

export { PoolError, type PoolErrorCode } from "./error.js";
export type { CallOptions, Pool, PoolCalls, PoolOptions, PoolSignal } from "./types.js";

/** Node's timers fire at once when asked to wait longer. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

interface Limits {
  readonly timeout: number;
  readonly signals: readonly PoolSignal[];
}

/** Adds checked options to the limits that are already in force. */
function withOptions(limits: Limits, options: CallOptions, known: readonly string[]): Limits {
  if (typeof options !== "object" || options === null || "aborted" in options) {
    throw new TypeError(`options must be an object such as { ${known.join(", ")} }`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown) throw new TypeError(`Unknown option ${unknown}; there are ${known.join(", ")}`);

  const { signal, timeout = limits.timeout } = options;
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw new TypeError("signal must be an AbortSignal");
  }
  if (typeof timeout !== "number") throw new TypeError("timeout must be a number of milliseconds");
  if (!(timeout > 0 && timeout <= LONGEST_TIMEOUT) && timeout !== Infinity) {
    throw new RangeError(`timeout must be from 1 to ${LONGEST_TIMEOUT} ms, not ${timeout}`);
  }
  return { timeout, signals: signal ? [...limits.signals, signal] : limits.signals };
}

function checkSize(size: unknown): void {
  if (size === undefined) return;
  if (typeof size !== "number") throw new TypeError("size must be a number");
  if (!Number.isInteger(size) || size < 1) {
    throw new RangeError(`size must be a whole number from 1, not ${size}`);
  }
}

/**
 * Makes a binding's pool. Its processes import the module at `url`, which exports `api`.
 * `local` names the functions that only make sense in the caller's own process.
 */
export function startPool<Functions extends object, Local extends string = never>(
  url: string,
  options: PoolOptions | undefined = {},
  functions: Functions,
  local: readonly Local[] = [],
): Pool<Omit<Functions, Local>> {
  const api = functions as Api;
  const none = { timeout: Infinity, signals: [] };
  const poolLimits = withOptions(none, options, ["size", "signal", "timeout"]);
  const { size } = options;
  checkSize(size);

  const pending = new Set<Promise<unknown>>();
  let scheduler: Promise<Scheduler> | undefined;
  let disposal: Promise<void> | undefined;

  async function call(name: string, given: unknown[], limits: Limits): Promise<unknown> {
    if (disposal) throw new PoolError("POOL_DISPOSED", `${name} was called on a disposed pool`);
    if ((local as readonly string[]).includes(name)) {
      const cause = "its handles, pointers, callbacks or state belong to one process";
      throw new PoolError("POOL_UNSUPPORTED", `${name} cannot run in a pool: ${cause}`);
    }
    // Everything is read now, since the caller may change it while the call waits its turn.
    const packer = new Packer(api, `An argument of ${name}`);
    const body = { name, args: given.map((arg) => packer.pack(arg)), cwd: process.cwd() };
    const request = { body, blobs: packer.arrays.map((array) => bytesOf(array).slice()) };
    const environment = JSON.stringify(process.env);

    // Loaded late, so that importing a binding does not load node:child_process.
    scheduler ??= import("./scheduler.js").then(
      ({ Scheduler }) => new Scheduler(url, FIRST_FOLDER, size),
    );
    const answer = scheduler.then((ready) => ready.submit({ request, environment, ...limits }));
    pending.add(answer);
    const { body: reply, blobs } = await answer.finally(() => pending.delete(answer));

    const firstChanged = blobs.length - reply.changed.length;
    reply.changed.forEach((index, i) => bytesOf(packer.arrays[index]).set(blobs[firstChanged + i]));
    const value = new Unpacker(api, blobs, packer.arrays).unpack(reply.value);
    if (reply.threw) throw value;
    return value;
  }

  async function drainAndClose(): Promise<void> {
    await Promise.allSettled(pending);
    await (await scheduler)?.close();
  }

  // A `then` would make the pool pass for a promise.
  const names = Object.keys(api).filter(
    (name) => typeof api[name] === "function" && !isClass(api[name]) && name !== "then",
  );
  const callsWith = (limits: Limits): object => ({
    ...Object.fromEntries(
      names.map((name) => [name, (...args: unknown[]) => call(name, args, limits)]),
    ),
    with: (more: CallOptions) => callsWith(withOptions(limits, more, ["signal", "timeout"])),
  });

  const dispose = (): Promise<void> => (disposal ??= drainAndClose());
  const pool = { dispose, ...callsWith(poolLimits), [Symbol.asyncDispose]: dispose };
  return pool as unknown as Pool<Omit<Functions, Local>>;
}
