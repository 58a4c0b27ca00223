import fc from "fast-check";
import { expect, test } from "vitest";
import { framePieces, frameSink } from "../../runtime/pool/frames.js";

test("frames arrive whole however the pipe cuts them up", () => {
  const frame = fc.record({
    body: fc.oneof(fc.double(), fc.bigInt(), fc.string()),
    blobs: fc.array(fc.uint8Array()),
  });
  const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  const property = fc.property(fc.array(frame), cuts, (frames, sizes) => {
    const bytes = Buffer.concat(frames.flatMap(framePieces));
    const received = [];
    const sink = frameSink((each) => received.push(each));
    for (let at = 0, i = 0; at < bytes.length; i++)
      sink(bytes.subarray(at, (at += sizes[i % sizes.length])));
    expect(received).toEqual(frames);
  });
  fc.assert(property, { seed: 3 });
});
