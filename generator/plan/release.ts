import type { CType } from "../model/types.js";
import { whyUncallable } from "./by-value.js";
import type { Context } from "./context.js";
import type { Release } from "./types.js";

const depthOf = (type: CType): number => (type.kind === "pointer" ? 1 + depthOf(type.to) : 0);

/** What frees a record that owns memory. Null for any other type, and undefined on a fault. */
export function ownedRelease(type: CType, context: Context): Release | null | undefined {
  const { owned = {} } = context.config;
  // One call cannot free several.
  if (type.kind === "array") return ownedRelease(type.of, context) === null ? null : undefined;
  if (type.kind !== "record" || !Object.hasOwn(owned, type.name)) return null;
  const pointer = { kind: "pointer", to: type } as const;
  return planRelease(owned[type.name], pointer, false, `owned.${type.name}`, context);
}

/** How to free a pointer of this type. Null for memory that C keeps, and undefined on a fault. */
export function planRelease(
  free: string | false | undefined,
  type: CType,
  counted: boolean,
  where: string,
  context: Context,
): Release | null | undefined {
  if (free === false) return null;
  if (free === undefined)
    return context.fault(
      where,
      'say what frees the memory: "free" is a function\'s name, or false if C keeps it',
    );
  if (free === "free") return { kind: "libc" };
  const decl = context.functions.get(free);
  if (!decl) return context.unknown(where, "function", free);
  const args = decl.params.map((param) =>
    param.type.kind !== "pointer"
      ? "count"
      : depthOf(param.type) > depthOf(type)
        ? "address"
        : "pointer",
  );
  const counts = args.filter((arg) => arg === "count").length;
  if (
    args.length - counts === 1 &&
    counts <= Number(counted) &&
    !whyUncallable(decl, context.model)
  )
    return { kind: "function", name: free, args };
  return context.fault(
    where,
    `${free} must take the pointer to free${counted ? ", and may take its count" : ""}`,
  );
}
