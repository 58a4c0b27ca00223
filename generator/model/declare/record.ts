import type { Modifier } from "../../parse/modifiers.js";
import { child, type Node, type Syntax } from "../../parse/syntax.js";
import { reasonOf, Unreadable } from "../../parse/tokens.js";
import { evaluateInteger } from "../evaluate/evaluate.js";
import { integerTypeOf } from "../evaluate/operand.js";
import { layOutMicrosoft } from "../layout/microsoft.js";
import type { Slot } from "../layout/slots.js";
import { layOutSystemV } from "../layout/system-v.js";
import { alignments, has, refuseUnsupported } from "./attributes.js";
import {
  componentsOf,
  elementOf,
  extentOf,
  layoutOf,
  type Member,
  type RecordDef,
  type RecordLayout,
  type Type,
} from "./c-type.js";
import { LARGEST_OBJECT, readDeclarator } from "./declarator.js";
import { spanOf, type Scope } from "./scope.js";
import { readSpecifiers } from "./specifiers.js";

/** A member as written, before it has a place. */
type Written = Omit<Member, "bitOffset">;

/** Notes where a type with no tag is first used, which will give it a name. */
export function noteSite(type: Type, name: string, owner?: RecordDef): void {
  if ("def" in type) type.def.site ??= { name, owner };
  else if (type.kind !== "function")
    for (const part of componentsOf(type)) noteSite(part, name, owner);
}

function bitWidth(clause: Node, type: Type, named: boolean, syntax: Syntax, scope: Scope): number {
  const width = Number(evaluateInteger(syntax.parts[clause.end - 1].tokens, scope));
  const integer = integerTypeOf(type, scope.target);
  if (!integer || type.atomic) throw new Unreadable("a bitfield must be an integer");
  if ((type.aligned ?? integer.size) !== integer.size)
    throw new Unreadable("a bitfield of a realigned type is not supported");
  if (width < (named ? 1 : 0) || width > (type.kind === "bool" ? 1 : 8 * integer.size))
    throw new Unreadable(`a bitfield cannot be ${width} bits wide`);
  return width;
}

function readMembers(node: Node, owner: RecordDef, syntax: Syntax, scope: Scope): Written[] {
  if (node.type !== "field_declaration") throw new Unreadable("a member is not understood");
  const [typeNode, ...rest] = node.children;
  const specifiers = readSpecifiers(typeNode, syntax, scope);
  const span = spanOf(syntax.parts[node.start].token, syntax.parts[node.end - 1].token);
  if (rest.length === 0) {
    const { type, modifiers } = specifiers;
    if (type.kind !== "record") return [];
    const isUntagged = child(typeNode, "body") && !type.def.tag;
    if (isUntagged) type.def.mergedInto = owner;
    // gcc ignores attributes ahead of an anonymous member, though not `_Alignas`.
    const kept = modifiers.filter(({ form }) => scope.dialect.clang || form === "keyword");
    return isUntagged || scope.dialect.microsoft ? [{ type, span, modifiers: kept }] : [];
  }
  return rest.flatMap((declarator, index) => {
    if (declarator.type === "bitfield_clause") return [];
    const clause = rest[index + 1]?.type === "bitfield_clause" ? rest[index + 1] : undefined;
    const { name, type, modifiers } = readDeclarator(
      declarator,
      (clause ?? declarator).end,
      specifiers,
      syntax,
      scope,
    );
    if (name) noteSite(type, name.text, owner);
    return [
      {
        name: name?.text,
        type,
        span,
        modifiers,
        bitWidth: clause && bitWidth(clause, type, !!name, syntax, scope),
      },
    ];
  });
}

/** The alignment that Windows keeps for a type however it is packed. */
function requiredAlignment(type: Type): number {
  const element = elementOf(type);
  const written = (of: Type): number | undefined =>
    of.aligned ?? (of.kind === "array" ? written(of.of) : undefined);
  const layout = element.kind === "record" && !element.atomic ? layoutOf(element.def) : undefined;
  return Math.max(
    written(type) ?? (layout?.hasAttribute ? layout.align : 0),
    layout?.required ?? 0,
  );
}

