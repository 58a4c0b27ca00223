import type { Packed } from "./packed.js";

/** What the parent asks of a child. */
export interface Request {
  readonly name: string;
  readonly args: readonly Packed[];
  /** The caller's current directory when the call was made. */
  readonly cwd: string;
}

/** A child's answer. Its first, unasked, says whether it could import the binding. */
export interface Reply {
  readonly threw: boolean;
  readonly value: Packed;
  /** The request's arrays that the call wrote to. Their bytes are the reply's last blobs. */
  readonly changed: readonly number[];
  /** The process can no longer be trusted with another call. */
  readonly spent: boolean;
  /** How many milliseconds the call ran. */
  readonly took: number;
}

/** The child's end of the pipe. */
export const CHANNEL = 3;
