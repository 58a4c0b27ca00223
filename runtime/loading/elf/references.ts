// The words in which the loader has stored the addresses of an object's symbols.
import { SEGMENT } from "./image.js";
import type { LoadedObject } from "./objects.js";
import { ACCESS, memoryAt, system } from "./system.js";

/** One use of a symbol. */
export interface Reference {
  readonly from: LoadedObject;
  /** The symbol's index in that object. */
  readonly index: number;
  /** Where the address is stored, and what was added to it. */
  readonly slot: number;
  readonly addend: number;
  /** The address that the symbol was bound to. */
  readonly target: number;
  /** The slot is part of a variable, so the library may have stored something else there since. */
  readonly inData: boolean;
}

/** The relocations that store a symbol's address: in data, for code that loads it, and for a call. */
const [IN_DATA, LOADED, CALLED] = process.arch === "arm64" ? [257, 1025, 1026] : [1, 6, 7];
const WRITABLE = 2;

/** An object's references whose target passes a test, which is asked thousands of times. */
export function referencesOf(
  from: LoadedObject,
  wanted: (target: number, index: number) => boolean,
): Reference[] {
  const found: Reference[] = [];
  const tables = from.image.relocations();
  for (const { type, flags, address, fileSize } of from.segments) {
    if (type !== SEGMENT.load || !(flags & WRITABLE) || fileSize < 8) continue;
    const data = memoryAt(from.base + address, fileSize);
    for (const words of tables) {
      for (let i = 0; i < words.length; i += 6) {
        const kind = words[i + 2];
        const at = words[i] - address;
        if ((kind !== CALLED && kind !== LOADED && kind !== IN_DATA) || at < 0 || at > fileSize - 8)
          continue;
        const addend = words[i + 4] | 0;
        const target = data.getUint32(at, true) + data.getUint32(at + 4, true) * 2 ** 32 - addend;
        if (words[i + 3] !== 0 && wanted(target, words[i + 3]))
          found.push({
            from,
            index: words[i + 3],
            slot: from.base + words[i],
            addend,
            target,
            inData: kind === IN_DATA,
          });
      }
    }
  }
  return found;
}

/** Binds a reference to another address, and says whether the system allowed it. Hold the lock. */
export function redirect({ from, slot, addend }: Reference, address: number): boolean {
  const pageSize = system("getpagesize");
  const pageOf = (at: number): number => at - (at % pageSize);
  const page = pageOf(slot);
  // The loader has made these pages read-only.
  const sealed = from.segments.some(
    ({ type, address: start, size }) =>
      type === SEGMENT.relro &&
      page >= pageOf(from.base + start) &&
      page < pageOf(from.base + start + size),
  );
  if (sealed && system("mprotect", page, pageSize, ACCESS.read | ACCESS.write) !== 0) return false;
  memoryAt(slot, 8).setBigInt64(0, BigInt(address + addend), true);
  if (sealed) system("mprotect", page, pageSize, ACCESS.read);
  return true;
}
