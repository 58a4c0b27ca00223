// The modules of several targets as one set. Each target is emitted alone, to learn what differs,
// and then again with those declarations renamed, so that its variants refer to each other.
import { memo } from "../../memo.js";
import type { TargetName } from "../../model/types.js";
import type { Names, SymbolKind } from "../../plan/names.js";
import { needsOf, type Code, type Need } from "../code/code.js";
import type { Item, Module, Source } from "../module.js";
import { interleaved, mapTargets, suffixFor, type ByTarget } from "./choose.js";
import { declarationCode } from "./declarations.js";
import { recordsApart } from "./twins.js";
import { variantsOf, type Items } from "./variants.js";

/** A module of one target, with the names that it makes public. */
export interface Part {
  readonly module: Module;
  readonly header?: string;
  readonly exports: string[];
  /** It exports something that is only for the other files. */
  hides?: boolean;
}

/** A finished module. */
export interface Merged {
  readonly file: string;
  readonly header?: string;
  readonly exports: readonly string[];
  readonly hides?: boolean;
  readonly codes: readonly Code[];
}

const idOf = (file: string, name: string): string => `${file} ${name}`;

/** The items of `parts`, under the names that they have in `named`, an emission of the same plan. */
function itemsOf(parts: readonly Part[], named = parts): Items {
  return new Map(
    parts.flatMap(({ module }, p) =>
      module.items.map((item, i): [string, Item] => {
        const { name, code } = named[p].module.items[i];
        return [idOf(module.file, name ?? code.key), item];
      }),
    ),
  );
}

/** The public names that an emission asks for, and the item that declares each. */
class Symbols {
  readonly #known = new Map<string, { name: string; kind: SymbolKind; owner: string }>();
  readonly #owned = new Map<string, { name: string; kind: SymbolKind }[]>();

  /** `names`, noting each symbol, and adding to it the suffix of its item. */
  through(names: Names, suffixOf: (id: string) => string): Names {
    const symbol: Names["symbol"] = (kind, cName) => {
      const { file, name } = names.symbol(kind, cName);
      const isPart = kind === "init" || kind === "tuple";
      const owner = idOf(file, isPart ? names.symbol("record", cName).name : name);
      if (!this.#known.has(idOf(file, name))) {
        this.#known.set(idOf(file, name), { name, kind, owner });
        const owned = this.ownedBy(owner);
        this.#owned.set(owner, isPart ? [...owned, { name, kind }] : [{ name, kind }, ...owned]);
      }
      return { file, name: name + suffixOf(owner) };
    };
    return { ...names, symbol };
  }

  /** The items that declare what is needed. */
  ownersOf(needs: ReadonlySet<Need>): string[] {
    const owners = new Set<string>();
    needs.forEach((need) => {
      if (need.kind !== "declaration") return;
      const id = idOf(need.file, need.name);
      owners.add(this.#known.get(id)?.owner ?? id);
    });
    return [...owners];
  }

  ownedBy(id: string): { name: string; kind: SymbolKind }[] {
    return this.#owned.get(id) ?? [];
  }
}

/** The ids of all items. Each comes after those that it needs and that some target has before it. */
function inOrder(all: ByTarget<Items>, symbols: Symbols): string[] {
  const distinct = [...new Set(all.values())];
  const lists = distinct.map((items) => [...items.keys()]);
  const earlier = new Map<string, string[]>();
  const usesOf = memo((code: Code) => symbols.ownersOf(needsOf([code])));
  for (const items of distinct) {
    const seen = new Set<string>();
    items.forEach(({ code }, id) => {
      const used = usesOf(code).filter((one) => seen.has(one));
      earlier.set(id, earlier.get(id)?.concat(used) ?? used);
      seen.add(id);
    });
  }
  const [visited, order] = [new Set<string>(), [] as string[]];
  const visit = (id: string): void => {
    if (visited.has(id)) return;
    visited.add(id);
    earlier.get(id)!.forEach(visit);
    order.push(id);
  };
  interleaved(lists).forEach(visit);
  return order;
}

export function mergeTargets(
  sources: ByTarget<Source>,
  emit: (source: Source) => Part[],
): Merged[] {
  const symbols = new Symbols();
  const plain = new Map<TargetName, Part[]>();
  const items = new Map<TargetName, Items>();
  for (const [target, source] of sources) {
    for (const [twin, parts] of plain) {
      // A twin has the same names, and has worked them out already.
      const { plan, names } = sources.get(twin)!;
      const apart = recordsApart(plan, { ...source, names: symbols.through(names, () => "") });
      if (!apart) continue;
      const replaced = itemsOf(apart.map((module) => ({ module, exports: [] })));
      plain.set(target, parts);
      items.set(target, new Map([...items.get(twin)!, ...replaced]));
      break;
    }
    if (plain.has(target)) continue;
    plain.set(target, emit({ ...source, names: symbols.through(source.names, () => "") }));
    items.set(target, itemsOf(plain.get(target)!));
  }
  const variants = variantsOf(items, (needs) => symbols.ownersOf(needs));

  const suffixOf = (id: string, target: TargetName): string => {
    const groups = variants.get(id) ?? [];
    const group = groups.find((targets) => targets.includes(target));
    if (!group || groups.length === 1) return "";
    const keepsName = (symbols.ownedBy(id)[0]?.kind ?? "function") === "function";
    return keepsName && group === groups[0] ? "" : suffixFor(group[0]);
  };
  const renamed = mapTargets(sources, (source, target) => {
    if ([...variants.keys()].every((id) => !suffixOf(id, target))) return items.get(target)!;
    const parts = plain.get(target)!;
    const privateName = (file: string, nth: number): string => {
      const name = parts.find(({ module }) => module.file === file)!.module.privates[nth];
      return name + suffixOf(idOf(file, name), target);
    };
    const names = symbols.through(source.names, (id) => suffixOf(id, target));
    return itemsOf(emit({ ...source, names, privateName }), parts);
  });

  const [{ render }] = sources.values();
  const codeOf = (id: string): Code[] => {
    const groups = variants.get(id)!;
    const items = new Map<TargetName, Item>();
    const lacking: TargetName[] = [];
    renamed.forEach((all, target) =>
      all.has(id) ? items.set(target, all.get(id)!) : lacking.push(target),
    );
    const declared = { names: symbols.ownedBy(id), groups, items, lacking };
    return declarationCode(declared, suffixOf(id, groups[0][0]), render);
  };
  const order = inOrder(items, symbols);
  const parts = [...new Set(plain.values())].flat();
  return [...new Set(parts.map(({ module }) => module.file))].sort().map((file) => {
    const own = parts.filter(({ module }) => module.file === file);
    const prefix = idOf(file, "");
    const ids = order.filter((id) => id.startsWith(prefix));
    const hasVariants = ids.some(
      (id) => symbols.ownedBy(id).length > 0 && variants.get(id)!.length > 1,
    );
    return {
      file,
      hides: hasVariants || own.some(({ hides }) => hides),
      header: own[0].header,
      exports: [...new Set(own.flatMap(({ exports }) => exports))],
      codes: ids.flatMap(codeOf),
    };
  });
}
