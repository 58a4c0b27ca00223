import { Expander } from "../../parse/expand.js";
import type { Macro } from "../../parse/scan.js";
import { closing, isIdentifier, reasonOf, Unreadable, type Token } from "../../parse/tokens.js";
import { decodeNarrow } from "../../text/read-text.js";
import { elementOf, type Span } from "../declare/c-type.js";
import type { Entity, Scope } from "../declare/scope.js";
import { evaluate, startsType } from "../evaluate/evaluate.js";
import { isBraced, typedTable, untypedTable, variableValue } from "../evaluate/initializer.js";
import { integerTypeOf, type Operand } from "../evaluate/operand.js";
import { toNumber } from "../evaluate/real.js";
import type { IntType, NumberTable } from "../types.js";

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
}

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

function macroOutcome(macro: Macro, expander: Expander, scope: Scope): ConstantValue | string {
  if (macro.params !== undefined) return "function-like macro";
  if (!isIdentifier(macro.name)) return "its name is not an identifier in JavaScript";
  const tokens = expander.expand(macro);
  if (tokens.length === 0) return "macro with no value";
  if (isBraced(tokens)) return { kind: "table", value: untypedTable(tokens, scope) };
  if (startsType(tokens[0], scope)) return "macro for a type, qualifier or attribute";
  const entity =
    tokens.length === 1 && !scope.known.has(tokens[0]) ? scope.entity(tokens[0].text) : undefined;
  if (entity && !entity.initializer) return `another name for ${entity.name}`;
  const operand = evaluate(tokens, scope);
  if (operand.value !== undefined && !expander.recursive && isSelfContained(tokens)) {
    const shortcut: Token = { ...tokens[0], kind: "number", text: macro.name };
    scope.known.set(shortcut, operand);
    expander.shortcuts.set(macro.name, shortcut);
  }
  return valueOf(operand, scope);
}

function outcomeOf(what: string, read: () => ConstantValue | string): ConstantValue | string {
  try {
    return read();
  } catch (error) {
    return `${what} that is not a usable constant: ${reasonOf(error)}`;
  }
}

/** Evaluates macros as code after the `#include` sees them. */
export function macroCandidates(
  chosen: readonly Macro[],
  all: ReadonlyMap<string, Macro>,
  scope: Scope,
): Candidate[] {
  const expander = new Expander(all);
  return chosen.map((macro) => ({
    name: macro.name,
    span: { file: macro.file, line: macro.line, lastLine: macro.line },
    outcome: outcomeOf("macro", () => macroOutcome(macro, expander, scope)),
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
