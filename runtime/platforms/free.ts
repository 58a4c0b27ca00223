import { free, type Pointer } from "../memory/memory.js";
import { freeOfDll } from "./windows-heap.js";

/** The `free` that goes with a library's `malloc`. Only on Windows does a process have several. */
export function freeIn(library: { readonly file: string }, address: Pointer | null): void {
  if (address && process.platform === "win32") freeOfDll(library.file)(address);
  else free(address);
}
