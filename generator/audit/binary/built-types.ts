import type { CType, EnumDecl, Field, RecordDecl, Signature } from "../../model/types.js";
import { byName, type ModelIndex } from "../drift/model-index.js";
import { baseType } from "./base-types.js";
import {
  alignmentLimit,
  bitStart,
  childrenOf,
  dataMembers,
  dimensions,
  integerOf,
  isRecord,
  numberOf,
  typeOf,
  type Bare,
} from "./entries.js";
import type { DebugInfo, Entry } from "./read-dwarf.js";

const UNKNOWN: CType = { kind: "opaque", name: "an unknown type", size: 0 };

/** The distinct forms of each declaration. A library's files may have been built from different headers. */
export class Forms<T extends { readonly name: string }> extends Map<string, Map<string, T>> {
  add(decl: T): void {
    const forms = this.get(decl.name) ?? new Map<string, T>();
    this.set(decl.name, forms.set(JSON.stringify(decl), decl));
  }
}

/**
 * Restates the types that a library was built with in the terms of the headers' model. Each is
 * read beside what the headers declare in its place, which gives it its name, and stands in for
 * whatever the debug information does not say or the library may keep to itself.
 */
export class BuiltTypes {
  readonly records = new Forms<RecordDecl>();
  readonly enums = new Forms<EnumDecl>();
  readonly #seen = new Map<Entry, Set<string>>();
  readonly #pending: (() => void)[] = [];

  constructor(
    readonly info: DebugInfo,
    readonly model: ModelIndex,
  ) {}

  /** Reads the records that were met, and those that they lead to. */
  finish(): void {
    for (const read of this.#pending) read();
    this.#pending.length = 0;
  }

  /** The type of a member, a parameter or a variable, or a function's result. */
  of(owner: Entry, declared: CType | undefined): CType {
    const bare = typeOf(owner, this.info);
    const type = bare.lost || declared?.kind === "opaque" ? undefined : this.#plain(bare, declared);
    if (!type) return declared ?? UNKNOWN;
    return {
      ...type,
      // What is const, or atomic, is not in every version of DWARF.
      const: declared?.const,
      atomic: declared?.atomic,
      typedefs: bare.typedefs.filter((name) => !name.startsWith("__")),
    };
  }

  signature(entry: Entry, declared: Signature | undefined): Signature {
    const returns = this.of(entry, declared?.returns);
    const oldStyle = !entry.attributes.prototyped && !isCpp(entry);
    if (declared?.unprototyped || (declared && oldStyle && entry.tag === "subroutine_type"))
      return { ...declared, returns };
    const formals = childrenOf(entry, "formal_parameter");
    const own = formals.map(({ attributes }) => attributes.name);
    // A definition may name its parameters as it likes, but the same names in another order have moved.
    const sameNames = declared?.params.every(({ name }) => name && own.includes(name));
    const params = formals.map((param, i) => {
      const expected = declared?.params[i]?.type;
      const name = sameNames ? own[i] : declared?.params[i]?.name;
      const type = this.of(param, expected);
      return { name, type: oldStyle && isPromoted(type, expected) ? expected : type };
    });
    const variadic = childrenOf(entry, "unspecified_parameters").length > 0 && !oldStyle;
    return { returns, params, variadic: variadic || undefined, convention: declared?.convention };
  }

  #plain(bare: Bare, declared: CType | undefined): CType | undefined {
    const { entry } = bare;
    if (!entry) return { kind: "void" };
    if (isRecord(entry)) return this.#recordType(bare, entry, declared);
    switch (entry.tag) {
      case "base_type":
        return baseType(entry, declared);
      case "enumeration_type":
        return this.#enumType(bare, entry, declared);
      case "subroutine_type":
        return {
          kind: "function",
          ...this.signature(entry, declared?.kind === "function" ? declared : undefined),
        };
      case "pointer_type":
      case "reference_type":
        return this.#pointer(entry, declared?.kind === "pointer" ? declared : undefined);
      case "array_type":
        return this.#array(entry, dimensions(entry), declared);
      default:
        return undefined;
    }
  }

