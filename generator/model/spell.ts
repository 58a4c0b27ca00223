import type { CType, EnumType, OpaqueType, RecordType, Signature } from "./types.js";

export interface SpellOptions {
  /** Use the typedef names that the header used. False by default. */
  readonly typedefs?: boolean;
  /** How to write a named type. By default, as its name in the model. */
  readonly nameOf?: (type: RecordType | EnumType | OpaqueType) => string;
}

function qualifiers(type: CType): string[] {
  const words = [
    type.const && "const",
    type.volatile && "volatile",
    type.restrict && "__restrict",
    type.atomic && "_Atomic",
  ];
  return words.filter((word) => word !== undefined);
}

function join(base: string, declarator: string): string {
  return !declarator || declarator.startsWith("[") ? base + declarator : `${base} ${declarator}`;
}

function parameters(signature: Signature, options: SpellOptions, named: boolean): string {
  const list = signature.params.map(({ name, type }) =>
    spellDeclaration(type, (named && name) || "", options),
  );
  if (signature.variadic) list.push("...");
  return list.join(", ") || (signature.unprototyped ? "" : "void");
}

const attribute = ({ convention }: Signature): string =>
  convention ? `__attribute__((${convention})) ` : "";

/** A C declaration of `declarator` as `type`, such as `int (*name)(double)`. */
function spellDeclaration(type: CType, declarator: string, options: SpellOptions = {}): string {
  const simple = (base: string): string => join([...qualifiers(type), base].join(" "), declarator);
  const alias = (of: CType): string | undefined =>
    options.typedefs ? of.typedefs?.[0] : undefined;
  const typedef = alias(type);
  // The qualifiers of an array typedef are on its elements.
  const element =
    type.kind === "array"
      ? type.of
      : type.kind === "pointer" && type.length !== undefined
        ? type.to
        : type;
  if (typedef) return join([...qualifiers(element), typedef].join(" "), declarator);
  switch (type.kind) {
    case "void":
      return simple("void");
    case "bool":
      return simple("_Bool");
    case "int":
    case "float":
      return simple(type.name);
    case "complex":
      return simple(`${type.of.name} _Complex`);
    case "enum":
    case "record":
    case "opaque":
      return simple(options.nameOf?.(type) ?? type.name);
    case "array":
      return spellDeclaration(type.of, `${declarator}[${type.length ?? ""}]`, options);
    case "function":
      return spellDeclaration(
        type.returns,
        `${declarator}(${parameters(type, options, false)})`,
        options,
      );
    case "pointer": {
      const { to, length } = type;
      if (length !== undefined) return spellDeclaration(to, `${declarator}[${length}]`, options);
      const star = `*${join(qualifiers(type).join(" "), declarator).trimStart()}`;
      if (alias(to) || (to.kind !== "array" && to.kind !== "function"))
        return spellDeclaration(to, star, options);
      return spellDeclaration(
        to,
        `(${to.kind === "function" ? attribute(to) : ""}${star})`,
        options,
      );
    }
  }
}

/** A type as C writes it: `const char *`, `double[2]`, `int (*)(double)`. */
export function spellType(type: CType, options: SpellOptions = {}): string {
  return (type.kind === "function" ? attribute(type) : "") + spellDeclaration(type, "", options);
}

/** A function's prototype, with its parameters' names and no semicolon. */
export function spellFunction(
  decl: Signature & { readonly name: string },
  options: SpellOptions = {},
): string {
  return (
    attribute(decl) +
    spellDeclaration(decl.returns, `${decl.name}(${parameters(decl, options, true)})`, options)
  );
}
