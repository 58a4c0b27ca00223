import { LimitError, LIMITS } from "../../limits.js";
import type { Modifier } from "../../parse/modifiers.js";
import { child, parseTypeName, takeModifiers, type Node, type Syntax } from "../../parse/syntax.js";
import { reasonOf, Unreadable, type Token } from "../../parse/tokens.js";
import { evaluateInteger } from "../evaluate/evaluate.js";
import { conventionOf, qualify, realign, retype, withConvention } from "./attributes.js";
import { componentsOf, extentOf, type FunctionOf, type Type } from "./c-type.js";
import { saysNonnull, withNonnull } from "./nonnull.js";
import type { Scope } from "./scope.js";
import { readSpecifiers, type Specifiers } from "./specifiers.js";

/** One declared name. */
export interface Declared {
  readonly name?: Token;
  readonly type: Type;
  /** Those of the whole declaration, then its own. */
  readonly modifiers: readonly Modifier[];
}

/** Bit offsets must stay exact in a double. */
export const LARGEST_OBJECT = 2 ** 49;

function arrayLength(size: Node | undefined, syntax: Syntax, scope: Scope): number | undefined {
  if (!size) return undefined;
  let length: bigint;
  try {
    length = evaluateInteger(syntax.parts[size.start].tokens, scope);
  } catch (error) {
    // A parameter's bound may be another parameter.
    if (reasonOf(error) && scope.parameters.length > 0) return undefined;
    throw error;
  }
  if (length < 0n || length > LARGEST_OBJECT)
    throw new Unreadable(`an array cannot have ${length} elements`);
  return Number(length);
}

function arrayOf(of: Type, length: number | undefined, scope: Scope): Type {
  const { size, align } = extentOf(of, scope.dialect.clang);
  if (size % align !== 0)
    throw new Unreadable("an array's elements are more aligned than their size allows");
  if (size * (length ?? 0) > LARGEST_OBJECT) throw new Unreadable("an array is too large");
  return { kind: "array", of, length };
}

function decay(type: Type): Type {
  if (type.kind === "array")
    return { kind: "pointer", to: type.of, length: type.length, typedefs: type.typedefs };
  return type.kind === "function" ? { kind: "pointer", to: type } : type;
}

function readParameter(node: Node, syntax: Syntax, scope: Scope): Declared {
  if (node.type !== "parameter_declaration") throw new Unreadable("its parameters have no types");
  const specifiers = readSpecifiers(child(node, "type"), syntax, scope);
  return readDeclarator(child(node, "declarator"), node.end, specifiers, syntax, scope);
}

function functionOf(returns: Type, list: Node, syntax: Syntax, scope: Scope): FunctionOf {
  if (returns.kind === "function" || returns.kind === "array")
    throw new Unreadable(`a function cannot return this ${returns.kind}`);
  const nodes = list.children.filter((node) => node.type !== "variadic_parameter");
  const variadic = nodes.length < list.children.length || undefined;
  if (variadic && list.children.indexOf(nodes.at(-1)!) !== list.children.length - 2)
    throw new Unreadable('"..." must come last');
  const names = new Map<string, Type>();
  scope.parameters.push(names);
  try {
    const params = nodes.map((node) => {
      const { name, type, modifiers } = readParameter(node, syntax, scope);
      if (name && names.has(name.text))
        throw new Unreadable(`two parameters are named ${name.text}`);
      if (type.kind === "void" && (name || list.children.length > 1))
        throw new Unreadable("a parameter cannot be void");
      if (name) names.set(name.text, decay(type));
      const nonnull = saysNonnull(type, modifiers, syntax.parts[node.start].token) || undefined;
      return { name: name?.text, type: decay(type), nonnull, modifiers };
    });
    const unprototyped = (list.children.length === 0 && !scope.dialect.emptyMeansVoid) || undefined;
    return {
      kind: "function",
      returns,
      params: params[0]?.type.kind === "void" ? [] : params,
      variadic,
      unprototyped,
    };
  } finally {
    scope.parameters.pop();
  }
}

const measures = new WeakMap<Type, { parts: number; depth: number }>();

