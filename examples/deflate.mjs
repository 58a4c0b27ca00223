// Compresses standard input a chunk at a time or, with -d, decompresses it.
import { deflate, deflateInit, inflate, inflateInit } from "deflate";
import { Z_DEFAULT_COMPRESSION, Z_FINISH, Z_NO_FLUSH, Z_STREAM_END } from "deflate";

const decompress = process.argv[2] === "-d";
const stream = decompress ? inflateInit() : deflateInit(Z_DEFAULT_COMPRESSION);
const step = decompress ? inflate : deflate;

/** Feeds one chunk, and writes all that comes of it. */
function feed(chunk, flush) {
  let status;
  stream.set({ nextIn: chunk }); // This sets availIn too, and keeps the chunk alive.
  do {
    const room = new Uint8Array(16384);
    stream.set({ nextOut: room });
    status = step(stream, flush);
    process.stdout.write(room.subarray(0, room.length - stream.get("availOut")));
  } while (stream.get("availOut") === 0 && status !== Z_STREAM_END);
  return status;
}

try {
  for await (const chunk of process.stdin) feed(chunk, Z_NO_FLUSH);
  if (feed(new Uint8Array(0), Z_FINISH) !== Z_STREAM_END) throw new Error("the input ends early");
} catch (error) {
  console.error(stream.get("msg") ?? error.message);
  process.exitCode = 1;
} finally {
  stream.dispose();
}
