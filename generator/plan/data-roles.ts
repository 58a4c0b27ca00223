// The roles of pointers to data: one value, a run of them, or what C allocates.
import type { ParameterRule } from "../config/types.js";
import { alignOf, sizeOf } from "../model/measure.js";
import type { CType, PointerType } from "../model/types.js";
import { canBeAbsent, fitsHandle, handleOfType, handleValue } from "./handles.js";
import { planLength } from "./lengths.js";
import { isChar, listOf } from "./match.js";
import { ownedRelease, planRelease } from "./release.js";
import { placeOf, type Site } from "./site.js";
import { elementOf, unitOf, wideUnitOf } from "./text.js";
import type { Direction, Length, Role, Value } from "./types.js";
import { hasSize, valueOf } from "./values.js";

const isText = (type: CType): boolean =>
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
  const unit = to.kind === "array" && rule.bytes === false && wideUnitOf(to.of);
  if (unit) return { ...slot, value: { kind: "text", size: to.length!, unit } };
  if (direction !== "output") return slot;
  const handle = rule.handle ?? handleOfType(to, context);
  if (handle !== undefined) {
    const mayBeAbsent = rule.nullable || rule.freeOnFailure;
    return fitsHandle(handle, to, where, context) &&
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
  if (length.kind === "null" && direction !== "input") return undefined;
  // Bytes that end at a NUL are a `string`.
  if (length.kind === "null" && (to.kind === "void" || unitOf(to) === 1)) return undefined;
  const role = { kind: "array", direction, length } as const;
  const wideIsText = rule.bytes === false || length.kind === "null";
  const unit = rule.bytes === false ? wideUnitOf(to) : undefined;
  if (unit)
    return direction === "inout" || length.kind === "null"
      ? undefined
      : { ...role, element: "text", unit };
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
  const element = elementOf(to, wideIsText && direction === "input", context, placeOf(site));
  // C may have put pointers of its own in the copy that comes back.
  const isLost = direction === "inout" && element?.kind === "pointer";
  return element && !isLost && ownedRelease(to, context) === null
    ? { ...role, element }
    : undefined;
}

/** A list of handles that C reads, and may free or take over. */
export function handlesRole(
  { to }: PointerType,
  rule: ParameterRule,
  where: string,
  site: Site,
): Role | undefined {
  const { context } = site;
  const length = planLength(rule, site.decl, site.index, where, context);
  const handle = rule.handle ?? handleOfType(to, context);
  if (!length || length.kind === "ask" || !handle || !fitsHandle(handle, to, where, context))
    return undefined;
  const [element, closes] = [handleValue(to, context), rule.as === "consumed"];
  return { kind: "array", direction: "input", element, length, handle, closes };
}

/** A struct that we allocate for C to set up, and that is then a handle. */
function structRole(
  direction: "output" | "inout",
  type: PointerType,
  handle: string,
  where: string,
  { context }: Site,
): Role | undefined {
  const record = type.to.kind === "record" ? context.records.get(type.to.name) : undefined;
  return record && "fields" in record && fitsHandle(handle, type, where, context)
    ? { kind: "struct", direction, handle, record: record.decl.name }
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
  const isHandle =
    rule.handle !== undefined || (rule.owner !== undefined && handleOfType(to, site.context));
  if (isHandle && length && direction === "input") return handlesRole(type, rule, where, site);
  if (rule.handle !== undefined && !length && direction !== "input" && to.kind === "record")
    return structRole(direction, type, rule.handle, where, site);
  // A lone char may be the first of many, and text with no capacity would overrun.
  if (!length)
    return (isChar(to) && !rule.bytes) || (rule.bytes === false && wideUnitOf(to))
      ? undefined
      : singleRole(direction, to, rule, where, site);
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
  if (list.kind !== "pointer" || length === null || length?.kind === "ask") return undefined;
  // A record may be the first of many, so only a rule for this very function can say that it is alone.
  const isSingle =
    !length &&
    list.to.kind === "record" &&
    hasSize(list.to, context) &&
    listOf(rule.function).includes(site.decl.name);
  if (!length && !isSingle && !unitOf(list.to)) return undefined;
  if (length && list.to.kind !== "void" && !hasSize(list.to, context)) return undefined;
  const release = planRelease(rule.free, list, length !== undefined, where, context);
  if (release === undefined) return undefined;
  const { to } = list;
  if (!length && !isSingle)
    return { kind: "allocated", unit: wideUnitOf(to), release: release ?? undefined };
  const wideIsText = rule.bytes === false || length?.kind === "null";
  const element: Value =
    to.kind === "pointer" && isChar(to.to)
      ? { kind: "string" }
      : to.kind === "void"
        ? { kind: "number", codec: "uint8" }
        : isChar(to)
          ? valueOf(to, context)
          : elementOf(to, wideIsText, context, placeOf(site))!;
  return { kind: "allocated", length, element, release: release ?? undefined };
}
