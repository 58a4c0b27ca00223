// One re-entrant lock for the whole process: all its threads, and all copies of this runtime.
// Taking it is one atomic instruction. A waiter takes it over once the owner's thread has ended,
// because `finally` does not run in a terminated worker.
// Every release of the runtime shares this layout, so it must never change.
import { koffi } from "../koffi.js";
import { SLOTS, SLOT_BYTES, openLockMemory } from "./lock-memory.js";

// Words of the header.
const OWNER = 0; // the token of the thread that holds the lock, or 0
const NEXT = 1; // the token of a thread that has waited long enough to go first, or 0
const LAST_USER = 2; // the copy of the runtime that last ran under the lock
const OUTER_USER = 3; // the copy that made the outermost call
const KEY = 4; // the thread-local key, plus 1
const SERIAL = 5; // the source of tokens and of the copies' numbers
// A thread's slot has its token, until the thread ends, and then its depth of nesting.
const SLOT_WORDS = SLOT_BYTES / 4;

/** On x86 every store has release order, which saves half the cost of a lock and unlock. */
const PLAIN_RELEASE = process.arch === "x64";
/** Waits before a thread asks to go first. Fewer would hand the lock over on every short call. */
const PATIENCE = 8;

// Fields of a constant object, which V8 reads faster than module variables.
const self = { words: new Int32Array(1) as Int32Array, token: 0, depthAt: 0, copy: 0, epoch: 0 };

/** Takes the lock, waiting for it if another thread has it. Pair each call with `unlock`. */
export function lock(): void {
  if (self.token === 0) return lockFirstTime();
  const { words, depthAt } = self;
  if (words[depthAt] === 0) {
    if (words[NEXT] !== 0 || Atomics.compareExchange(words, OWNER, 0, self.token) !== 0) wait();
    words[OUTER_USER] = self.copy;
  }
  words[depthAt]++;
  // A call here could overflow the stack, and leave the lock held.
  if (words[LAST_USER] === self.copy) return;
  words[LAST_USER] = self.copy;
  self.epoch++;
}

/** Compiling a function takes much stack, so `unlock` must not be first run where that has overflowed. */
function lockFirstTime(): void {
  join();
  lock();
  unlock();
  lock();
}

/** How many times this thread holds the lock. */
export function lockDepth(): number {
  return self.words[self.depthAt];
}

/** Undoes one `lock`. */
export function unlock(): void {
  const { words, depthAt } = self;
  const depth = words[depthAt];
  if (depth === 0) throw new Error("unlock() was called by a thread that does not hold the lock");
  words[depthAt] = depth - 1;
  // Control is going back to another copy, which will run C without calling `lock` again.
  if (words[OUTER_USER] !== self.copy) words[LAST_USER] = 0;
  if (depth > 1) return;
  if (PLAIN_RELEASE) words[OWNER] = 0;
  else Atomics.store(words, OWNER, 0);
}

/** Runs `fn`, which must be synchronous, while no other thread is in a locked call. */
export function withLock<T>(fn: () => T): T {
  lock();
  try {
    return fn();
  } finally {
    unlock();
  }
}

/**
 * Read under the lock, this differs from the previous reading if another thread or another copy
 * of the runtime has held the lock since, and so may have changed C's global state.
 */
export function lockEpoch(): number {
  const { words } = self;
  if (words[self.depthAt] === 0) throw new Error("lockEpoch() must be read under the lock");
  if (words[LAST_USER] !== self.copy) noteOtherUser();
  return self.epoch;
}

function noteOtherUser(): void {
  self.words[LAST_USER] = self.copy;
  self.epoch++;
}

const slotOf = (token: number): number => (token & (SLOTS - 1)) * SLOT_WORDS;
const isAlive = (token: number): boolean =>
  token !== 0 && Atomics.load(self.words, slotOf(token)) === token;

/** Sets a header word to our token, unless a living thread has it. */
function claim(word: number): boolean {
  const holder = Atomics.load(self.words, word);
  if (isAlive(holder)) return false;
  return Atomics.compareExchange(self.words, word, holder, self.token) === holder;
}

/** Polls from JavaScript, since a worker that is blocked in C cannot be terminated. */
function wait(): void {
  const { words, token } = self;
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  for (let waits = 0; ; waits++) {
    const next = Atomics.load(words, NEXT);
    if ((next === token || !isAlive(next)) && claim(OWNER)) {
      Atomics.compareExchange(words, NEXT, next, 0);
      return;
    }
    if (waits >= PATIENCE) claim(NEXT);
    Atomics.wait(sleeper, 0, 0, Math.min(0.05 + waits * 0.005, 1));
  }
}

/** Finds this thread's slot, which another copy of the runtime may have made, or takes one. */
function join(): void {
  const memory = openLockMemory();
  const { words } = memory;
  if (Atomics.load(words, KEY) === 0)
    Atomics.compareExchange(words, KEY, 0, memory.createKey() + 1);
  const key = Atomics.load(words, KEY) - 1;
  const serial = Atomics.add(words, SERIAL, 1) + 1;

  const slot = memory.getSlot(key);
  const token = slot ? new Int32Array(koffi().view(slot, 4))[0] : takeSlot(words, serial);
  if (!slot) {
    words[slotOf(token) + 1] = 0;
    memory.setSlot(key, memory.address + BigInt(slotOf(token) * 4));
  }
  Object.assign(self, { words, depthAt: slotOf(token) + 1, copy: serial, token });
}

function takeSlot(words: Int32Array, serial: number): number {
  for (let index = 1; index < SLOTS; index++) {
    // The serial tells this thread from earlier ones in the same slot. 30 bits stay a small integer.
    const token = (serial * SLOTS + index) & 0x3fffffff;
    if (Atomics.compareExchange(words, slotOf(token), 0, token) === 0) return token;
  }
  throw new RangeError(`More than ${SLOTS - 1} threads are calling C at once`);
}
