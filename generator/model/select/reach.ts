import { componentsOf, type RecordDef, type Type } from "../declare/c-type.js";
import type { Definition } from "./names.js";

/** Records such as `FILE`, whose members are all reserved names, change with the C library's version. */
const isPrivate = ({ layout }: RecordDef): boolean =>
  !layout?.members.some(({ name }) => name && !name.startsWith("_"));

/** Ordered by how much of a record the model holds. */
export const OPAQUE = 0;
const LAYOUT = 1;
const FOLLOWED = 2;

/**
 * The types that the bound declarations need. Another library's record has its layout if it is
 * held by value, or if it is public and our own code points to it. Its pointers lead no further.
 */
export function reach(
  definitions: readonly Definition[],
  types: readonly Type[],
  isOwn: (def: Definition) => boolean,
): Map<Definition, number> {
  const depths = new Map<Definition, number>();
  const pending: RecordDef[] = [];
  const add = (def: Definition, depth: number): void => {
    if ((depths.get(def) ?? -1) >= depth) return;
    depths.set(def, depth);
    if (def.kind !== "enum" && depth > OPAQUE) pending.push(def);
  };
  const visit = (type: Type, pointed: boolean, follow: boolean): void => {
    if (!("def" in type)) {
      // An array needs its element's size even behind a pointer.
      for (const part of componentsOf(type)) visit(part, type.kind === "pointer", follow);
    } else if (isOwn(type.def)) add(type.def, FOLLOWED);
    else
      add(
        type.def,
        type.kind === "record" && pointed && (!follow || isPrivate(type.def)) ? OPAQUE : LAYOUT,
      );
  };

  for (const def of definitions) add(def, FOLLOWED);
  for (const type of types) visit(type, false, true);
  for (const def of pending) {
    for (const { type } of def.layout?.members ?? [])
      visit(type, false, depths.get(def) === FOLLOWED);
  }
  return depths;
}
