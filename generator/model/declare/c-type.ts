import type { Modifier } from "../../parse/modifiers.js";
import { Unreadable, type Place } from "../../parse/tokens.js";
import { atomicExtent, scalarExtent, type Extent } from "../measure.js";
import type { BoolType, ComplexType, FloatType, IntType, OpaqueType, VoidType } from "../types.js";

/** Where something is declared: its first line, and its last. */
export interface Span extends Place {
  readonly lastLine: number;
}

/** A struct, union or enum. It is filled in as the header reveals it, and named at the end. */
interface Tagged {
  readonly tag?: string;
  /** Its definition, else its first mention. */
  span: Span;
  /** The typedefs that name exactly this type. */
  readonly aliases: { readonly name: string; readonly span: Span; readonly aligned?: number }[];
  /** Where one with no tag is first used, as in `outer.member`. */
  site?: { readonly owner?: RecordDef; readonly name: string };
  /** Attributes on its forward declarations, which clang honours. */
  early?: readonly Modifier[];
  /** Attributes on its definition, and on the typedef that names it. */
  modifiers?: readonly Modifier[];
  /** Why its definition could not be read. */
  fault?: string;
}

export interface Member {
  /** Absent for an unnamed bitfield. */
  readonly name?: string;
  readonly type: Type;
  readonly span: Span;
  readonly bitOffset: number;
  readonly bitWidth?: number;
  readonly unitSize?: number;
  readonly modifiers: readonly Modifier[];
}

export interface RecordLayout extends Extent {
  /** With the members of anonymous members listed flat. */
  readonly members: readonly Member[];
  /** On Windows, the alignment that packing cannot lower. */
  readonly required: number;
  /** Whether it has an `aligned` attribute of its own. */
  readonly hasAttribute: boolean;
}

export interface RecordDef extends Tagged {
  readonly kind: "struct" | "union";
  layout?: RecordLayout;
  /** The record that it is an anonymous member of. */
  mergedInto?: RecordDef;
}

export interface EnumDef extends Tagged {
  readonly kind: "enum";
  underlying?: IntType;
  enumerators: readonly {
    readonly name: string;
    readonly value: bigint;
    readonly span: Span;
    readonly modifiers: readonly Modifier[];
  }[];
}

export interface Qualifiers {
  readonly const?: true;
  readonly volatile?: true;
  readonly restrict?: true;
  readonly atomic?: true;
  readonly typedefs?: readonly string[];
  /** An alignment that an attribute put in place of its own. */
  readonly aligned?: number;
  /** What the header says of a pointer. It is no part of the ABI. */
  readonly nullability?: "nonnull" | "nullable";
}

export interface Param {
  readonly name?: string;
  readonly type: Type;
  readonly nonnull?: true;
  readonly modifiers: readonly Modifier[];
}

export interface FunctionOf {
  readonly kind: "function";
  readonly returns: Type;
  readonly params: readonly Param[];
  readonly variadic?: true;
  readonly unprototyped?: true;
  readonly convention?: string;
}

/** A type while the header is being read. Unlike the model's, it refers to definitions, not names. */
export type Type = Qualifiers &
  (
    | VoidType
    | BoolType
    | IntType
    | FloatType
    | ComplexType
    | OpaqueType
    | FunctionOf
    | { readonly kind: "enum"; readonly def: EnumDef }
    | { readonly kind: "record"; readonly def: RecordDef }
    | { readonly kind: "pointer"; readonly to: Type; readonly length?: number }
    | { readonly kind: "array"; readonly of: Type; readonly length?: number }
  );

export function unqualified<T extends Type>(type: T): T {
  if (!type.const && !type.volatile && !type.restrict && !type.atomic) return type;
  return { ...type, const: undefined, volatile: undefined, restrict: undefined, atomic: undefined };
}

export const elementOf = (type: Type): Type => (type.kind === "array" ? elementOf(type.of) : type);

/** The types that `type` is directly built from. */
export function componentsOf(type: Type): readonly Type[] {
  if (type.kind === "pointer") return [type.to];
  if (type.kind === "array") return [type.of];
  return type.kind === "function" ? [type.returns, ...type.params.map((param) => param.type)] : [];
}

function incomplete({ kind, tag, aliases, fault }: RecordDef | EnumDef): never {
  const name = tag ? `${kind} ${tag}` : (aliases[0]?.name ?? `an unnamed ${kind}`);
  throw new Unreadable(
    `it needs the size of ${name}, which ${fault ? "could not be read" : "is incomplete"}`,
  );
}

export const layoutOf = (def: RecordDef): RecordLayout => def.layout ?? incomplete(def);
export const underlyingOf = (def: EnumDef): IntType => def.underlying ?? incomplete(def);

function plainExtent(type: Type, clang: boolean): Extent {
  switch (type.kind) {
    case "void":
    case "function":
      throw new Unreadable(`it needs the size of a ${type.kind} type`);
    case "enum":
      return plainExtent(underlyingOf(type.def), clang);
    case "record":
      return layoutOf(type.def);
    case "array": {
      // gcc lays an array of atomics out as an array of the plain type.
      const { size, align } = extentOf(clang ? type.of : unqualified(type.of), clang);
      return { size: size * (type.length ?? 0), align };
    }
    default:
      return scalarExtent(type);
  }
}

export function extentOf(type: Type, clang: boolean): Extent {
  const plain = plainExtent(type, clang);
  const { size, align } = type.atomic ? atomicExtent(plain, clang) : plain;
  return { size, align: type.aligned ?? align };
}

/** Whether two declarations could be of one thing. Qualifiers are for the compiler to compare. */
export function agree(a: Type, b: Type): boolean {
  if (a.kind === "enum" && b.kind === "int") return a.def.underlying?.name === b.name;
  if (a.kind === "int" && b.kind === "enum") return agree(b, a);
  if (a.kind !== b.kind) return false;
  if ("def" in a && "def" in b) return a.def === b.def;
  if ("name" in a && "name" in b) return a.name === b.name;
  if (a.kind === "array" && b.kind === "array" && (a.length ?? b.length) !== (b.length ?? a.length))
    return false;
  if (a.kind === "function" && b.kind === "function") {
    if (a.unprototyped || b.unprototyped) return agree(a.returns, b.returns);
    if (a.variadic !== b.variadic) return false;
  }
  const [left, right] = [componentsOf(a), componentsOf(b)];
  return left.length === right.length && left.every((part, index) => agree(part, right[index]));
}
