// koffi runs C on a stack of its own, which is a quarter of what a C program gets on Linux.
import { wordAt, SEGMENT } from "./elf/image.js";
import { LoadedObjects } from "./elf/objects.js";
import { mapPages, memoryAt, system } from "./elf/system.js";
import { koffiModule } from "./koffi-module.js";

type Koffi = typeof import("koffi");

const VARIABLE = "MISR_BINDGEN_STACK_MIB";
const MIB = 2 ** 20;
const USUAL = 8;
/** The most that koffi allocates by itself. */
const KOFFI_MOST = 16;
const MOST = process.platform === "linux" ? 1024 : KOFFI_MOST;

/** The size of stack to give C, in bytes. */
function wantedStack(): number {
  const given = process.env[VARIABLE];
  if (!given) return USUAL * MIB;
  if (/^\d+$/.test(given) && Number(given) >= 1 && Number(given) <= MOST)
    return Number(given) * MIB;
  throw new RangeError(`${VARIABLE} must be a whole number from 1 to ${MOST}, not "${given}"`);
}

/** Where koffi has noted this thread's stack, as a pair of addresses. */
interface StackNotes {
  /** The pair that calls use. The pair before it is the whole allocation, with its guard pages. */
  readonly current: DataView;
  /** The pairs by which its callbacks know that they must leave that stack to run JavaScript. */
  readonly callbacks: readonly DataView[];
}

/** Finds the notes by values that only they hold. Undefined if anything is not as expected. */
function findNotes(koffi: Koffi, probe: bigint): StackNotes | undefined {
  const page = system("getpagesize");
  const environment = Number(koffi.node.env);
  // A callback's entry is the thread's environment, koffi's state for it, the pair, the prototype
  // and the function. One with no function is free, and another thread may take it.
  const module = new LoadedObjects().at(Number(probe));
  const entries: DataView[] = [];
  for (const { type, flags, address, size } of module?.segments ?? []) {
    if (type !== SEGMENT.load || !(flags & 2)) continue;
    const start = Math.ceil((module!.base + address) / 8) * 8;
    const data = memoryAt(start, size - 8);
    for (let at = 0; at + 48 <= size - 8; at += 8) {
      if (wordAt(data, at) !== environment || wordAt(data, at + 40) === 0) continue;
      const [low, high] = [wordAt(data, at + 16), wordAt(data, at + 24)];
      if (low > 0 && low % page === 0 && high > low && high - low <= MOST * MIB)
        entries.push(new DataView(data.buffer, at + 8, 24));
    }
  }
  if (entries.length === 0) return undefined;
  const [state, low] = [wordAt(entries[0], 0), wordAt(entries[0], 8)];
  if (entries.some((entry) => wordAt(entry, 0) !== state || wordAt(entry, 8) !== low))
    return undefined;

  const fields = memoryAt(state, 1024);
  for (let at = 0; at + 32 <= fields.byteLength; at += 8) {
    if (wordAt(fields, at) !== low - page || wordAt(fields, at + 16) !== low) continue;
    // Inside a callback the top is lower, and C is still using the stack.
    if (wordAt(fields, at + 8) !== wordAt(fields, at + 24) + page) return undefined;
    const callbacks = entries.map(
      ({ buffer, byteOffset }) => new DataView(buffer, byteOffset + 8, 16),
    );
    return { current: new DataView(fields.buffer, at, 32), callbacks };
  }
  return undefined;
}

/**
 * Swaps the stack that koffi has already allocated for a larger one. A second instance of koffi
 * would be simpler, but the callbacks of each would then fail in the calls of the other.
 */
function replaceStack({ current, callbacks }: StackNotes, size: number): boolean {
  if (wordAt(current, 24) - wordAt(current, 16) >= size) return true;
  const page = system("getpagesize");
  const start = mapPages(size + 2 * page);
  if (start === undefined) return false;
  system("mprotect", start, page, 0);
  const [oldStart, oldEnd] = [wordAt(current, 0), wordAt(current, 8)];
  const write = (view: DataView, addresses: number[]): void =>
    addresses.forEach((address, i) => view.setBigUint64(8 * i, BigInt(address), true));
  const usable = [start + page, start + page + size];
  write(current, [start, start + size + 2 * page, ...usable]);
  for (const pair of callbacks) write(pair, usable);
  system("munmap", oldStart, oldEnd - oldStart);
  return true;
}

function enlargeStack(koffi: Koffi, size: number): boolean {
  // With a callback registered, there is at least one entry to find.
  const probe = koffi.register(() => {}, koffi.pointer(koffi.proto("void", [])));
  try {
    const notes = findNotes(koffi, probe);
    return notes !== undefined && replaceStack(notes, size);
  } finally {
    koffi.unregister(probe);
  }
}

/** Gives C a stack of at least the wanted size on this thread, or warns that it has a smaller one. */
export function provideStack(): void {
  const [size, koffi] = [wantedStack(), koffiModule()];
  const present = koffi.config().sync_stack_size!;
  if (present >= size) return;
  try {
    koffi.config({ sync_stack_size: Math.min(size, KOFFI_MOST * MIB) });
    if (size <= KOFFI_MOST * MIB) return;
  } catch {
    // The program has used koffi already, which fixes its settings.
  }
  if (process.platform === "linux" ? enlargeStack(koffi, size) : !process.env[VARIABLE]) return;
  process.emitWarning(
    `C has a stack of ${koffi.config().sync_stack_size! / MIB} MiB, not ${size / MIB}, because koffi was already in use. Call a binding first, or set koffi's sync_stack_size`,
    "LibraryWarning",
  );
}