function measure(type: Type): { parts: number; depth: number } {
  const components = componentsOf(type);
  if (components.length === 0) return { parts: 1, depth: 1 };
  if (!measures.has(type)) {
    const inner = components.map(measure);
    const parts = inner.reduce((sum, item) => sum + item.parts, 1);
    measures.set(type, {
      parts,
      depth: 1 + inner.reduce((most, item) => Math.max(most, item.depth), 0),
    });
  }
  return measures.get(type)!;
}

/** The model writes typedefs out, so a few lines could describe a type too large to hold. */
function checkLimits(type: Type, { file, line }: Token): void {
  const { parts, depth } = measure(type);
  if (parts > LIMITS.typeParts)
    throw new LimitError(
      `a type has more than the limit of ${LIMITS.typeParts} parts`,
      file.path,
      line,
    );
  if (Math.max(depth, type.typedefs?.length ?? 0) > LIMITS.nesting) {
    throw new LimitError(
      `a type nests deeper than the limit of ${LIMITS.nesting}`,
      file.path,
      line,
    );
  }
}

/** Reads a declarator from the outside in. Its trailing attributes reach as far as the part `end`. */
export function readDeclarator(
  declarator: Node | undefined,
  end: number,
  specifiers: Specifiers,
  syntax: Syntax,
  scope: Scope,
): Declared {
  const isVector = ({ name }: Modifier): boolean => name === "vector_size";
  let type = retype(specifiers.type, specifiers.modifiers.filter(isVector), scope);
  const modifiers = specifiers.modifiers.filter((modifier) => !isVector(modifier));
  let name: Token | undefined;

  /** After `*` or `(`, gcc applies attributes to the type so far, and clang to what is declared. */
  const applyInside = (inside: Modifier[]): void => {
    if (inside.length === 0) return;
    type = qualify(type, inside);
    const convention = conventionOf(inside, scope);
    const changed = convention && withConvention(type, convention);
    const rest = changed ? inside.filter((item) => !conventionOf([item], scope)) : inside;
    type = changed || type;
    if (!scope.dialect.clang) type = realign(type, rest, scope);
    modifiers.push(
      ...(scope.dialect.clang
        ? rest
        : rest.filter((item) => item.name !== "aligned" && item.name !== "packed")),
    );
  };

  for (let node = declarator; node;) {
    const shape = node.type.replace("abstract_", "");
    let inner = child(node, "declarator");
    if (shape === "pointer_declarator") {
      type = { kind: "pointer", to: type };
      applyInside(takeModifiers(syntax, node.start + 1));
    } else if (shape === "parenthesized_declarator") {
      applyInside(takeModifiers(syntax, node.start + 1));
      inner = node.children[0];
    } else if (shape === "array_declarator") {
      const size = child(node, "size");
      type = arrayOf(type, arrayLength(size, syntax, scope), scope);
      if (
        syntax.parts[node.end - (size ? 3 : 2)].tokens.length > 0 &&
        type.kind === "array" &&
        type.length !== 0
      )
        type = { ...type, nullability: "nonnull" };
    } else if (shape === "function_declarator" && node.children.at(-1)!.field === "parameters") {
      const list = node.children.at(-1)!;
      type = scope.nested(() => functionOf(type, list, syntax, scope));
    } else if (shape.endsWith("identifier")) {
      name = syntax.parts[node.start].tokens[0];
    } else {
      throw new Unreadable("its declarator is not understood");
    }
    node = inner;
  }
  modifiers.push(...takeModifiers(syntax, declarator?.start ?? end, end));
  if (modifiers.length > 0) type = retype(type, modifiers, scope);
  if (type.kind === "function") type = withNonnull(type, modifiers, scope);
  checkLimits(type, syntax.parts[end - 1].token);
  return { name, type, modifiers };
}

/** Reads a type as a cast or `sizeof` writes it. */
export function readTypeName(tokens: readonly Token[], scope: Scope): Type {
  const syntax = parseTypeName(tokens, scope);
  const { name, type, modifiers } = scope.nested(() => readParameter(syntax.root, syntax, scope));
  if (name) throw new Unreadable(`"${name.text}" is not expected in a type`);
  return realign(type, modifiers, scope);
}
