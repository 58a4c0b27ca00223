import type { Modifier } from "../../parse/modifiers.js";
import { child, takeModifiers, type Node, type Syntax } from "../../parse/syntax.js";
import { Unreadable, type Token } from "../../parse/tokens.js";
import { evaluate, startsType } from "../evaluate/evaluate.js";
import { addQualifier, qualify } from "./attributes.js";
import { basicType } from "./basic-types.js";
import { unqualified, type EnumDef, type RecordDef, type Type } from "./c-type.js";
import { readTypeName } from "./declarator.js";
import { defineEnum, fixUnderlying } from "./enum.js";
import { defineRecord } from "./record.js";
import { spanOf, type Scope } from "./scope.js";

/** What the declarators of one declaration share. */
export interface Specifiers {
  readonly type: Type;
  readonly modifiers: readonly Modifier[];
}

function namedType(tokens: readonly Token[], scope: Scope): Type {
  const keyword = scope.keywords.get(tokens[0]?.text);
  if (keyword && keyword.role !== "type") {
    const inside = tokens.slice(2, -1);
    const type = startsType(inside[0], scope)
      ? readTypeName(inside, scope)
      : evaluate(inside, scope).type;
    if (keyword.name === "_Atomic") return addQualifier(type, { atomic: true });
    return keyword.name === "typeof" ? type : unqualified(type);
  }
  if (keyword || tokens.length !== 1) {
    return basicType(
      tokens.map(({ text }) => scope.keywords.get(text)?.name ?? text),
      scope.target,
    );
  }
  const type = scope.typedefs.get(tokens[0].text);
  if (!type) throw new Unreadable(`it needs the type ${tokens[0].text}, which could not be read`);
  return type;
}

function findTag(node: Node, syntax: Syntax, scope: Scope): RecordDef | EnumDef {
  const { symbol, token } = syntax.parts[node.start];
  const kind = symbol as "struct" | "union" | "enum";
  const name = child(node, "name");
  const tag = name && syntax.parts[name.start].tokens[0]?.text;
  const known = tag ? scope.tags.get(tag) : undefined;
  if (known && known.kind !== kind) throw new Unreadable(`${tag} is already a ${known.kind}`);
  if (known) return known;
  const common = { tag, span: spanOf(token), aliases: [] };
  const def = kind === "enum" ? { kind, ...common, enumerators: [] } : { kind, ...common };
  if (tag) scope.tags.set(tag, def);
  scope.definitions.add(def);
  return def;
}

/** The attributes of a definition itself: after its keyword, and straight after its closing brace. */
function ownAttributes(node: Node, body: Node, syntax: Syntax, leading: Modifier[]): Modifier[] {
  const after = syntax.parts[node.end]?.before ?? [];
  const end = after.findIndex(({ form }) => form !== "gnu");
  const own = [
    ...takeModifiers(syntax, node.start + 1, body.start),
    ...after.splice(0, end < 0 ? after.length : end),
  ];
  const declspec = leading.findIndex(({ form, name }) => form === "declspec" && name === "aligned");
  return declspec < 0 ? own : [...own, ...leading.splice(declspec, 1)];
}

function taggedType(node: Node, syntax: Syntax, leading: Modifier[], scope: Scope): Type {
  const def = findTag(node, syntax, scope);
  const { token, underlying } = syntax.parts[node.start];
  if (underlying && def.kind === "enum") fixUnderlying(def, readTypeName(underlying, scope), scope);
  const body = child(node, "body");
  if (body) {
    if (def.kind === "enum" ? def.enumerators.length > 0 : def.layout)
      throw new Unreadable(`${def.kind} ${def.tag} is defined twice`);
    const attributes = [...(def.early ?? []), ...ownAttributes(node, body, syntax, leading)];
    def.modifiers = [...(def.modifiers ?? []), ...attributes];
    def.span = spanOf(token, syntax.parts[node.end - 1].token);
    scope.nested(() =>
      def.kind === "enum"
        ? defineEnum(def, body, syntax, attributes, scope)
        : defineRecord(def, body, syntax, attributes, scope),
    );
    scope.definitions.delete(def);
    scope.definitions.add(def);
  } else {
    const attributes = takeModifiers(syntax, node.start + 1);
    if (scope.dialect.clang && attributes.length > 0)
      def.early = [...(def.early ?? []), ...attributes];
  }
  return def.kind === "enum" ? { kind: "enum", def } : { kind: "record", def };
}

/** Reads the type at the start of a declaration, member or parameter, defining any that it spells out. */
export function readSpecifiers(node: Node | undefined, syntax: Syntax, scope: Scope): Specifiers {
  const isTagged = node && /^(struct|union|enum)_specifier$/.test(node.type);
  if (!node || (!isTagged && node.type !== "primitive_type" && node.type !== "type_identifier")) {
    throw new Unreadable("its type is not understood");
  }
  const modifiers = takeModifiers(syntax, node.start);
  const type = isTagged
    ? taggedType(node, syntax, modifiers, scope)
    : namedType(syntax.parts[node.start].tokens, scope);
  // `[[…]]` after a type is about the type, where compilers ignore what we look for.
  modifiers.push(
    ...takeModifiers(syntax, node.end).filter(
      ({ form, name }) => form !== "standard" || !/^(packed|aligned)$/.test(name),
    ),
  );
  return { type: qualify(type, modifiers), modifiers };
}
