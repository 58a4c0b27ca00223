// Loading a library on Linux, where the loader would let the executable answer for its symbols.
import type { LibraryHandle } from "koffi";
import { koffi } from "../../koffi.js";
import { host, isHost } from "./host.js";
import { LoadedObjects, type LoadedObject } from "./objects.js";
import { loadAsProgram } from "./program.js";
import type { LinkScope } from "./rebind.js";
import { lookUp, OPEN, system } from "./system.js";

/** A library, with the symbols that a C program would get. It is never unloaded. */
export class Link implements LinkScope {
  /** What koffi finds functions through. */
  readonly handle: LibraryHandle;
  readonly loaded: LoadedObjects;
  readonly root: LoadedObject;
  readonly fresh: ReadonlySet<LoadedObject>;
  readonly #own: number;
  readonly #program: number;
  readonly #earlier: readonly Link[];
  #members: ReadonlySet<LoadedObject> | undefined;

  /**
   * Loads `file`, linked with the `linked` files. What those lack comes from `earlier`.
   * Throws the loader's complaint.
   */
  constructor(file: string, linked: readonly string[], earlier: readonly Link[]) {
    const { load } = koffi();
    const program = loadAsProgram([file, ...linked]);
    if (typeof program === "string")
      throw new Error(program.startsWith(`${file}: `) ? program.slice(file.length + 2) : program);
    // Without deep binding, the library is loaded in the usual way and put right afterwards.
    this.handle = load(program?.name ?? file);
    this.#own = system("dlopen", file, OPEN.lazy);
    this.#program = program?.handle ?? this.#own;
    this.#earlier = earlier;

    const loaded = (this.loaded = new LoadedObjects());
    this.root = loaded.behind(this.#own)!;
    // What a program that another thread opened brought with it cannot be told from what came later.
    const stand = program?.isNew ? loaded.behind(program.handle) : undefined;
    this.fresh = new Set(stand ? loaded.all.slice(loaded.all.indexOf(stand)) : []);
  }

  get members(): ReadonlySet<LoadedObject> {
    const { loaded } = this;
    const others = (): LoadedObject[] => this.#earlier.map((link) => loaded.behind(link.#own)!);
    return (this.#members ??= loaded.closure([this.root, ...others()]));
  }

  find(name: string, version?: string): number {
    for (const handle of [this.#program, ...this.#earlier.map((link) => link.#program)]) {
      // Asked for a version, the loader binds to a definition that has none, but `dlvsym` does not.
      const address = (version && lookUp(handle, name, version)) || lookUp(handle, name);
      if (address) return address;
    }
    return 0;
  }

  /**
   * The address to use for a symbol that a binding declares, or 0. `version` is the one that was
   * bound, and null says that the symbol then had none.
   */
  address(name: string, version?: string | null): number {
    const own = lookUp(this.#own, name);
    const inProgram = lookUp(this.#program, name);
    if (inProgram !== own) {
      // An allocator that is bound is there to be called, though the process keeps its own.
      const owner = host().allocator.has(name) && this.loaded.at(own);
      return owner && !isHost(owner) ? own : inProgram;
    }
    if (version === undefined) return own;
    const asked = version ?? this.root.image.firstVersion;
    const bound = asked === undefined ? own : lookUp(this.#own, name, asked);
    if (bound || !own || version === null) return bound || own;
    // A symbol that has lost its version still satisfies a C program.
    const image = this.loaded.at(own)?.image;
    const definition = image?.definition(name);
    return definition && image!.versionOf(definition.index) !== undefined ? 0 : own;
  }
}