function slotOf({ name, type, bitWidth, modifiers }: Written, scope: Scope): Slot {
  const { clang, microsoft } = scope.dialect;
  const { size, align } = extentOf(microsoft ? { ...type, aligned: undefined } : type, clang);
  const asked = Math.max(
    0,
    ...alignments(modifiers, scope),
    microsoft ? requiredAlignment(type) : 0,
  );
  return {
    size,
    align,
    asked,
    bitWidth,
    named: name !== undefined,
    packed: has(modifiers, "packed"),
  };
}

/** gcc treats a bitfield as a plain integer if it is in a union, or is as wide and as aligned as one. */
function unitSizeOf(bitWidth: number, bitOffset: number, union: boolean): number | undefined {
  const unit = 2 ** Math.ceil(Math.log2(bitWidth));
  return unit > 8 && (union || (unit === bitWidth && bitOffset % unit === 0))
    ? unit / 8
    : undefined;
}

function flatten(
  written: readonly Written[],
  bitOffsets: readonly number[],
  union: boolean,
): Member[] {
  const members = written.flatMap(({ name, type, span, bitWidth, modifiers }, index): Member[] => {
    const bitOffset = bitOffsets[index];
    const unitSize = unitSizeOf(bitWidth ?? 0, bitOffset, union);
    if (name !== undefined || type.kind !== "record")
      return [{ name, type, span, bitOffset, bitWidth, unitSize, modifiers }];
    return layoutOf(type.def).members.map((member) => ({
      ...member,
      bitOffset: bitOffset + member.bitOffset,
    }));
  });
  const seen = new Set<string>();
  for (const { name } of members) {
    if (name === undefined) continue;
    if (seen.has(name)) throw new Unreadable(`two members are named ${name}`);
    seen.add(name);
  }
  return members;
}

function layOut(
  def: RecordDef,
  body: Node,
  syntax: Syntax,
  attributes: readonly Modifier[],
  scope: Scope,
): RecordLayout {
  const { dialect } = scope;
  const written = body.children.flatMap((node) => readMembers(node, def, syntax, scope));
  refuseUnsupported(
    attributes.filter(({ name }) => name !== (dialect.microsoft ? "ms_struct" : "gcc_struct")),
  );
  const union = def.kind === "union";
  if (
    !union &&
    written.slice(0, -1).some(({ type }) => type.kind === "array" && type.length === undefined)
  ) {
    throw new Unreadable("a flexible array must come last");
  }
  const asked = alignments(attributes, scope);
  const rules = {
    union,
    packed: has(attributes, "packed"),
    // gcc takes the last alignment, and the `#pragma pack` at the closing brace. clang differs in both.
    asked: dialect.clang ? Math.max(0, ...asked) : (asked.at(-1) ?? 0),
    pack: syntax.parts[dialect.clang ? body.start : body.end - 1].token.pack,
  };
  const slots = written.map((member) => slotOf(member, scope));
  const { bitOffsets, ...extent } = dialect.microsoft
    ? layOutMicrosoft(slots, rules)
    : layOutSystemV(slots, rules, dialect);
  if (extent.size > LARGEST_OBJECT) throw new Unreadable("it is too large");
  return {
    ...extent,
    hasAttribute: asked.length > 0,
    members: flatten(written, bitOffsets, union),
  };
}

/** A record that cannot be read stays incomplete, so pointers to it can still be used. */
export function defineRecord(
  def: RecordDef,
  body: Node,
  syntax: Syntax,
  attributes: readonly Modifier[],
  scope: Scope,
): void {
  const prototypes = scope.parameters.splice(0);
  try {
    def.layout = layOut(def, body, syntax, attributes, scope);
  } catch (error) {
    def.fault = reasonOf(error);
    scope.failures.push({ names: [], span: def.span, reason: def.fault });
  } finally {
    scope.parameters.push(...prototypes);
  }
}
