import { host, isHost } from "./host.js";
import type { LoadedObject } from "./objects.js";
import type { LinkScope } from "./rebind.js";
import { referencesOf } from "./references.js";

/** Names that a library or its dependencies use, and that two files in the process define. */
export interface SymbolClash {
  /** The file whose definitions run. */
  readonly used: string;
  /** The file whose definitions do not: the executable, or one of the libraries. */
  readonly passedOver: string;
  readonly symbols: readonly string[];
}

/** Reads the clashes from the relocations, as they stand. */
export function clashesIn({ loaded, root, members }: LinkScope): SymbolClash[] {
  const { variables, allocator } = host();
  const outsiders = loaded.all.filter((object) => isHost(object) && !members.has(object));
  const pathOf = (object: LoadedObject): string => object.path || process.execPath;
  const clashes = new Map<string, { used: string; passedOver: string; symbols: Set<string> }>();
  for (const member of members) {
    if (isHost(member)) continue;
    for (const { index, target } of referencesOf(member, (address) => address !== 0)) {
      const name = member.image.nameOf(index);
      if (variables.has(name) || allocator.has(name)) continue;
      const rivals = member.image.symbol(index).defined ? [member, root, ...outsiders] : outsiders;
      // Weak definitions, such as C++'s inline functions, are meant to be interchangeable.
      const rival = rivals.find(
        (object) => !object.holds(target) && object.image.definition(name)?.weak === false,
      );
      const owner = rival && loaded.at(target);
      if (!owner) continue;
      const [used, passedOver] = [pathOf(owner), pathOf(rival)];
      const key = `${used}\0${passedOver}`;
      if (!clashes.has(key)) clashes.set(key, { used, passedOver, symbols: new Set() });
      clashes.get(key)!.symbols.add(name);
    }
  }
  return [...clashes.values()].map((clash) => ({ ...clash, symbols: [...clash.symbols].sort() }));
}
