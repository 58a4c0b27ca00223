import { LIMITS } from "../../limits.js";
import { closing, splitAtCommas, Unreadable, type Token } from "../../parse/tokens.js";
import { elementOf, type Type } from "../declare/c-type.js";
import type { Entity, Scope } from "../declare/scope.js";
import type { NumberTable } from "../types.js";
import { evaluate } from "./evaluate.js";
import { convert, unknown, type Operand } from "./operand.js";
import { toNumber } from "./real.js";

export const isBraced = (tokens: readonly Token[]): boolean =>
  tokens[0]?.text === "{" && closing(tokens, 0) === tokens.length - 1;

function itemsOf(tokens: readonly Token[]): Token[][] {
  const items = splitAtCommas(tokens.slice(1, -1));
  return items.at(-1)!.length === 0 ? items.slice(0, -1) : items;
}

function tableNumber({ type, value, why }: Operand): number {
  if (type.kind === "pointer" || type.kind === "array")
    throw new Unreadable("its list holds more than numbers");
  if (value === undefined) throw new Unreadable(why ?? "its list holds more than constants");
  const number = typeof value === "bigint" ? Number(value) : toNumber(value);
  if (typeof value === "bigint" ? Number.isSafeInteger(number) : Number.isFinite(number))
    return number;
  throw new Unreadable("its list holds a number that JSON cannot keep exactly");
}

/** A braced list in a macro, with each number as written. */
export function untypedTable(tokens: readonly Token[], scope: Scope): NumberTable {
  const items = itemsOf(tokens);
  if (items.length === 0) throw new Unreadable("its list is empty");
  return items.map((item) =>
    isBraced(item)
      ? scope.nested(() => untypedTable(item, scope))
      : tableNumber(evaluate(item, scope)),
  );
}

const elementCount = (type: Type): number =>
  type.kind === "array" ? (type.length ?? 1) * elementCount(type.of) : 1;

/** The initializer of an array, converted to its element type and filled out with zeros. */
export function typedTable(
  tokens: readonly Token[] | undefined,
  type: Type,
  scope: Scope,
): NumberTable | number {
  if (!/^(int|float|bool|enum)$/.test(elementOf(type).kind))
    throw new Unreadable("its list holds more than numbers");
  if (type.kind !== "array")
    return tokens ? tableNumber(convert(evaluate(tokens, scope), type, scope.target)) : 0;
  if (tokens && !isBraced(tokens)) throw new Unreadable("its list leaves braces out");
  const items = tokens ? itemsOf(tokens) : [];
  const length = type.length ?? items.length;
  if (length * elementCount(type.of) > LIMITS.macroTokens)
    throw new Unreadable(`it has more than the limit of ${LIMITS.macroTokens} elements`);
  return Array.from({ length }, (_, index) => typedTable(items[index], type.of, scope));
}

function initialValue({ name, type, initializer }: Entity, scope: Scope): Operand {
  const element = elementOf(type);
  const isText = type.kind === "pointer" && type.to.const;
  if (!initializer || element.volatile || !(element.const || isText)) {
    return unknown(
      type,
      `it uses the ${type.kind === "function" ? "function" : "variable"} ${name}`,
    );
  }
  if (isBraced(initializer)) {
    const items = itemsOf(initializer);
    const isPlain =
      type.kind === "array" &&
      items.every(
        (item) =>
          !/^[[.]$/.test(item[0]?.text) &&
          (/^(int|float|enum|pointer)$/.test(type.of.kind)
            ? item[0]?.kind !== "string" || type.of.kind === "pointer"
            : isBraced(item)),
      );
    return unknown(
      isPlain ? { ...type, length: type.length ?? items.length } : type,
      `it uses the variable ${name}`,
    );
  }
  const operand = evaluate(initializer, scope);
  if (type.kind !== "array")
    return {
      ...convert(operand, type, scope.target),
      type,
      bytes: type.kind === "pointer" ? operand.bytes : undefined,
    };
  if (operand.type.kind !== "array")
    throw new Unreadable(`the initializer of ${name} is not understood`);
  return {
    ...operand,
    type: { ...type, length: type.length ?? operand.type.length },
    bytes: operand.bytes?.slice(0, type.length),
  };
}

const values = new WeakMap<Entity, Operand>();

/** A variable as an expression. It has a value if it is `const` and the header gives it one. */
export function variableValue(entity: Entity, scope: Scope): Operand {
  if (!values.has(entity))
    values.set(
      entity,
      scope.nested(() => initialValue(entity, scope)),
    );
  return values.get(entity)!;
}
