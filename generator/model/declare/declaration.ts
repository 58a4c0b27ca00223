import type { Statement } from "../../parse/split.js";
import { child, parseDeclaration } from "../../parse/syntax.js";
import { Unreadable, type Token } from "../../parse/tokens.js";
import { evaluate } from "../evaluate/evaluate.js";
import { has, realign } from "./attributes.js";
import { agree, type Span, type Type } from "./c-type.js";
import { readDeclarator, type Declared } from "./declarator.js";
import { noteSite } from "./record.js";
import { spanOf, type Scope } from "./scope.js";
import { readSpecifiers } from "./specifiers.js";

function declareTypedef(name: string, declared: Declared, span: Span, scope: Scope): void {
  const type = realign(declared.type, declared.modifiers, scope);
  const earlier = scope.typedefs.get(name);
  if (earlier && !name.startsWith("__") && !agree(earlier, type))
    throw new Unreadable(`${name} is declared twice, differently`);
  if (earlier && earlier.aligned !== type.aligned) {
    scope.typedefs.delete(name);
    const aliases = "def" in earlier ? earlier.def.aliases : [];
    aliases.splice(0, aliases.length, ...aliases.filter((alias) => alias.name !== name));
    throw new Unreadable("a typedef that is repeated with another alignment is not supported");
  }
  if ("def" in type && !type.atomic) {
    // A typedef that qualifies or realigns a type names it only if nothing else can.
    const isExact = !type.const && !type.volatile && !type.aligned;
    if (isExact || (!type.def.tag && type.def.aliases.length === 0)) {
      if (type.def.aliases.length === 0)
        type.def.modifiers = [...(type.def.modifiers ?? []), ...declared.modifiers];
      type.def.aliases.push({ name, span, aligned: type.aligned });
    }
  }
  noteSite(type, `${name}.${type.kind === "array" ? "element" : "target"}`);
  const inherited = type.typedefs?.filter((other) => other !== name) ?? [];
  scope.typedefs.set(
    name,
    name.startsWith("__") ? type : { ...type, typedefs: [name, ...inherited] },
  );
}

function linkName({ modifiers }: Declared, scope: Scope): string | undefined {
  const label = modifiers.find(({ name }) => name === "asm");
  if (!label) return undefined;
  const { bytes } = evaluate(label.args, scope);
  if (!bytes || !/^[!-~]+$/.test(bytes))
    throw new Unreadable("its asm label is not a plain symbol");
  // A label is the assembler's name, which on macOS has an underscore that `dlsym` adds.
  return scope.target.platform === "darwin" ? bytes.replace(/^_/, "") : bytes;
}

const OBSTACLES = new Map([
  ["_Thread_local", "thread-local variable"],
  ["overloadable", "overloaded function, whose symbol is mangled"],
  ["unavailable", "marked unavailable"],
]);

/** Keeps the cost of a name that is declared over and over in line with the header's size. */
const MOST_MODIFIERS = 256;

/** Of two declarations of one thing, keeps what either knows. */
function merge(earlier: Type, later: Type): Type {
  if (earlier.kind === "array") return earlier.length === undefined ? later : earlier;
  if (earlier.kind !== "function" || later.kind !== "function" || later.unprototyped)
    return earlier;
  if (earlier.unprototyped) return later;
  const params = earlier.params.map((param, index) => {
    const other = later.params[index];
    const isBounded = other.type.kind === "pointer" && other.type.length !== undefined;
    return {
      name: param.name,
      type: isBounded ? other.type : param.type,
      nonnull: param.nonnull ?? other.nonnull,
      modifiers: [...param.modifiers, ...other.modifiers].slice(-MOST_MODIFIERS),
    };
  });
  const named = params.some((param) => param.name)
    ? params
    : params.map((param, index) => ({ ...param, name: later.params[index].name }));
  return { ...earlier, params: named };
}

function declareEntity(
  name: string,
  declared: Declared,
  span: Span,
  initializer: readonly Token[] | undefined,
  scope: Scope,
): void {
  const { type, modifiers } = declared;
  const earlier = scope.entity(name);
  const obstacle =
    earlier?.obstacle ?? modifiers.map((modifier) => OBSTACLES.get(modifier.name)).find(Boolean);
  const conflicts = earlier
    ? !obstacle && !agree(earlier.type, type)
    : scope.typedefs.has(name) || scope.enumerators.has(name);
  if (conflicts) throw new Unreadable(`${name} is declared twice, differently`);
  noteSite(type, `${name}.type`);
  const spans = earlier?.spans ?? [];
  spans.push(span);
  scope.entities.set(name, {
    name,
    type: earlier && !obstacle ? merge(earlier.type, type) : type,
    spans,
    modifiers: earlier ? [...earlier.modifiers, ...modifiers].slice(-MOST_MODIFIERS) : modifiers,
    linkName: earlier?.linkName ?? linkName(declared, scope),
    isStatic: earlier?.isStatic || has(modifiers, "static") || has(modifiers, "constexpr"),
    isInline: (earlier?.isInline ?? true) && has(modifiers, "inline"),
    obstacle,
    initializer: initializer ?? earlier?.initializer,
  });
}

/** Reads one top-level declaration into the scope. */
export function declare({ tokens }: Statement, scope: Scope): void {
  if (tokens.at(-1)!.text !== ";") throw new Unreadable("the declaration is never finished");
  const syntax = parseDeclaration(tokens, scope);
  if (!syntax) return;
  const { root, parts } = syntax;
  const [typeNode, ...declarators] = root.type === "declaration" ? root.children : [root];
  const specifiers = readSpecifiers(typeNode, syntax, scope);
  const span = spanOf(tokens[0], tokens.at(-1));
  for (const node of declarators) {
    const value = child(node, "value");
    const declarator = value ? child(node, "declarator")! : node;
    const declared = readDeclarator(declarator, declarator.end, specifiers, syntax, scope);
    const name = declared.name?.text;
    if (!name) throw new Unreadable("a declarator has no name");
    if (has(declared.modifiers, "typedef")) declareTypedef(name, declared, span, scope);
    else declareEntity(name, declared, span, value && parts[value.start].tokens, scope);
  }
}
