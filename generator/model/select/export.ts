import type { EnumDef, FunctionOf, RecordDef, Type } from "../declare/c-type.js";
import type { CType, EnumDecl, Field, RecordDecl, Signature } from "../types.js";
import { aliasOf, spellingOf, type Definition } from "./names.js";

/** `value` without its undefined properties, as it would come back from JSON. */
export function defined<T extends object>(value: T): T {
  const result: Partial<T> = {};
  for (const key in value) if (value[key] !== undefined) result[key] = value[key];
  return result as T;
}

/** Turns what was read into the model's plain data. */
export class Exporter {
  constructor(private readonly names: ReadonlyMap<Definition, string>) {}

  /** `restrict` on a parameter or member itself says nothing of its type. */
  type(type: Type, nested = false): CType {
    const { volatile, atomic, typedefs } = type;
    const restrict = nested ? type.restrict : undefined;
    return Object.assign(
      this.#shape(type),
      defined({ const: type.const, volatile, restrict, atomic, typedefs }),
    );
  }

  #shape(type: Type): CType {
    switch (type.kind) {
      case "void":
      case "bool":
        return { kind: type.kind };
      case "int":
        return { kind: "int", name: type.name, size: type.size, signed: type.signed };
      case "float":
        return { kind: "float", name: type.name, size: type.size };
      case "complex":
        return { kind: "complex", of: type.of };
      case "opaque":
        return defined({
          kind: "opaque",
          name: type.name,
          size: type.size,
          align: type.align === type.size ? undefined : type.align,
        });
      case "record":
        return { kind: "record", name: this.names.get(type.def)! };
      case "enum": {
        const { underlying } = type.def;
        if (!underlying) return { kind: "opaque", name: `enum ${type.def.tag}`, size: 0, align: 1 };
        return {
          kind: "enum",
          name: this.names.get(type.def)!,
          size: underlying.size,
          signed: underlying.signed,
        };
      }
      case "pointer":
        return defined({ kind: "pointer", to: this.type(type.to, true), length: type.length });
      case "array":
        return defined({ kind: "array", of: this.type(type.of, true), length: type.length });
      case "function":
        return { kind: "function", ...this.signature(type) };
    }
  }

  signature({ returns, params, variadic, unprototyped, convention }: FunctionOf): Signature {
    const exported = params.map(({ name, type }) => defined({ name, type: this.type(type) }));
    return defined({
      returns: this.type(returns),
      params: exported,
      variadic,
      unprototyped,
      convention,
    });
  }

  /** A declared function's signature, which also says what may not be null. */
  prototype(type: FunctionOf): Signature {
    const signature = this.signature(type);
    const params = signature.params.map((param, index) =>
      type.params[index].nonnull ? { ...param, nonnull: true as const } : param,
    );
    return { ...signature, params };
  }

  record(def: RecordDef, header: string | undefined, withLayout: boolean): RecordDecl {
    const head = { name: this.names.get(def)!, kind: def.kind, header, spelling: spellingOf(def) };
    if (!def.layout || !withLayout) return defined({ ...head, fields: [] });
    const { size, align, members } = def.layout;
    const fields: Field[] = [];
    const unnamedBits: NonNullable<RecordDecl["unnamedBits"]>[number][] = [];
    for (const { name, type, bitOffset, bitWidth, unitSize } of members) {
      const bits = bitWidth === undefined ? undefined : defined({ bitOffset, bitWidth, unitSize });
      if (name === undefined) unnamedBits.push(bits!);
      else fields.push({ name, type: this.type(type), ...(bits ?? { offset: bitOffset / 8 }) });
    }
    return defined({
      ...head,
      size,
      align: aliasOf(def)?.aligned ?? align,
      fields,
      unnamedBits: unnamedBits.length > 0 ? unnamedBits : undefined,
    });
  }

  enum(def: EnumDef, header: string | undefined, name: string): EnumDecl {
    const { size, signed } = def.underlying!;
    const enumerators = def.enumerators.map(({ name, value }) => ({ name, value: String(value) }));
    return defined({ name, header, spelling: spellingOf(def), size, signed, enumerators });
  }
}
