// A message on the pipe: the header's length, the header, then each typed array's bytes.
// Node's own channel would copy a large array three times on each side.
import { deserialize, serialize } from "node:v8";
import { freshBuffer } from "../memory/memory.js";

/** A small structured value, and the bulk data that it refers to by index. */
export interface Frame<Body> {
  readonly body: Body;
  readonly blobs: readonly Uint8Array[];
}

/** The pieces to write, in order. The blobs are not copied. */
export function framePieces({ body, blobs }: Frame<unknown>): Uint8Array[] {
  const header = serialize({ body, sizes: blobs.map((blob) => blob.length) });
  return [Buffer.concat([new Uint8Array(Uint32Array.of(header.length).buffer), header]), ...blobs];
}

/** Reads one frame, by yielding each array that the caller is to fill from the pipe. */
export function* readFrame<Body>(): Generator<Uint8Array, Frame<Body>, void> {
  const length = new Uint32Array(1);
  yield new Uint8Array(length.buffer);
  const header = new Uint8Array(length[0]);
  yield header;
  const { body, sizes } = deserialize(header) as { body: Body; sizes: number[] };
  const blobs = sizes.map((size) => new Uint8Array(freshBuffer(size)));
  yield* blobs.filter((blob) => blob.length > 0);
  return { body, blobs };
}

/** Turns a stream's chunks into frames. */
export function frameSink<Body>(onFrame: (frame: Frame<Body>) => void): (chunk: Buffer) => void {
  let reader = readFrame<Body>();
  let step = reader.next();
  let filled = 0;
  return (chunk) => {
    for (let at = 0; at < chunk.length && !step.done;) {
      const count = chunk.copy(step.value, filled, at);
      at += count;
      filled += count;
      if (filled < step.value.length) return;
      filled = 0;
      step = reader.next();
      if (step.done) {
        onFrame(step.value);
        reader = readFrame<Body>();
        step = reader.next();
      }
    }
  };
}
