// What a library must share with the executable that it runs in, and nothing else of it.
import { LoadedObjects, type LoadedObject } from "./objects.js";
import { lookUp } from "./system.js";

/** The executable's part in every library's scope. It is fixed when the process starts. */
export interface Host {
  /** The bases of the executable and of the libraries that it started with. */
  readonly objects: ReadonlySet<number>;
  /** The executable, and what some builds of Node have beside it instead: libnode, libz and so on. */
  readonly parts: readonly LoadedObject[];
  /** The files of `LD_PRELOAD`, which come first in a C program too. */
  readonly preloaded: readonly string[];
  /** Variables such as `environ`. The live copy is in the executable, and the original is dead. */
  readonly variables: ReadonlyMap<string, number>;
  /** The process's allocator. The C library and the runtime free what a library allocates. */
  readonly allocator: ReadonlyMap<string, number>;
}

const COPY_RELOCATION = process.arch === "arm64" ? 1024 : 5;

/** The languages' own libraries. Leaving one out of a link is common, and does no harm. */
const LANGUAGE_LIBRARY =
  /(^|\/)(ld-[^/]*|lib(c|m|dl|pthread|rt|util|atomic|gcc_s|(std)?c\+\+(abi)?|unwind)(\.|-\d)[^/]*)$/;

const [NOTHROW, ALIGNED] = ["RKSt9nothrow_t", "St11align_val_t"];
const OPERATOR_FORMS = ["", NOTHROW, ALIGNED, ALIGNED + NOTHROW];
const ALLOCATOR = [
  ...["malloc", "calloc", "realloc", "reallocarray", "free", "malloc_usable_size"],
  ...["aligned_alloc", "posix_memalign", "memalign", "valloc", "pvalloc"],
  // C++'s new and delete.
  ...OPERATOR_FORMS.flatMap((form) => [`_Znwm${form}`, `_Znam${form}`]),
  ...[...OPERATOR_FORMS, "m", `m${ALIGNED}`].flatMap((form) => [`_ZdlPv${form}`, `_ZdaPv${form}`]),
];

/** A relocation gives one name of a variable, and the C library has others for it. */
function possibleAliases(name: string): string[] {
  if (name.startsWith("_Z")) return [];
  const bare = name.replace(/^_+/, "");
  return /^prog(name|ram_invocation)/.test(bare)
    ? ["__progname", "__progname_full", "program_invocation_name", "program_invocation_short_name"]
    : [bare, `_${bare}`, `__${bare}`];
}

function readHost(): Host {
  const loaded = new LoadedObjects();
  const [executable, ...libraries] = loaded.all;
  const { image, base } = executable;
  const linked = loaded.closure([executable]);
  // The kernel's own library has no path.
  const kernels = libraries.filter(({ path }) => !path.includes("/"));
  const preloaded = libraries
    .slice(
      0,
      Math.max(
        0,
        libraries.findIndex((library) => linked.has(library)),
      ),
    )
    .filter((library) => !kernels.includes(library));
  const objects = [...loaded.closure([executable, ...preloaded])];

  const variables = new Map<string, number>();
  for (const words of image.relocations()) {
    for (let i = 0; i < words.length; i += 6) {
      if (words[i + 2] !== COPY_RELOCATION) continue;
      const [name, address] = [
        image.nameOf(words[i + 3]),
        base + words[i] + words[i + 1] * 2 ** 32,
      ];
      variables.set(name, address);
      for (const alias of possibleAliases(name))
        if (lookUp(0, alias) === address) variables.set(alias, address);
    }
  }

  const allocator = new Map<string, number>();
  for (const name of ALLOCATOR) {
    const address = lookUp(0, name);
    if (address) allocator.set(name, address);
    if (!executable.holds(address)) continue;
    // An executable that takes a function's address lends it that of a stub.
    const owner = objects.find((object) => object.image.definition(name));
    if (owner) allocator.set(name, owner.base + owner.image.definition(name)!.address);
  }
  return {
    objects: new Set([...objects, ...kernels].map((object) => object.base)),
    parts: [...linked].filter(({ path }) => !LANGUAGE_LIBRARY.test(path)),
    preloaded: preloaded.map(({ path }) => path),
    variables,
    allocator,
  };
}

let known: Host | undefined;

/** The facts of this process. */
export const host = (): Host => (known ??= readHost());

/** Whether an object is the executable, or came with it. */
export const isHost = (object: LoadedObject): boolean => host().objects.has(object.base);

/** Whether an address is in the executable, or in a library that stands for a part of it. */
export function isInExecutable(address: number): boolean {
  const { parts } = host();
  for (let i = 0; i < parts.length; i++) if (parts[i].holds(address)) return true;
  return false;
}

let originals: ReadonlySet<number> | undefined;

/** Where the variables were before the executable copied them. Plain deep binding leads there. */
export function deadOriginals(loaded: LoadedObjects): ReadonlySet<number> {
  if (originals) return originals;
  const libraries = loaded.all.slice(1).filter(isHost);
  const addresses = [...host().variables.keys()].flatMap((name) =>
    libraries.flatMap(({ image, base }) => {
      const definition = image.definition(name);
      return definition ? base + definition.address : [];
    }),
  );
  return (originals = new Set(addresses));
}
