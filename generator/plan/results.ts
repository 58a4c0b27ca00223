import type { FunctionRule, ReturnedList } from "../config/types.js";
import { spellType } from "../model/spell.js";
import type { FunctionDecl, PointerType } from "../model/types.js";
import type { Context } from "./context.js";
import {
  canBeAbsent,
  configOf,
  fitsHandle,
  handleOfType,
  handleValue,
  isPresent,
} from "./handles.js";
import { planLength } from "./lengths.js";
import { planOwner, type Lifetimes } from "./lifetimes.js";
import { isChar } from "./match.js";
import { ownedRelease, planRelease } from "./release.js";
import { elementOf, unitOf } from "./text.js";
import type { Release, Result } from "./types.js";
import { isPlainString, valueOf } from "./values.js";

/** One function's result. */
interface Place {
  readonly decl: FunctionDecl;
  readonly where: string;
  readonly lifetimes: Lifetimes;
  readonly context: Context;
}

const misfit = ({ decl, where, context }: Place, meaning: string): undefined =>
  context.fault(
    where,
    `${decl.name} returns ${spellType(decl.returns)}, which cannot be ${meaning}`,
  );

const takesAddress = (release: Release | null | undefined): boolean =>
  release?.kind === "function" && release.args.includes("address");

/** What frees a returned pointer. Null for memory that C keeps, and undefined on a fault. */
function releaseOf(
  free: string | false,
  counted: boolean,
  place: Place,
): Release | null | undefined {
  const { decl, where, context } = place;
  const release = planRelease(free, decl.returns, counted, where, context);
  return takesAddress(release)
    ? context.fault(where, `${free} must take the pointer itself`)
    : release;
}

function listResult(list: ReturnedList, { to }: PointerType, place: Place): Result | undefined {
  const { decl, where, context } = place;
  const length = planLength(list, decl, -1, where, context);
  const element = elementOf(to, true, context, `${decl.name}.return`);
  if (!element) return misfit(place, "a list");
  if (!length)
    return context.fault(
      where,
      `the "length" of the list must be a number, "NULL", or name a count of ${decl.name}, a constant, or a function that takes its leading parameters`,
    );
  const release = releaseOf(list.free, true, place) ?? undefined;
  const isBytes =
    to.kind === "void" || isChar(to) || (unitOf(to) === 1 && "signed" in to && !to.signed);
  const value = { kind: "pointer", to: "void" } as const;
  return { kind: "list", value, element, isBytes, length, release, nullable: list.nullable };
}

/** A pointer to a record that the config says how to free, if a copy of it would be whole. */
function ownedPointee({ to }: PointerType, { decl, context }: Place): Result | undefined {
  // One that is const is not the caller's, and one that it could have passed in may be that again.
  const mayBeArgument = decl.params.some(
    ({ type }) => type.kind === "pointer" && !type.to.const && spellType(type.to) === spellType(to),
  );
  if (to.kind !== "record" || to.const || mayBeArgument) return undefined;
  const release = ownedRelease(to, context);
  if (!release || takesAddress(release) || context.records.get(to.name)?.mayDangle !== false)
    return undefined;
  const value = { kind: "pointer", to: "void" } as const;
  return { kind: "pointee", value, pointee: valueOf(to, context), release };
}

function undescribedResult(place: Place): Result | undefined {
  const { decl, lifetimes, context } = place;
  const type = decl.returns;
  const handle = handleOfType(type, context);
  if (handle) {
    const origin = lifetimes.originOf(handle, false, place.where);
    return { kind: "handle", handle, origin, nullable: true, value: handleValue(type, context) };
  }
  if (isPlainString(type)) return { kind: "value", value: { kind: "string" } };
  if (type.kind === "pointer") return ownedPointee(type, place);
  const value = valueOf(type, context, `${decl.name}.return`);
  const release = ownedRelease(type, context);
  return release?.kind === "function"
    ? { kind: "owned", release, value }
    : { kind: "value", value };
}

/** What the returned value means. Undefined for a pointer that nothing describes. */
export function planResult(returns: FunctionRule["returns"], place: Place): Result | undefined {
  const { decl, where, lifetimes, context } = place;
  const type = decl.returns;
  const value = valueOf(type, context, `${decl.name}.return`);
  if (type.kind === "void" || returns === "ignored") return { kind: "ignored", value };
  if (returns === undefined) return undescribedResult(place);
  if (returns === "status")
    return value.kind === "number" ? { kind: "status", value } : misfit(place, "a status");
  if (returns === "value" || returns === "pointer") return { kind: "value", value };
  if (returns === "function") {
    const callable = value.kind === "pointer" ? value.function : undefined;
    return callable ? { kind: "function", type: callable, value } : misfit(place, "called");
  }
  if ("handle" in returns) {
    const { handle, nullable } = returns;
    if (!fitsHandle(handle, type, where, context)) {
      const config = configOf(handle, context);
      return config && isPresent(config, context)
        ? misfit(place, `the handle ${handle}`)
        : undefined;
    }
    if (nullable && !canBeAbsent(handle, type, where, context)) return undefined;
    const owner =
      returns.owner === undefined ? undefined : planOwner(returns.owner, decl, where, context);
    const origin = lifetimes.originOf(handle, true, where, owner);
    return { kind: "handle", handle, origin, nullable, value: handleValue(type, context) };
  }
  if ("list" in returns)
    return type.kind === "pointer"
      ? listResult(returns.list, type, place)
      : misfit(place, "a list");
  const unit = type.kind !== "pointer" ? undefined : type.to.kind === "void" ? 1 : unitOf(type.to);
  if (!unit) return misfit(place, "text");
  const release = releaseOf(returns.string.free, false, place) ?? undefined;
  return { kind: "string", unit, release, nullable: returns.string.nullable, value };
}
