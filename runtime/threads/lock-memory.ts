// Memory that every thread of the process can find with no help from the main thread.
import { koffi } from "../koffi.js";

/** Bytes in a slot, which `sigemptyset` may clear whole. Slot 0 is the header. */
export const SLOT_BYTES = 128;
/** One more than the number of threads that may use the lock at once. */
export const SLOTS = 4096;
const BYTES = SLOTS * SLOT_BYTES;

/** The shared memory, and thread-local storage that zeroes a thread's slot when the thread ends. */
export interface LockMemory {
  readonly address: bigint;
  /** V8 runs `Atomics` as atomic instructions on any buffer, shared or not. */
  readonly words: Int32Array;
  createKey(): number;
  getSlot(key: number): bigint | null;
  setSlot(key: number, slot: bigint): void;
}

/** Finds the process's lock memory, or creates it zeroed. It is never freed. */
export function openLockMemory(): LockMemory {
  return process.platform === "win32" ? openOnWindows() : openOnPosix();
}

function fail(cause: string): never {
  throw new Error(`Cannot set up the lock that keeps threads apart in C: ${cause}`);
}

/**
 * The address is published, in MiB, in an `int` of the C library that Node never uses. Unlike a
 * file or the environment, that can be set atomically, and child processes do not inherit it.
 */
function openOnPosix(): LockMemory {
  const libc = koffi().load(null);
  const find = (name: string): bigint | undefined => {
    try {
      return libc.symbol(name) as bigint;
    } catch {
      return undefined;
    }
  };
  const variable = find("error_one_per_line") ?? find("getdate_err");
  if (variable === undefined) fail(`the C library of ${process.platform} is not supported`);
  const published = new Int32Array(koffi().view(variable, 4));

  if (Atomics.load(published, 0) === 0) {
    const mmap = libc.func("mmap", "intptr_t", ["void *", "size_t", "int", "int", "int", "long"]);
    const [readWrite, privateAnonymous] = [3, process.platform === "linux" ? 0x22 : 0x1002];
    const start = Number(mmap(null, 2 ** 20 + BYTES, readWrite, privateAnonymous, -1, 0));
    if (start === -1) fail("out of memory");
    // A thread that loses this race never touches its pages, so they cost nothing.
    Atomics.compareExchange(published, 0, 0, -Math.ceil(start / 2 ** 20));
  }
  // Ours is negative; the variable's own meanings are all positive.
  const mebibytes = -Atomics.load(published, 0);
  if (mebibytes <= 0) fail("other code has set error_one_per_line or getdate_err");

  const address = BigInt(mebibytes) << 20n;
  return {
    address,
    words: new Int32Array(koffi().view(address, BYTES)),
    createKey() {
      const key = new Uint32Array(2);
      const create = libc.func("pthread_key_create", "int", ["void *", "void *"]);
      // The destructor runs after koffi is unloaded, so it has to be libc's own code.
      if (create(key, libc.symbol("sigemptyset")) !== 0) fail("no thread-local key is left");
      return key[0];
    },
    getSlot: libc.func("pthread_getspecific", "void *", ["ulong"]),
    setSlot(key, slot) {
      const set = libc.func("pthread_setspecific", "int", ["ulong", "void *"]);
      if (set(key, slot) !== 0) fail("out of memory");
    },
  };
}

/** A named mapping is created atomically, and goes with the process that holds it open. */
function openOnWindows(): LockMemory {
  const kernel = koffi().load("kernel32.dll");
  const call = (name: string, result: string, types: string[], ...args: unknown[]): unknown =>
    kernel.func("__stdcall", name, result, types)(...args);
  const [pagingFile, readWrite, mapWrite] = [-1, 4, 2];

  const name = `Local\\misr-bindgen-lock-${process.pid}`;
  const types = ["intptr_t", "void *", "uint", "uint", "uint", "str"];
  const file = call(
    "CreateFileMappingA",
    "void *",
    types,
    pagingFile,
    null,
    readWrite,
    0,
    BYTES,
    name,
  );
  const viewTypes = ["void *", "uint", "uint", "uint", "size_t"];
  const view = file && call("MapViewOfFile", "void *", viewTypes, file, mapWrite, 0, 0, BYTES);
  if (!view) fail("out of memory");

  return {
    address: view as bigint,
    words: new Int32Array(koffi().view(view, BYTES)),
    createKey() {
      const key = call("FlsAlloc", "int", ["void *"], kernel.symbol("InitializeSRWLock"));
      return key === -1 ? fail("no thread-local key is left") : (key as number);
    },
    getSlot: (key) => call("FlsGetValue", "void *", ["uint"], key) as bigint | null,
    setSlot(key, slot) {
      if (!call("FlsSetValue", "int", ["uint", "void *"], key, slot)) fail("out of memory");
    },
  };
}
