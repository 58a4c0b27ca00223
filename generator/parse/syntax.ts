import { createRequire } from "node:module";
import type Parser from "tree-sitter";
import { LimitError, LIMITS } from "../limits.js";
import type { Modifier } from "./modifiers.js";
import { outline, type Part, type Vocabulary } from "./outline.js";
import { Unreadable, type Token } from "./tokens.js";

/** A named node of tree-sitter's C grammar, which covers the parts from `start` up to `end`. */
export interface Node {
  readonly type: string;
  readonly field: string | undefined;
  readonly start: number;
  readonly end: number;
  readonly children: readonly Node[];
}

/** A parsed declaration. */
export interface Syntax {
  readonly root: Node;
  readonly parts: readonly Part[];
}

/** Every symbol is padded to this width, so that a position gives the part. */
const WIDTH = 7;

/** Declarations of one shape have one outline, so few need parsing. */
const shapes = new Map<string, Node | undefined>();
const MOST_SHAPES = 20_000;
let parser: Parser | undefined;

/** tree-sitter, which is loaded when it is first asked for. */
export function loadParser(): Parser {
  if (parser) return parser;
  const require = createRequire(import.meta.url);
  const loaded: Parser = new (require("tree-sitter"))();
  // With node types, tree-sitter would compile a class for each, which a cursor never uses.
  loaded.setLanguage({ ...require("tree-sitter-c"), nodeTypeInfo: [] });
  return (parser = loaded);
}

/** Copies the tree out by cursor, which is several times faster than by node. */
function copy(cursor: Parser.TreeCursor, depth: number, place: Token): Node {
  // A level of brackets takes up to four levels of the grammar.
  if (depth > 4 * LIMITS.nesting) {
    throw new LimitError(
      `a declarator nests deeper than the limit of ${LIMITS.nesting}`,
      place.file.path,
      place.line,
    );
  }
  const { nodeType: type, currentFieldName: field, startIndex, endIndex } = cursor;
  const children: Node[] = [];
  const isLeaf = endIndex - startIndex <= WIDTH && type !== "parameter_declaration";
  if (!isLeaf && cursor.gotoFirstChild()) {
    do if (cursor.nodeIsNamed) children.push(copy(cursor, depth + 1, place));
    while (cursor.gotoNextSibling());
    cursor.gotoParent();
  }
  return {
    type,
    field,
    start: Math.floor(startIndex / WIDTH),
    end: Math.ceil(endIndex / WIDTH),
    children,
  };
}

function parseShape(symbols: readonly string[], place: Token): Node | undefined {
  const text = symbols.map((symbol) => symbol.padEnd(WIDTH)).join("");
  const { rootNode } = loadParser().parse(text, undefined, { bufferSize: text.length + 1 });
  if (rootNode.hasError) return undefined;
  const { children } = copy(rootNode.walk(), 0, place);
  return children.length === 1 ? children[0] : undefined;
}

/** Parses one declaration, which ends with `;`. */
export function parseDeclaration(
  tokens: readonly Token[],
  vocabulary: Vocabulary,
): Syntax | undefined {
  const parts = outline(tokens, vocabulary);
  const symbols = parts.map((part) => part.symbol);
  const key = symbols.join(" ");
  if (key === ";" || key === "int ;") return undefined;
  if (shapes.size > MOST_SHAPES) shapes.clear();
  if (!shapes.has(key)) shapes.set(key, parseShape(symbols, tokens[0]));
  const root = shapes.get(key);
  if (!root) throw new Unreadable("its syntax is not understood");
  return { root, parts };
}

/** Parses a type name, as in a cast, by making it the parameter of a function. */
export function parseTypeName(tokens: readonly Token[], vocabulary: Vocabulary): Syntax {
  if (tokens.length === 0) throw new Unreadable("a type is missing");
  const made = (text: string): Token => ({
    ...tokens[0],
    text,
    kind: /\w/.test(text) ? "word" : "punctuator",
  });
  const { root, parts } = parseDeclaration(
    [...["int", "f", "("].map(made), ...tokens, made(")"), made(";")],
    vocabulary,
  )!;
  const list = root.children[1] && child(root.children[1], "parameters");
  if (list?.children.length !== 1 || list.end !== parts.length - 1)
    throw new Unreadable("a type is not understood");
  return { root: list.children[0], parts };
}

export const child = (node: Node, field: string): Node | undefined =>
  node.children.find((item) => item.field === field);

/** Removes and returns the modifiers before the parts `from` to `to`, so that each applies once. */
export function takeModifiers({ parts }: Syntax, from: number, to = from): Modifier[] {
  const taken: Modifier[] = [];
  for (let index = from; index <= to && index < parts.length; index++) {
    if (parts[index].before.length > 0) taken.push(...parts[index].before.splice(0));
  }
  return taken;
}
