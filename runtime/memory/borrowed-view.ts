import { now, whenUnused } from "../calls/running.js";
import { koffi } from "../koffi.js";
import type { Shared } from "./owned.js";

// Watching the ArrayBuffer, not its wrapper, waits for any subarray that is still in use.
const abandoned = new FinalizationRegistry<Shared>((memory) => memory.release());

function detach(buffer: ArrayBuffer): void {
  const modern = buffer as { transfer?: (length: number) => ArrayBuffer };
  if (modern.transfer) {
    modern.transfer(0);
    return;
  }
  // Node 20 has no transfer(), and a byte stream is the one thing there that detaches such a view.
  new ReadableStream({ type: "bytes", start: (stream) => stream.enqueue(new Uint8Array(buffer)) });
}

/** A view of C's memory, and how to end it so that nothing can read the memory once it is freed. */
export function borrowView(
  address: bigint,
  size: number,
  memory: Shared,
): { buffer: ArrayBuffer; end: () => void } {
  const buffer = koffi().view(address, size);
  const token = {};
  const born = now();
  const end = (): void => {
    abandoned.unregister(token);
    // Someone else has detached it, and the memory may live on in another buffer: better to leak.
    if (buffer.byteLength === 0) return;
    detach(buffer);
    // A call that is waiting for a callback may still be reading it.
    whenUnused(born, () => memory.release());
  };
  memory.retain(end);
  abandoned.register(buffer, memory, token);
  return { buffer, end };
}
