// The roles of pointers to data: one value, a run of them, or what C allocates.
import type { ParameterRule } from "../config/types.js";
import { alignOf, sizeOf } from "../model/measure.js";
import type { CType, PointerType } from "../model/types.js";
import { canBeAbsent, handleOfType, handleValue, hasHandle } from "./handles.js";
import { planLength } from "./lengths.js";
import { isChar } from "./match.js";
import { ownedRelease, planRelease } from "./release.js";
import { placeOf, type Site } from "./site.js";
import type { Direction, Length, Role, Value } from "./types.js";
import { hasSize, valueOf } from "./values.js";

export const isText = (type: CType): boolean =>
  type.kind === "pointer" && type.to.kind === "int" && type.to.size === 1;

/** A pointer to one value. */
export function slotRole(
  direction: Direction,
  type: CType,
  site: Site,
  bytes = false,
): Role & { kind: "slot" } {
  const { model } = site.context;
  const value = valueOf(type, site.context, placeOf(site), bytes);
  return { kind: "slot", direction, value, size: sizeOf(type, model), align: alignOf(type, model) };
}

function singleRole(
  direction: Direction,
  to: CType,
  rule: ParameterRule,
  where: string,
  site: Site,
): Role | undefined {
  const { context } = site;
  if (!hasSize(to, context)) return undefined;
  const slot = slotRole(direction, to, site, rule.bytes);
  if (direction !== "output") return slot;
  const handle = rule.handle ?? handleOfType(to, context);
  if (handle !== undefined) {
    const mayBeAbsent = rule.nullable || rule.freeOnFailure;
    return hasHandle(handle, where, context) &&
      (!mayBeAbsent || canBeAbsent(handle, to, where, context))
      ? { ...slot, value: handleValue(to, context), handle }
      : undefined;
  }
  const release = ownedRelease(to, context);
  return release === undefined ? undefined : { ...slot, release: release ?? undefined };
}

function arrayRole(
  direction: Direction,
  type: PointerType,
  length: Length,
  rule: ParameterRule,
  where: string,
  site: Site,
): Role | undefined {
  const { to } = type;
  const { context } = site;
  if (length.kind === "ask" && direction !== "output") return undefined;
  const role = { kind: "array", direction, length } as const;
  if (isChar(to) && !rule.bytes && direction === "output") return { ...role, element: "text" };
  if (
    to.kind === "void" ||
    isChar(to) ||
    (isText(type) && (rule.bytes || direction === "input") && !(to as { signed?: boolean }).signed)
  ) {
    return { ...role, element: "bytes" };
  }
  if (to.kind === "pointer" && isChar(to.to)) {
    if (direction === "inout") return undefined;
    const release =
      direction === "input" ? null : planRelease(rule.free, type, true, where, context);
    return release === undefined
      ? undefined
      : { ...role, element: { kind: "string" }, release: release ?? undefined };
  }
  const element = valueOf(to, context, placeOf(site));
  const copiedBack = direction === "inout" && element.kind !== "number";
  return hasSize(to, context) && !copiedBack && ownedRelease(to, context) === null
    ? { ...role, element }
    : undefined;
}

export function dataRole(
  direction: Direction,
  type: PointerType,
  rule: ParameterRule,
  where: string,
  site: Site,
): Role | undefined {
  const { to } = type;
  const length = planLength(rule, site.decl, site.index, where, site.context);
  if (length === null || (to.const && direction !== "input")) return undefined;
  // A lone char may be the first of many, and text with no capacity would overrun.
  if (!length)
    return isChar(to) && !rule.bytes ? undefined : singleRole(direction, to, rule, where, site);
  const isPlain =
    length.kind === "fixed" && to.kind !== "void" && !(to.kind === "pointer" && isChar(to.to));
  if (isPlain)
    return singleRole(
      direction,
      { kind: "array", of: to, length: length.count },
      rule,
      where,
      site,
    );
  return arrayRole(direction, type, length, rule, where, site);
}

export function allocatedRole(
  { to: list }: PointerType,
  rule: ParameterRule,
  where: string,
  site: Site,
): Role | undefined {
  const { context } = site;
  const length = planLength(rule, site.decl, site.index, where, context);
  if (
    list.kind !== "pointer" ||
    length === null ||
    length?.kind === "ask" ||
    (!length && !isText(list))
  )
    return undefined;
  if (length && list.to.kind !== "void" && !hasSize(list.to, context)) return undefined;
  const release = planRelease(rule.free, list, length !== undefined, where, context);
  if (release === undefined) return undefined;
  const { to } = list;
  const element: Value =
    to.kind === "pointer" && isChar(to.to)
      ? { kind: "string" }
      : to.kind === "void"
        ? { kind: "number", codec: "uint8" }
        : valueOf(to, context, placeOf(site));
  return { kind: "allocated", length, element: length && element, release: release ?? undefined };
}
