import type { Macro } from "../../parse/scan.js";
import { agree, type FunctionOf, type Span, type Type } from "../declare/c-type.js";
import type { Entity } from "../declare/scope.js";
import { decayed } from "../evaluate/operand.js";
import type { FunctionDecl, VariableDecl } from "../types.js";
import type { Candidate } from "./constants.js";

/** A function or a variable to bind. */
export interface Bound {
  readonly name: string;
  readonly span: Span;
  readonly type: Type;
  /** The declaration that gives its symbol and its attributes. A macro has none. */
  readonly entity?: Entity;
  readonly shim?: FunctionDecl["shim"] | VariableDecl["shim"];
}

/** Why a declaration cannot be reached through a symbol. */
export function obstacleOf({ isStatic, isInline, obstacle, type }: Entity): string | undefined {
  if (isStatic && type.kind !== "function") return "static variable, which has no symbol";
  if (isStatic) return `static ${isInline ? "inline " : ""}function, which has no symbol`;
  return isInline ? "inline function, which may have no symbol" : obstacle;
}

/** C has no way to pass `...` on. */
export const canForward = (type: Type): type is FunctionOf =>
  type.kind === "function" && !type.variadic;

/** A declaration as it is bound, or the reason that it is not. */
export function bindEntity(entity: Entity, span: Span, shim: boolean): Bound | string {
  const { name, type } = entity;
  const obstacle = obstacleOf(entity);
  if (!obstacle) return { name, span, type, entity };
  return shim && canForward(type) && !entity.obstacle
    ? { name, span, type, entity, shim: "function" }
    : obstacle;
}

/** Rules know parameters by the names in the first declaration, so those stay where they can. */
function withNamesOf(declared: Type, actual: Type): Type {
  if (declared.kind !== "function" || actual.kind !== "function" || !agree(declared, actual))
    return actual;
  const isNamed = declared.params.some(({ name }) => name);
  const params = actual.params.map((param, i) => ({ ...param, name: declared.params[i]?.name }));
  return isNamed ? { ...actual, params } : actual;
}

/**
 * A declaration as code after the `#include` reaches it, where a macro has its name. Undefined if
 * the macro is a function-like one that cannot be followed.
 */
export function followMacro(
  entity: Entity,
  span: Span,
  macro: Macro,
  { names, code, outcome }: Candidate,
  shim: boolean,
): Bound | string | undefined {
  const { name, type } = entity;
  if (names === entity || typeof outcome !== "string") return bindEntity(entity, span, shim);
  if (names && (names.type.kind === "function") === (type.kind === "function")) {
    const target = bindEntity(names, span, shim);
    if (typeof target !== "string")
      return { ...target, name, type: withNamesOf(type, target.type) };
    // Behind a function-like macro, the function is still there for C to call as `(name)(…)`.
    if (macro.params === undefined) return `a macro renames it to ${names.name}: ${target}`;
  }
  if (macro.params !== undefined)
    return type.kind === "function" ? undefined : bindEntity(entity, span, shim);
  const pointer = names?.type ?? (code && decayed(code.operand).type);
  return shim && type.kind === "function" && pointer?.kind === "pointer" && canForward(pointer.to)
    ? { name, span, type: withNamesOf(type, pointer.to), shim: "macro" }
    : "a macro of its name hides it, so C never reaches this symbol";
}
