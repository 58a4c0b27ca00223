// The program that a pool's processes run: `node child.js <module URL> <parent's pid>`.
import { existsSync, readSync, writeSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { NativeError } from "../errors.js";
import { koffi } from "../koffi.js";
import { PoolError } from "./error.js";
import { type Frame, framePieces, readFrame } from "./frames.js";
import { CHANNEL, type Reply, type Request } from "./messages.js";
import { Packer } from "./pack.js";
import { type Api, bytesOf } from "./packed.js";
import { importBinding } from "./program.js";
import { Unpacker } from "./unpack.js";

/** One read or write takes at most 2 GiB. */
const MOST_BYTES = 2 ** 30;

/** A process that is stuck in C would never see its pipe close. */
async function dieWithParent(pid: number): Promise<void> {
  if (process.platform === "linux") {
    const [setParentDeathSignal, kill] = [1, 9];
    koffi().load(null).func("int prctl(int, ...)")(setParentDeathSignal, "ulong", kill);
    if (process.ppid !== pid) process.exit();
  } else if (process.platform !== "win32") {
    const { Worker } = await import("node:worker_threads");
    const watch = `setInterval(() => process.ppid === ${pid} || process.kill(process.pid, 9), 500)`;
    new Worker(watch, { eval: true }).unref();
  }
}

/** Signals that reach the whole process group interrupt a blocked read or write. */
function retrying(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EINTR") return 0;
    }
  }
}

/** Moves all the bytes. The parent closing the pipe is the sign to exit. */
function transferAll(bytes: Uint8Array, io: (at: number, count: number) => number): void {
  for (let at = 0; at < bytes.length;) {
    const count = retrying(() => io(at, Math.min(bytes.length - at, MOST_BYTES)));
    if (count === 0) process.exit();
    at += count;
  }
}

function receive(): Frame<Request> {
  const reader = readFrame<Request>();
  for (;;) {
    const { done, value } = reader.next();
    if (done) return value;
    transferAll(value, (at, count) => readSync(CHANNEL, value, at, count, null));
  }
}

function send(body: Reply, blobs: readonly Uint8Array[]): void {
  for (const piece of framePieces({ body, blobs })) {
    transferAll(piece, (at, count) => writeSync(CHANNEL, piece, at, count));
  }
}

/** A library that fails on a damaged file may have corrupted its heap, or left the file open. */
function failedOnFile(error: unknown, args: readonly unknown[]): boolean {
  const isNative = [error, (error as Error | undefined)?.cause].some(
    (each) => each instanceof NativeError,
  );
  return isNative && args.some((arg) => typeof arg === "string" && existsSync(arg));
}

async function answer(api: Api, { body, blobs }: Frame<Request>): Promise<void> {
  const unpacker = new Unpacker(api, blobs);
  const before = blobs.map((blob) => blob.slice());
  let args: unknown[] = [];
  let packer: Packer;
  let outcome: Omit<Reply, "changed" | "took">;
  const began = process.hrtime.bigint();
  try {
    process.chdir(body.cwd);
    args = body.args.map((arg) => unpacker.unpack(arg));
    const result = await (api[body.name] as (...args: unknown[]) => unknown)(...args);
    packer = new Packer(api, `The result of ${body.name}`, unpacker.arrays);
    outcome = { threw: false, value: packer.pack(result), spent: false };
  } catch (error) {
    packer = new Packer(api, `The error from ${body.name}`, unpacker.arrays);
    // A result that could not be packed may be a handle, which only exiting would close.
    const spent = error instanceof PoolError || failedOnFile(error, args);
    outcome = { threw: true, value: packer.pack(error), spent };
  }
  const took = Number(process.hrtime.bigint() - began) / 1e6;
  const changed = [...blobs.keys()].filter((i) => Buffer.compare(blobs[i], before[i]) !== 0);
  send({ ...outcome, changed, took }, [
    ...packer.arrays.map(bytesOf),
    ...changed.map((i) => blobs[i]),
  ]);
  for (const buffer of packer.buffers) buffer.dispose();
}

async function start(url: string, parent: number): Promise<Api> {
  const greeting = { threw: false, value: undefined, changed: [], spent: false, took: 0 };
  try {
    await dieWithParent(parent);
    const { api } = (await importBinding(url)) as { api?: Api };
    if (!api) throw new Error(`${url} does not export api`);
    send(greeting, []);
    return api;
  } catch (error) {
    send({ ...greeting, threw: true, value: String(error) }, []);
    process.exit(1);
  }
}

// Ctrl-C reaches the whole process group, but whether to finish the calls is up to the parent.
process.on("SIGINT", () => {});

const api = await start(process.argv[2], Number(process.argv[3]));
for (;;) {
  await answer(api, receive());
  // Finalizers run only when the event loop turns.
  await setImmediate();
}
