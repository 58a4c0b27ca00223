import type { CType } from "../model/types.js";
import { whyUncallable } from "./by-value.js";
import type { Context } from "./context.js";
import { handleAt, handleValue } from "./handles.js";
import type { Release } from "./types.js";

const depthOf = (type: CType): number => (type.kind === "pointer" ? 1 + depthOf(type.to) : 0);

/** What frees a record that owns memory. Null for any other type, and undefined on a fault. */
export function ownedRelease(type: CType, context: Context): Release | null | undefined {
  const { owned = {} } = context.config;
  // One call cannot free several.
  if (type.kind === "array") return ownedRelease(type.of, context) === null ? null : undefined;
  if (type.kind !== "record" || !Object.hasOwn(owned, type.name)) return null;
  const pointer = { kind: "pointer", to: type } as const;
  const where = `owned.${type.name}`;
  const release = planRelease(owned[type.name], pointer, false, where, context);
  const needsHandle = release?.kind === "function" && release.args.length > 1;
  return needsHandle && context.records.get(type.name)?.holdsBuffers
    ? context.fault(where, `${release.name} cannot need a handle, which a buffer may outlive`)
    : release;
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
  const pointers = decl.params.filter((param) => param.type.kind === "pointer").length;
  const args = decl.params.map((param, i) => {
    // A lone pointer is the memory, even if its type is a handle's.
    const isLone = pointers === 1 && param.type.kind === "pointer";
    const handle = isLone ? undefined : handleAt(decl, i, context);
    if (handle !== undefined) return { handle };
    if (param.type.kind !== "pointer") return "count";
    return depthOf(param.type) > depthOf(type) ? "address" : "pointer";
  });
  const counts = decl.params.filter((_, i) => args[i] === "count");
  if (
    args.filter((arg) => arg === "pointer" || arg === "address").length === 1 &&
    counts.length <= Number(counted) &&
    counts.every((param) => param.type.kind === "int") &&
    !whyUncallable(decl, context.model)
  ) {
    const params = decl.params.map((param) => handleValue(param.type, context));
    return { kind: "function", name: free, args, params };
  }
  return context.fault(
    where,
    `${free} must take the pointer to free${counted ? ", and may take its count and handles" : ", and otherwise only handles"}`,
  );
}
