// Which targets can share each declaration.
import { memo } from "../../memo.js";
import type { TargetName } from "../../model/types.js";
import type { Need } from "../code/code.js";
import type { Item } from "../module.js";
import { grouped, mapTargets, type ByTarget } from "./choose.js";
import { shapeOf } from "./views.js";

/** An item of one target's binding, by `file name`. */
export type Items = ReadonlyMap<string, Item>;

/**
 * For each declaration, the groups of targets that share it. Targets part where its shape differs,
 * and wherever they part on something that it refers to, so that each variant's types fit.
 * `ownersOf` gives the items that declare what is needed.
 */
export function variantsOf(
  all: ByTarget<Items>,
  ownersOf: (needs: ReadonlySet<Need>) => string[],
): Map<string, TargetName[][]> {
  const shapes = new Map<string, Map<TargetName, { key: string; uses: string[] }>>();
  const described = memo((item: Item) => {
    const { key, needs } = shapeOf(item);
    return { key, uses: ownersOf(needs) };
  });
  all.forEach((items, target) =>
    items.forEach((item, id) =>
      shapes.set(id, (shapes.get(id) ?? new Map()).set(target, described(item))),
    ),
  );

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
