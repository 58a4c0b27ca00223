import type { Modifier } from "../../parse/modifiers.js";
import { Unreadable } from "../../parse/tokens.js";
import { evaluateInteger, startsType } from "../evaluate/evaluate.js";
import { floatType, intOfSize } from "./basic-types.js";
import { extentOf, type Qualifiers, type Type } from "./c-type.js";
import { readTypeName } from "./declarator.js";
import type { Scope } from "./scope.js";

export const has = (modifiers: readonly Modifier[], name: string): boolean =>
  modifiers.some((modifier) => modifier.name === name);

const BIGGEST_ALIGNMENT = 16;

/** The alignments that `aligned` and `_Alignas` ask for, in order. */
export function alignments(modifiers: readonly Modifier[], scope: Scope): number[] {
  return modifiers
    .filter(({ name }) => name === "aligned" || name === "_Alignas")
    .map(({ args }) => {
      if (args.length === 0) return BIGGEST_ALIGNMENT;
      if (startsType(args[0], scope))
        return extentOf(readTypeName(args, scope), scope.dialect.clang).align;
      const value = Number(evaluateInteger(args, scope));
      if (value === 0 || (Number.isInteger(Math.log2(value)) && value < 2 ** 32)) return value;
      throw new Unreadable(`${value} is not an alignment`);
    })
    .filter((value) => value > 0);
}

/** `type` as an `aligned` attribute on a typedef leaves it, which may be less aligned than before. */
export function realign(type: Type, modifiers: readonly Modifier[], scope: Scope): Type {
  const asked = alignments(modifiers, scope);
  if (asked.length === 0) return type;
  if (!scope.dialect.clang && new Set(asked).size > 1)
    throw new Unreadable("a type with several alignments is not supported");
  return { ...type, aligned: Math.max(...asked) };
}

const QUALIFIERS = new Map<string, Qualifiers>([
  ["const", { const: true }],
  ["constexpr", { const: true }],
  ["volatile", { volatile: true }],
  ["restrict", { restrict: true }],
  ["_Atomic", { atomic: true }],
  ["_Nonnull", { nullability: "nonnull" }],
  ["_Nullable", { nullability: "nullable" }],
]);

export function addQualifier(type: Type, qualifier: Qualifiers): Type {
  if (type.kind === "array") return { ...type, of: addQualifier(type.of, qualifier) };
  if (qualifier.atomic && type.aligned)
    throw new Unreadable("_Atomic on a realigned type is not supported");
  return type.kind === "function" ? type : { ...type, ...qualifier };
}

export function qualify(type: Type, modifiers: readonly Modifier[]): Type {
  for (const { name, form } of modifiers) {
    const qualifier = form === "keyword" && QUALIFIERS.get(name);
    if (qualifier) type = addQualifier(type, qualifier);
  }
  return type;
}

const CONVENTIONS =
  /^(?:__)?(ms_abi|sysv_abi|vectorcall|regcall|preserve_most|preserve_all|preserve_none|swiftcall|swiftasynccall|intel_ocl_bicc)$/;

/** The calling convention among `modifiers`, unless it is the target's own. */
export function conventionOf(
  modifiers: readonly Modifier[],
  { target }: Scope,
): string | undefined {
  const ignored = target.platform === "win32" ? "ms_abi" : "sysv_abi";
  return modifiers
    .map(({ name }) => CONVENTIONS.exec(name)?.[1])
    .find((name) => name && name !== ignored);
}

/** Gives a function, or the one that `type` leads to, a convention. Undefined if there is none. */
export function withConvention(type: Type, convention: string): Type | undefined {
  if (type.kind === "function") return { ...type, convention };
  return type.kind === "pointer" && type.to.kind === "function"
    ? { ...type, to: { ...type.to, convention } }
    : undefined;
}

const INTEGER_MODES = new Map(
  Object.entries({
    QI: 1,
    byte: 1,
    HI: 2,
    SI: 4,
    DI: 8,
    word: 8,
    pointer: 8,
    unwind_word: 8,
    TI: 16,
  }),
);
const FLOAT_MODES = new Map(
  Object.entries({ SF: "float", DF: "double", XF: "long double", TF: "_Float128" }),
);

function withMode(type: Type, { args }: Modifier, { target }: Scope): Type {
  const mode = args[0]?.text.replace(/^__(.+)__$/, "$1");
  const size = INTEGER_MODES.get(mode);
  if (type.kind === "int" && size) return { ...type, ...intOfSize(size, type.signed, target) };
  const name = FLOAT_MODES.get(type.kind === "complex" ? mode?.replace(/C$/, "F") : mode);
  if (type.kind === "float" && name) return { ...type, ...floatType(name, target) };
  if (type.kind === "complex" && name) return { ...type, of: floatType(name, target) };
  throw new Unreadable(`the attribute mode(${mode}) is not supported on this type`);
}

function vectorOf(type: Type, { args }: Modifier, scope: Scope): Type {
  const size = Number(evaluateInteger(args, scope));
  if (
    (type.kind !== "int" && type.kind !== "float") ||
    !Number.isInteger(Math.log2(size / type.size)) ||
    size < type.size ||
    size > 2 ** 20
  ) {
    throw new Unreadable("this vector type is not supported");
  }
  const isCapped = scope.target.arch === "arm64" || scope.target.platform === "darwin";
  const align = isCapped ? Math.min(size, BIGGEST_ALIGNMENT) : size;
  return {
    kind: "opaque",
    name: `${type.name} __attribute__((vector_size(${size})))`,
    size,
    align,
    const: type.const,
    volatile: type.volatile,
  };
}

/** They change a layout or a call, so ignoring one would give wrong numbers. */
const UNSUPPORTED =
  /^(scalar_storage_order|ms_struct|gcc_struct|ext_vector_type|neon_vector_type|neon_polyvector_type|matrix_type|randomize_layout|address_space|pass_object_size|pass_dynamic_object_size|copy|hardbool)$/;

export function refuseUnsupported(modifiers: readonly Modifier[]): void {
  const found = modifiers.find(({ name }) => UNSUPPORTED.test(name));
  if (found) throw new Unreadable(`the attribute ${found.name} is not supported`);
}

/** Applies the attributes that make one type into another. */
export function retype(type: Type, modifiers: readonly Modifier[], scope: Scope): Type {
  refuseUnsupported(modifiers);
  for (const modifier of modifiers) {
    if (modifier.name === "mode") type = withMode(type, modifier, scope);
    if (modifier.name === "vector_size") type = vectorOf(type, modifier, scope);
  }
  const convention = conventionOf(modifiers, scope);
  if (!convention) return type;
  const changed = withConvention(type, convention);
  if (!changed) throw new Unreadable(`${convention} is not supported in this position`);
  return changed;
}
