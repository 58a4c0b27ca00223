// What is loaded in this process, on Linux.
import type { TypeObject } from "koffi";
import { koffiModule } from "../koffi-module.js";
import { ElfImage, readSegments, SEGMENT, SEGMENT_BYTES, wordAt, type Segment } from "./image.js";
import { memoryAt, OPEN, system } from "./system.js";

/** The executable, or a shared library. Most are never looked into, so its parts are read late. */
export class LoadedObject {
  #segments: Segment[] | undefined;
  #image: ElfImage | undefined;
  #start = 0;
  #end = 0;

  /** `base` is what its addresses are relative to, and differs for each object. */
  constructor(
    readonly path: string,
    readonly base: number,
    private readonly headers: DataView,
  ) {}

  get segments(): readonly Segment[] {
    return (this.#segments ??= readSegments(this.headers));
  }

  /** Its tables. Read them only while something keeps the object loaded. */
  get image(): ElfImage {
    const read = (address: number, size: number): DataView => memoryAt(this.base + address, size);
    return (this.#image ??= new ElfImage(this.segments, read, this.base));
  }

  holds(address: number): boolean {
    if (this.#end === 0) {
      const loads = this.segments.filter(({ type }) => type === SEGMENT.load);
      const last = loads[loads.length - 1];
      this.#start = this.base + loads[0].address;
      this.#end = this.base + last.address + last.size;
    }
    return address >= this.#start && address < this.#end;
  }
}

let types: { readonly entry: TypeObject; readonly visitor: TypeObject } | undefined;

/** Unlike a walk of the loader's list, this is safe while other threads load and unload. */
function listObjects(): LoadedObject[] {
  const koffi = koffiModule();
  const { entry, visitor } = (types ??= {
    entry: koffi.struct({ base: "intptr_t", path: "str", headers: "void *", count: "uint16" }),
    visitor: koffi.pointer(koffi.proto("int", ["void *", "size_t", "void *"])),
  });
  const objects: LoadedObject[] = [];
  const visit = koffi.register((address: bigint) => {
    const { base, path, headers, count } = koffi.decode(address, entry);
    if (count === 0) return 0;
    const copy = koffi.view(headers, count * SEGMENT_BYTES).slice(0);
    objects.push(new LoadedObject(path ?? "", base, new DataView(copy)));
    return 0;
  }, visitor);
  try {
    system("dl_iterate_phdr", visit, null);
  } finally {
    koffi.unregister(visit);
  }
  return objects;
}

/** The objects that are loaded at one moment. */
export class LoadedObjects {
  /** In the order of loading, so the executable is first. */
  readonly all: readonly LoadedObject[] = listObjects();
  #byBase: LoadedObject[] | undefined;
  readonly #dependencies = new Map<LoadedObject, LoadedObject[]>();

  /** The object that covers an address. */
  at(address: number): LoadedObject | undefined {
    const sorted = (this.#byBase ??= this.all.toSorted((a, b) => a.base - b.base));
    let low = 0;
    let high = sorted.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (sorted[middle].base <= address) low = middle;
      else high = middle;
    }
    // A prelinked object lies some way above its base.
    return sorted[low].holds(address) ? sorted[low] : sorted.find((it) => it.holds(address));
  }

  /** The object that `dlopen` gave a handle for. */
  behind(handle: number): LoadedObject | undefined {
    const [linkMapRequest, answer] = [2, new BigUint64Array(1)];
    if (!handle || system("dlinfo", handle, linkMapRequest, answer) !== 0) return undefined;
    // The third word of a link map is the address of the dynamic section.
    return this.at(wordAt(memoryAt(Number(answer[0]), 24), 16));
  }

  /** The libraries that an object was linked with. */
  dependencies(object: LoadedObject): LoadedObject[] {
    const known = this.#dependencies.get(object);
    if (known) return known;
    const found = object.image.needed.flatMap((name) => {
      const ending = `/${name}`;
      const namesakes = this.all.filter(({ path }) => path.endsWith(ending));
      if (namesakes.length === 1 && namesakes[0].image.soname === name) return namesakes;
      return this.behind(system("dlopen", name, OPEN.lazy | OPEN.noLoad)) ?? [];
    });
    this.#dependencies.set(object, found);
    return found;
  }

  /** Some objects and all that they depend on, in the order that the loader searches them. */
  closure(roots: readonly LoadedObject[]): Set<LoadedObject> {
    const reached = new Set(roots);
    for (const object of reached) for (const next of this.dependencies(object)) reached.add(next);
    return reached;
  }
}
