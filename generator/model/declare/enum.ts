import type { Modifier } from "../../parse/modifiers.js";
import { child, takeModifiers, type Node, type Syntax } from "../../parse/syntax.js";
import { Unreadable } from "../../parse/tokens.js";
import { evaluate } from "../evaluate/evaluate.js";
import { integerOf, integerTypeOf, promote } from "../evaluate/operand.js";
import type { IntType } from "../types.js";
import { has, retype } from "./attributes.js";
import { fits, intOfSize, intType, wrap } from "./basic-types.js";
import type { EnumDef, Type } from "./c-type.js";
import { spanOf, type Scope } from "./scope.js";

/** Applies the type in `enum name : type`. */
export function fixUnderlying(def: EnumDef, type: Type, { target }: Scope): void {
  def.underlying = integerTypeOf(type, target);
  if (!def.underlying) throw new Unreadable("an enum's type must be an integer");
}

function chooseUnderlying(
  values: readonly bigint[],
  attributes: readonly Modifier[],
  scope: Scope,
): IntType {
  const signed = values.some((value) => value < 0n);
  const sizes = has(attributes, "packed") ? [1, 2, 4, 8] : [4, 8];
  const type = sizes
    .map((size) => intOfSize(size, signed, scope.target))
    .find((candidate) => values.every((value) => fits(value, candidate)));
  if (!type) throw new Unreadable("an enum's values do not fit in 64 bits");
  return integerTypeOf(retype(type, attributes, scope), scope.target)!;
}

export function defineEnum(
  def: EnumDef,
  body: Node,
  syntax: Syntax,
  attributes: readonly Modifier[],
  scope: Scope,
): void {
  const { target, dialect } = scope;
  if (has(attributes, "aligned")) throw new Unreadable("an aligned enum is not supported");
  if (body.children.length === 0) throw new Unreadable("an enum is empty");
  const int = intType("int", target);
  const fixed = def.underlying ?? (dialect.microsoft ? int : undefined);
  const enumerators: EnumDef["enumerators"][number][] = [];
  let value = -1n;
  let type = fixed ?? int;
  try {
    for (const node of body.children) {
      const { token } = syntax.parts[node.start];
      if (node.type !== "enumerator") throw new Unreadable("an enumerator is not understood");
      if (scope.enumerators.has(token.text) || scope.typedefs.has(token.text))
        throw new Unreadable(`${token.text} is declared twice`);
      const written = child(node, "value");
      if (written) {
        const operand = evaluate(syntax.parts[written.start].tokens, scope);
        value = integerOf(operand, target);
        type = promote(operand, target).type as IntType;
      } else if (!fits(++value, type) && !fixed) {
        type = intOfSize(8, type.signed, target);
      }
      if (fixed) value = wrap(value, fixed);
      type = fixed ?? (fits(value, int) ? int : type);
      scope.enumerators.set(token.text, { type, value });
      const modifiers = takeModifiers(syntax, node.start + 1);
      enumerators.push({ name: token.text, value, span: spanOf(token), modifiers });
    }
    def.underlying =
      fixed ??
      chooseUnderlying(
        enumerators.map((item) => item.value),
        attributes,
        scope,
      );
  } catch (error) {
    for (const { name } of enumerators) scope.enumerators.delete(name);
    throw error;
  }
  def.enumerators = enumerators;
  takeModifiers(syntax, body.start, body.end - 1);

  // Once the enum is complete, an enumerator that is too wide for `int` takes the enum's type.
  const wide = enumerators.filter((item) => !fits(item.value, int));
  for (const item of dialect.uniformEnums && wide.length > 0 ? enumerators : wide) {
    scope.enumerators.set(item.name, { type: def.underlying, value: item.value });
  }
}
