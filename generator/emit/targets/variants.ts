// Which targets can share each declaration.
import type { TargetName } from "../../model/types.js";
import type { Item } from "../module.js";
import { grouped, mapTargets, type ByTarget } from "./choose.js";
import { shapeOf } from "./views.js";

/** An item of one target's binding, by `file name`. */
export type Items = ReadonlyMap<string, Item>;

/**
 * For each declaration, the groups of targets that share it. Targets part where its shape differs,
 * and wherever they part on something that it refers to, so that each variant's types fit.
 * `ownerOf` gives the item that declares a name.
 */
export function variantsOf(
  all: ByTarget<Items>,
  ownerOf: (file: string, name: string) => string,
): Map<string, TargetName[][]> {
  const shapes = new Map<string, Map<TargetName, { key: string; uses: string[] }>>();
  const known = new Map<Item, { key: string; uses: string[] }>();
  for (const [target, items] of all) {
    for (const [id, item] of items) {
      if (!known.has(item)) {
        const { key, needs } = shapeOf(item);
        const uses = [...needs].flatMap((need) =>
          need.kind === "declaration" ? ownerOf(need.file, need.name) : [],
        );
        known.set(item, { key, uses });
      }
      shapes.set(id, (shapes.get(id) ?? new Map()).set(target, known.get(item)));
    }
  }

  const variants = new Map<string, TargetName[][]>();
  const part = <T>(
    id: string,
    by: ByTarget<T>,
    key: (value: T, target: TargetName) => string,
  ): boolean => {
    const groups = grouped(by, key).map(({ targets }) => targets);
    const isFiner = groups.length > (variants.get(id)?.length ?? 1);
    variants.set(id, groups);
    return isFiner;
  };
  const groupOf = (id: string, target: TargetName): number | undefined =>
    variants.get(id)?.findIndex((targets) => targets.includes(target));

  let changed = false;
  for (const [id, byTarget] of shapes) changed = part(id, byTarget, ({ key }) => key) || changed;
  while (changed) {
    changed = false;
    for (const [id, byTarget] of shapes) {
      const groups = mapTargets(byTarget, ({ uses }, target) =>
        [id, ...uses].map((used) => groupOf(used, target)).join(),
      );
      changed = part(id, groups, (key) => key) || changed;
    }
  }
  return variants;
}
