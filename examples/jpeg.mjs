// Decodes a JPEG file, and turns libjpeg's errors into JavaScript's.
//
// libjpeg's error handler must never return. A C program leaves it with longjmp, which would jump
// over the JavaScript engine's own frames, and a callback that throws does return to C. So the
// decoding runs in a child process, whose handler reports the message and exits.
import { execFileSync } from "node:child_process";
import { readFileSync, writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import * as jpeg from "jpeg";
import { box, pointer } from "jpeg/runtime";

function decodeHere(bytes) {
  const errors = box(jpeg.ErrorMgr);
  jpeg.stdError(errors);
  errors.set({
    errorExit() {
      const text = Buffer.alloc(jpeg.JMSG_LENGTH_MAX);
      errors.get("formatMessage")(decoder, text);
      writeSync(2, text.subarray(0, text.indexOf(0)));
      process.exit(1);
    },
  });
  const decoder = jpeg.createDecompress({ err: errors });
  jpeg.memSrc(decoder, bytes);
  jpeg.readHeader(decoder, 1);
  jpeg.startDecompress(decoder);
  const rows = [];
  while (rows.length < decoder.get("outputHeight")) {
    const row = new Uint8Array(decoder.get("outputWidth") * decoder.get("outputComponents"));
    jpeg.readScanlines(decoder, box(pointer, row), 1);
    rows.push(row);
  }
  jpeg.finishDecompress(decoder);
  decoder.dispose();
  return Buffer.concat(rows);
}

/** The samples of a JPEG file, row by row. A bad file throws libjpeg's own message. */
function decode(bytes) {
  const args = [fileURLToPath(import.meta.url), "--child"];
  try {
    return execFileSync(process.execPath, args, {
      input: bytes,
      stdio: "pipe",
      maxBuffer: Infinity,
    });
  } catch (cause) {
    throw new Error(String(cause.stderr), { cause });
  }
}

if (process.argv[2] === "--child") {
  process.stdout.write(decodeHere(readFileSync(0)));
} else {
  try {
    process.stdout.write(decode(readFileSync(process.argv[2])));
  } catch (error) {
    console.error(`cannot decode it: ${error.message}`);
    process.exitCode = 1;
  }
}
