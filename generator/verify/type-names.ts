import { partsOf } from "../model/consistency.js";
import { findRecord } from "../model/measure.js";
import { spellType } from "../model/spell.js";
import type { AbiModel, CType } from "../model/types.js";

/** How the probe names each of the model's types. One with no name in C is reached through a use of it. */
export class TypeNames {
  readonly #names = new Map<string, string>();

  constructor(private readonly model: AbiModel) {
    for (const { name, spelling } of model.records)
      if (spelling) this.#names.set(`record ${name}`, spelling);
    for (const { name, spelling } of model.enums)
      if (spelling) this.#names.set(`enum ${name}`, spelling);
    for (const { name, spelling } of model.records) if (spelling) this.#members(name);
    for (const { name, type } of model.variables) this.#discover(type, name);
    for (const decl of model.functions) this.#discover({ ...decl, kind: "function" }, undefined);
  }

  #members(record: string): void {
    for (const { name, type, bitWidth } of findRecord(record, this.model)?.fields ?? []) {
      this.#discover(type, bitWidth ? undefined : `((${this.of("record", record)} *)0)->${name}`);
    }
  }

  /** `path` is an expression of this type, if one is known. */
  #discover(type: CType, path: string | undefined): void {
    if (type.atomic) return;
    const expression = path ?? (type.typedefs && `(*(${type.typedefs[0]} *)0)`);
    if (type.kind === "pointer") this.#discover(type.to, expression && `(*${expression})`);
    else if (type.kind === "array") this.#discover(type.of, expression && `${expression}[0]`);
    else if (type.kind === "function") {
      for (const part of [type.returns, ...type.params.map((param) => param.type)])
        this.#discover(part, undefined);
    } else if (
      (type.kind === "record" || type.kind === "enum") &&
      expression &&
      !this.of(type.kind, type.name)
    ) {
      // The comma drops qualifiers.
      this.#names.set(`${type.kind} ${type.name}`, `__typeof__((0, ${expression}))`);
      if (type.kind === "record") this.#members(type.name);
    }
  }

  of(kind: "record" | "enum", name: string): string | undefined {
    return this.#names.get(`${kind} ${name}`);
  }

  /** The type in C, unless part of it cannot be named. */
  spell(type: CType): string | undefined {
    let complete = true;
    const text = spellType(type, {
      nameOf: ({ kind, name }) => {
        if (kind === "opaque")
          return name === "va_list" ? "__builtin_va_list" : `__typeof__(${name})`;
        complete &&= this.of(kind, name) !== undefined;
        return this.of(kind, name) ?? "";
      },
    });
    return complete ? text : undefined;
  }

  /** Conditions for the sizes and signs that the model gives the scalars in `type`. */
  facts(type: CType): string[] {
    const facts = new Set<string>();
    for (const part of partsOf(type)) {
      if (!("size" in part) || part.size === 0) continue;
      const name = this.spell({ ...part, atomic: undefined });
      facts.add(`sizeof(${name}) == ${part.size}`);
      if ("signed" in part) facts.add(`((${name})-1 < 0) == ${Number(part.signed)}`);
    }
    return [...facts];
  }
}
