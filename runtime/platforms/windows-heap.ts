// On Windows each C runtime may have a heap of its own, so a block goes back to the one that its DLL uses.
import { koffi } from "../koffi.js";

type Free = (address: bigint) => void;

const ALLOCATORS = /^(malloc|calloc|realloc|_?strdup|_?wcsdup)$/;

/** Offsets in a 64-bit PE image. */
const [HEADER_POINTER, IMPORT_DIRECTORY, DESCRIPTOR_SIZE] = [0x3c, 0x90, 20];
const [NAMES, DLL_NAME, ADDRESSES] = [0, 12, 16];

function kernel(
  name: string,
  result: string,
  parameters: string[],
): (...args: unknown[]) => bigint {
  return koffi().load("kernel32.dll").func(name, result, parameters);
}

/** Each function that a loaded module imports by name, with where the loader put its address. */
function* importsOf(base: bigint): Generator<{ dll: string; name: string; slot: bigint }> {
  const at = (offset: number): bigint => base + BigInt(offset);
  const word = (offset: number): number => koffi().decode(at(offset), "uint32");
  const text = (offset: number): string => koffi().decode(at(offset), "char", -1);
  const first = word(word(HEADER_POINTER) + IMPORT_DIRECTORY);
  for (let entry = first; first && word(entry + DLL_NAME); entry += DESCRIPTOR_SIZE) {
    const [names, addresses] = [word(entry + NAMES), word(entry + ADDRESSES)];
    for (let i = 0; names && word(names + i); i += 8) {
      const isOrdinal = word(names + i + 4) !== 0;
      if (isOrdinal) continue;
      // A name follows a two-byte hint.
      const name = text(word(names + i) + 2);
      yield { dll: text(word(entry + DLL_NAME)), name, slot: at(addresses + i) };
    }
  }
}

function addressOfFree(file: string): bigint | null {
  const load = kernel("LoadLibraryW", "void *", ["str16"]);
  const lookUp = kernel("GetProcAddress", "void *", ["void *", "str"]);
  const base = load(file);
  const imports = [...importsOf(base)];
  const imported = imports.find(({ name }) => name === "free");
  if (imported) return koffi().decode(imported.slot, "void *");
  const allocator = imports.find(({ name }) => ALLOCATORS.test(name));
  return lookUp(allocator ? load(allocator.dll) : base, "free");
}

/** Microsoft's C runtime, when it is linked into a DLL, allocates from the process's heap. */
function freeInProcessHeap(file: string): Free {
  const heap = kernel("GetProcessHeap", "void *", [])();
  const [holds, release] = ["HeapValidate", "HeapFree"].map((name) =>
    kernel(name, "int", ["void *", "uint32", "void *"]),
  );
  return (address) => {
    if (holds(heap, 0, address) && release(heap, 0, address)) return;
    throw new TypeError(
      `${file} neither imports nor exports free, so its memory cannot be freed; name the library's own function as "free" in the config`,
    );
  };
}

const known = new Map<string, Free>();

/** The `free` that goes with the `malloc` of a loaded DLL. */
export function freeOfDll(file: string): Free {
  let free = known.get(file);
  if (!free) {
    const address = addressOfFree(file);
    free = address
      ? (koffi().decode(address, koffi().proto("void", ["void *"])) as Free)
      : freeInProcessHeap(file);
    known.set(file, free);
  }
  return free;
}
