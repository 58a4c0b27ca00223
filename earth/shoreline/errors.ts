/** Why shoreline data could not be read. */
export type ShorelineErrorCode = "GSHHG_NOT_FOUND" | "GSHHG_TRUNCATED" | "GSHHG_INVALID";

/** A GSHHG file is missing, cut short, damaged or of another format. */
export class ShorelineError extends Error {
  override readonly name = "ShorelineError";

  constructor(
    readonly code: ShorelineErrorCode,
    message: string,
    /** Where a native file goes wrong, in bytes from its start. */
    readonly offset?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
