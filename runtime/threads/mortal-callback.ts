// C may keep a callback after the worker that made it has ended. koffi then aborts the process, and
// no JavaScript runs in a terminated worker to prevent it. So on Linux a worker gives C a few
// instructions that go on to koffi while the worker lives, and afterwards return at once.
import { createRequire } from "node:module";
import type { TypeObject } from "koffi";
import { koffi } from "../koffi.js";
import { ACCESS, mapPages, memoryAt, system } from "../loading/elf/system.js";

/** Where the data lies after the instructions. All but the message are 64-bit words. */
const [ALIVE, TARGET, VALUE, RECORD_SIZE, MESSAGE_SIZE, MESSAGE] = [128, 136, 144, 152, 160, 168];
const GATE_BYTES = 1024;

const X64 = [
  "f30f1efa 4c8b1d75000000 41833b00 7406", // if (*ALIVE)
  "ff2571000000", //                            goto *TARGET
  "4989f8", //                                record = the hidden argument
  "b801000000 bf02000000 488d357d000000 488b156e000000 0f05", // write(2, MESSAGE, MESSAGE_SIZE)
  "488b0555000000 66480f6ec0 31d2 660fefc9", // result = VALUE, as an integer and as a float
  "488b0d4b000000 e308 4c89c7 f3aa 4c89c0", //  zero RECORD_SIZE bytes of record
  "c3",
];
const ARM64 = [
  "58000410 b9400210 34000070", // if (*ALIVE)
  "580003f0 d61f0200", //            goto *TARGET
  "aa0803e9", //                   record = the hidden argument
  "d2800040 10000461 58000402 d2800808 d4000001", // write(2, MESSAGE, MESSAGE_SIZE)
  "58000362 b4000082 d1000442 3822693f 17fffffd", // zero RECORD_SIZE bytes of record
  "58000280 d2800001 9e670000 9e6703e1 9e6703e2 9e6703e3", // result = VALUE, in each register
  "d65f03c0",
];

function instructions(): Buffer {
  const bytes = (lines: string[]): Buffer => Buffer.from(lines.join("").replaceAll(" ", ""), "hex");
  return process.arch === "arm64" ? bytes(ARM64).swap32() : bytes(X64);
}

let alive: bigint | null | undefined;

/** The address of a word that is cleared when this worker ends. Null where none is needed or possible. */
function aliveWord(): bigint | null {
  if (alive !== undefined) return alive;
  const threads = createRequire(import.meta.url)(
    "node:worker_threads",
  ) as typeof import("node:worker_threads");
  if (process.platform !== "linux" || threads.isMainThread) return (alive = null);
  const everything = koffi().load(null);
  // The hook has to be C's own code. This one clears up to 128 bytes.
  const word = koffi().alloc("uint8", 128) as bigint;
  memoryAt(Number(word), 4).setInt32(0, 1, true);
  const addHook = everything.func("napi_add_env_cleanup_hook", "int", [
    "void *",
    "void *",
    "void *",
  ]);
  return (alive =
    addHook(koffi().node.env, everything.symbol("sigemptyset"), word) === 0 ? word : null);
}

/** The size of a result that the caller provides the memory for, or 0. */
function sizeInMemory({ size, members }: TypeObject): number {
  const isFloats = /^Float/.test(members?.part0?.type.ref?.primitive ?? "");
  return size > 16 && !(process.arch === "arm64" && size <= 32 && isFloats) ? size : 0;
}

/** The gates of this thread, and the callback that each leads to. */
const gates = new Map<bigint, bigint>();

/**
 * An address for `callback` that C can still call once this thread has ended. It then gets `failure`
 * as an integer, NaN as a float, or zeroes; and stderr is told, since a result was made up.
 */
export function outlastingThread(
  callback: bigint,
  name: string,
  resultType: TypeObject | string,
  failure: number,
): bigint {
  const word = aliveWord();
  const start = word === null ? undefined : mapPages(GATE_BYTES);
  if (start === undefined) return callback;
  const result = koffi().type(resultType);
  const view = memoryAt(start, GATE_BYTES);
  const bytes = Buffer.from(view.buffer);
  instructions().copy(bytes);
  const message = `misr-bindgen: C called ${name.slice(0, 200)} after its worker had ended, and got a failure value\n`;
  const messageSize = result.primitive === "Void" ? 0 : bytes.write(message, MESSAGE);
  view.setBigUint64(ALIVE, word!, true);
  view.setBigUint64(TARGET, callback, true);
  if (result.primitive === "Float64") view.setFloat64(VALUE, failure || NaN, true);
  else if (result.primitive === "Float32") view.setFloat32(VALUE, failure || NaN, true);
  else if (/Int/.test(result.primitive)) view.setBigInt64(VALUE, BigInt(Math.trunc(failure)), true);
  else if (result.primitive === "Bool") view.setUint8(VALUE, failure ? 1 : 0);
  view.setUint32(RECORD_SIZE, sizeInMemory(result), true);
  view.setUint32(MESSAGE_SIZE, messageSize, true);
  if (system("mprotect", start, GATE_BYTES, ACCESS.read | ACCESS.run) !== 0) {
    system("munmap", start, GATE_BYTES);
    return callback;
  }
  gates.set(BigInt(start), callback);
  return BigInt(start);
}

/** Frees what {@link outlastingThread} made for an address, and gives the callback that it led to. */
export function withoutGate(address: bigint): bigint {
  const callback = gates.get(address);
  if (callback === undefined) return address;
  gates.delete(address);
  system("munmap", Number(address), GATE_BYTES);
  return callback;
}
