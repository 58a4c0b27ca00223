import type { CType } from "../../model/types.js";
import type { Key } from "./cause.js";
import { elementOf, partsOf, typesOf, type ModelIndex } from "./model-index.js";

/** For each record and enum, the declarations that name it. */
export type Users = ReadonlyMap<Key, ReadonlySet<Key>>;

/** With `byValue`, only those that hold the type itself, and so grow with it. */
export function usersOf(model: ModelIndex, byValue = false): Users {
  const users = new Map<Key, Set<Key>>();
  function add(user: Key, type: CType): void {
    for (const part of byValue ? [elementOf(type)] : partsOf(type)) {
      if (part.kind !== "record" && part.kind !== "enum") continue;
      const key: Key = `${part.kind}:${part.name}`;
      users.set(key, (users.get(key) ?? new Set<Key>()).add(user));
    }
  }
  for (const [name, { fields }] of model.records)
    for (const { type } of fields) add(`record:${name}`, type);
  for (const [name, decl] of model.functions)
    for (const type of typesOf(decl)) add(`function:${name}`, type);
  for (const [name, { type }] of model.variables) add(`variable:${name}`, type);
  return users;
}

/** `starts` and all that use them, nearest first, following at most `steps` uses. */
export function reach(
  starts: Iterable<Key>,
  users: Users,
  steps: number,
): { readonly keys: readonly Key[]; readonly more: boolean } {
  const keys = new Set(starts);
  for (const key of keys) {
    for (const user of users.get(key) ?? []) {
      if (steps-- <= 0) return { keys: [...keys], more: true };
      keys.add(user);
    }
  }
  return { keys: [...keys], more: false };
}
