import { Expander } from "../../parse/expand.js";
import type { Macro } from "../../parse/scan.js";
import { closing, isIdentifier, reasonOf, Unreadable, type Token } from "../../parse/tokens.js";
import { decodeNarrow } from "../../text/read-text.js";
import { elementOf, type Span } from "../declare/c-type.js";
import type { Entity, Scope } from "../declare/scope.js";
import { evaluateWithEffects, startsType, type Effects } from "../evaluate/evaluate.js";
import { isBraced, typedTable, untypedTable, variableValue } from "../evaluate/initializer.js";
import { integerTypeOf, type Operand } from "../evaluate/operand.js";
import { toNumber } from "../evaluate/real.js";
import type { IntType, NumberTable } from "../types.js";
import { entityNamed, forwardedTo } from "./renames.js";

export type ConstantValue =
  | { readonly kind: "int"; readonly value: string; readonly type: IntType }
  | { readonly kind: "float"; readonly value: number | string }
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "table"; readonly value: NumberTable };

/** A would-be constant, with its value or the reason that it has none. */
export interface Candidate {
  readonly name: string;
  readonly span: Span;
  readonly outcome: ConstantValue | string;
  /** The function or variable that it is another name for. */
  readonly names?: Entity;
  /** What it is, if only running it gives its value. */
  readonly code?: { readonly operand: Operand; readonly effects: Effects };
}

type Reading = Omit<Candidate, "name" | "span">;

function valueOf({ type, value, bytes, why }: Operand, scope: Scope): ConstantValue {
  if (bytes !== undefined)
    return { kind: "string", value: decodeNarrow(Buffer.from(bytes, "latin1")) };
  if (type.kind === "pointer") throw new Unreadable("it is a pointer");
  if (value === undefined) throw new Unreadable(why ?? "it has no value until the program runs");
  if (typeof value === "bigint")
    return { kind: "int", value: String(value), type: integerTypeOf(type, scope.target)! };
  const number = toNumber(value);
  if (typeof value !== "number" && (number === 0 || !Number.isFinite(number)))
    throw new Unreadable("it is outside the range of a double");
  return {
    kind: "float",
    value: Object.is(number, -0) ? "-0" : Number.isFinite(number) ? number : String(number),
  };
}

/** Whether these tokens act as one operand wherever they are put. */
function isSelfContained(tokens: readonly Token[]): boolean {
  return (
    tokens.length === 1 || (tokens[0].text === "(" && closing(tokens, 0) === tokens.length - 1)
  );
}

/** Operators drop typedefs, yet those make an `int64_t` a bigint. What the expression uses has them. */
function withTypedefs(operand: Operand, tokens: readonly Token[], scope: Scope): Operand {
  const { type } = operand;
  if (type.kind !== "int" || type.size < 8 || type.typedefs) return operand;
  const used = tokens
    .map(({ text }) => scope.entities.get(text)?.type ?? scope.typedefs.get(text))
    .map((each) => (each?.kind === "function" ? each.returns : each))
    .findLast((each) => each?.kind === "int" && each.name === type.name && each.typedefs);
  return used ? { ...operand, type: { ...type, typedefs: used.typedefs } } : operand;
}

function readMacro(macro: Macro, expander: Expander, scope: Scope): Reading {
  const tokens = expander.expand(macro);
  if (tokens.length === 0) return { outcome: "macro with no value" };
  if (isBraced(tokens)) return { outcome: { kind: "table", value: untypedTable(tokens, scope) } };
  if (startsType(tokens[0], scope)) return { outcome: "macro for a type, qualifier or attribute" };
  const names = entityNamed(tokens, scope);
  if (names && !(names.isStatic && names.initializer)) {
    const isValue =
      names.initializer && outcomeOf("macro", () => valueOf(variableValue(names, scope), scope));
    return { outcome: isValue || `another name for ${names.name}`, names };
  }
  const { operand, effects } = evaluateWithEffects(tokens, scope);
  if (operand.value !== undefined && !expander.recursive && isSelfContained(tokens)) {
    const shortcut: Token = { ...tokens[0], kind: "number", text: macro.name };
    scope.known.set(shortcut, operand);
    expander.shortcuts.set(macro.name, shortcut);
  }
  const outcome = outcomeOf("macro", () => valueOf(operand, scope));
  // What has no value and uses nothing of the program, as in 1 / 0, is undefined.
  const runs =
    typeof outcome === "string" &&
    (operand.type.kind === "pointer" ||
      effects.discarded.length > 0 ||
      tokens.some(({ text }) => scope.entities.has(text)));
  return runs
    ? { outcome, code: { operand: withTypedefs(operand, tokens, scope), effects } }
    : { outcome };
}

const unusable = (what: string, error: unknown): string =>
  `${what} that is not a usable constant: ${reasonOf(error)}`;

function outcomeOf(what: string, read: () => ConstantValue | string): ConstantValue | string {
  try {
    return read();
  } catch (error) {
    return unusable(what, error);
  }
}

/** Evaluates macros as code after the `#include` sees them. */
export function macroCandidates(
  chosen: readonly Macro[],
  all: ReadonlyMap<string, Macro>,
  scope: Scope,
): Candidate[] {
  const expander = new Expander(all);
  // Calls have a budget of their own, so that they cannot use up the constants'.
  const caller = new Expander(all);
  const read = (macro: Macro): Reading => {
    if (!isIdentifier(macro.name) && macro.params === undefined)
      return { outcome: "its name is not an identifier in JavaScript" };
    if (macro.params !== undefined)
      return {
        outcome: "function-like macro",
        names: isIdentifier(macro.name) ? forwardedTo(macro, caller, scope) : undefined,
      };
    try {
      return readMacro(macro, expander, scope);
    } catch (error) {
      return { outcome: unusable("macro", error) };
    }
  };
  return chosen.map((macro) => ({
    name: macro.name,
    span: { file: macro.file, line: macro.line, lastLine: macro.line },
    ...read(macro),
  }));
}

/** Evaluates a `static` variable, which has no symbol to read it through. */
export function staticCandidate(entity: Entity, span: Span, scope: Scope): Candidate {
  const { name, type, initializer } = entity;
  const outcome = outcomeOf("static variable", () => {
    const element = elementOf(type);
    if (
      !initializer ||
      element.volatile ||
      !(element.const || (type.kind === "pointer" && type.to.const))
    )
      return "static variable, which has no symbol";
    if (type.kind === "array" && isBraced(initializer))
      return { kind: "table", value: typedTable(initializer, type, scope) as NumberTable };
    return valueOf(variableValue(entity, scope), scope);
  });
  return { name, span, outcome };
}