  #pointer(entry: Entry, declared: (CType & { kind: "pointer" }) | undefined): CType {
    // A library may know more, or less, of what a pointer leads to than its callers do.
    if (declared && (declared.to.kind === "void" || !typeOf(entry, this.info).entry))
      return declared;
    return { kind: "pointer", to: this.of(entry, declared?.to), length: declared?.length };
  }

  #array(entry: Entry, lengths: (number | undefined)[], declared: CType | undefined): CType {
    if (lengths.length === 0) return this.of(entry, declared);
    const expected = declared?.kind === "array" ? declared : undefined;
    const length = expected && !expected.length ? expected.length : lengths[0];
    return { kind: "array", of: this.#array(entry, lengths.slice(1), expected?.of), length };
  }

  /** The model's name for a type: one of its own names, or else that of what is declared there. */
  #nameOf(bare: Bare, known: ReadonlyMap<string, unknown>, declared?: string): string | undefined {
    const names = [...bare.typedefs, bare.entry?.attributes.name ?? ""];
    if (declared !== undefined && names.includes(declared.replace(/^\w+ /, ""))) return declared;
    return names.findLast((name) => known.has(name)) ?? declared;
  }

  #recordType(bare: Bare, entry: Entry, declared: CType | undefined): CType {
    const expected = declared?.kind === "record" ? declared.name : undefined;
    const opaque = expected !== undefined && this.model.records.get(expected)?.size === undefined;
    const name = opaque ? expected : this.#nameOf(bare, this.model.records, expected);
    const decl = this.model.records.get(name ?? "");
    const own = name ?? `${bare.typedefs[0] ?? entry.attributes.name ?? "unnamed"} in the library`;
    if (decl?.size !== undefined || (!decl && declared?.kind !== "record"))
      this.noteRecord(bare, decl ?? { name: own, kind: "struct", spelling: own, fields: [] });
    return { kind: "record", name: own };
  }

  #firstTime(entry: Entry, name: string): boolean {
    const names = this.#seen.get(entry) ?? new Set<string>();
    return !names.has(name) && !!this.#seen.set(entry, names.add(name));
  }

  /** Takes an entry to be a form of a declared record. */
  noteRecord(bare: Bare, declared: RecordDecl): void {
    const entry = bare.entry!;
    const size = numberOf(entry, "byte_size");
    const derived = childrenOf(entry, "inheritance").length > 0;
    if (size === undefined || derived || !this.#firstTime(entry, declared.name)) return;
    this.#pending.push(() =>
      this.records.add({
        ...declared,
        kind: entry.tag === "union_type" ? "union" : "struct",
        size,
        align: this.#alignment(bare, declared),
        fields: this.#fields(entry, 0, byName(declared.fields), declared.fields),
      }),
    );
  }

  /** The declared alignment, unless the debug information rules it out. */
  #alignment(bare: Bare, { name, align = 1, unnamedBits }: RecordDecl): number {
    const entry = bare.entry!;
    // A typedef's attribute counts only where the record goes by that typedef.
    const typedef = bare.typedefs.length === 1 && bare.typedefs[0] === name;
    if (bare.alignment !== undefined) return typedef ? bare.alignment : align;
    const asked = numberOf(entry, "alignment") ?? 1;
    if (asked > align && (typedef || bare.typedefs.length === 0)) return asked;
    const said =
      entry.unit.version >= 5 && !unnamedBits && (typedef || entry.attributes.name === name);
    return said ? Math.min(align, alignmentLimit(bare, this.info)) : align;
  }

  #fields(
    record: Entry,
    base: number,
    named: ReadonlyMap<string, Field>,
    declared: readonly Field[],
  ): Field[] {
    return dataMembers(record).flatMap((member): Field[] => {
      const { name } = member.attributes;
      const start = base + bitStart(member);
      if (name === undefined) {
        const { entry } = typeOf(member, this.info);
        return isRecord(entry) ? this.#fields(entry, start, named, declared) : [];
      }
      const expected = named.get(name) ?? declared.find(({ offset }) => offset === start / 8);
      const type = this.of(member, expected?.type);
      // clang describes a bitfield that fills its type as an ordinary member.
      const whole = "size" in type && expected?.bitWidth === 8 * type.size;
      const bitWidth = numberOf(member, "bit_size") ?? (whole ? expected.bitWidth : undefined);
      return [
        { name, type, ...(bitWidth ? { bitOffset: start, bitWidth } : { offset: start / 8 }) },
      ];
    });
  }

  #enumType(bare: Bare, entry: Entry, declared: CType | undefined): CType | undefined {
    const size = numberOf(entry, "byte_size");
    if (size === undefined) return undefined;
    const name = this.#nameOf(
      bare,
      this.model.enums,
      declared?.kind === "enum" ? declared.name : undefined,
    );
    const decl = this.model.enums.get(name ?? "");
    if (decl) this.noteEnum(entry, decl);
    const signed = decl?.signed ?? (declared?.kind === "int" && declared.signed);
    return { kind: "enum", name: name ?? entry.attributes.name ?? "unnamed", size, signed };
  }

  /** Takes an entry to be a form of a declared enum. Names that only one side has change no layout. */
  noteEnum(entry: Entry, declared: EnumDecl): void {
    const size = numberOf(entry, "byte_size");
    if (size === undefined || !this.#firstTime(entry, declared.name)) return;
    const built = new Map(
      childrenOf(entry, "enumerator").map((item) => [
        item.attributes.name,
        integerOf(item, "const_value"),
      ]),
    );
    const enumerators = declared.enumerators.map(({ name, value }) => {
      const actual = built.get(name) ?? BigInt(value);
      // A negative value may be written as its bits.
      const same = BigInt.asUintN(8 * size, actual - BigInt(value)) === 0n;
      return { name, value: same ? value : String(actual) };
    });
    this.enums.add({ ...declared, size, enumerators });
  }

  /** Whether the library keeps a variable in read-only memory. */
  isReadOnly(variable: Entry): boolean {
    const { entry, isConst } = typeOf(variable, this.info);
    return isConst || (entry?.tag === "array_type" && this.isReadOnly(entry));
  }
}

function isCpp({ unit }: Entry): boolean {
  return /C\+\+/.test(unit.root?.attributes.language ?? "");
}

/** A definition with no prototype takes small numbers widened, as its header says. */
function isPromoted(type: CType, declared: CType | undefined): declared is CType {
  if (type.kind === "float") return declared?.kind === "float" && declared.size === 8;
  return type.kind === "int" && type.size < 4 && declared?.kind === "int" && declared.size === 4;
}
