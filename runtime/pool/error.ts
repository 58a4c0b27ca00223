/** Why a pool could not answer a call. */
export type PoolErrorCode =
  "POOL_CRASH" | "POOL_TIMEOUT" | "POOL_START_FAILED" | "POOL_DISPOSED" | "POOL_UNSUPPORTED";

/** A failure of the pool, as opposed to an error that the function itself threw. */
export class PoolError extends Error {
  override readonly name = "PoolError";
  readonly code: PoolErrorCode;

  constructor(code: PoolErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}
