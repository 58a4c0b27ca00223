import type { CType } from "../../model/types.js";
import { elementOf, partsOf, typesOf, type ModelIndex } from "./model-index.js";
import type { Policy } from "./policy.js";
import type { Leeway } from "./same-room.js";

/** How a model's declarations use its records. */
export class RecordUses {
  /** Those that are held, passed or returned whole, so that their size is part of something else. */
  readonly #byValue = new Set<string>();
  /** Those that a function or a variable names. */
  readonly #named = new Set<string>();

  constructor({ functions, variables, records }: ModelIndex) {
    const outer: CType[] = [
      ...[...functions.values()].flatMap(typesOf),
      ...[...variables.values()].map(({ type }) => type),
    ];
    const fields = [...records.values()].flatMap((record) => record.fields.map(({ type }) => type));
    for (const part of outer.flatMap((type) => [...partsOf(type)])) {
      if (part.kind === "record") this.#named.add(part.name);
    }
    const all = [...outer, ...fields];
    const inner = all
      .flatMap((type) => [...partsOf(type)])
      .flatMap((part) =>
        part.kind === "function" ? typesOf(part) : part.kind === "array" ? [part] : [],
      );
    for (const type of [...all, ...inner].map(elementOf)) {
      if (type.kind === "record") this.#byValue.add(type.name);
    }
  }

  isHeld(name: string): boolean {
    return this.#byValue.has(name);
  }

  /** What a record may do without a break. */
  leeway(name: string, policy: Policy): Leeway {
    return {
      growth: this.isHeld(name) ? undefined : policy.growth(name),
      // Two underscores after a library's prefix mark what is only there to be embedded.
      isPrivate: /^[a-z\d]+__[a-z]/.test(name) && this.isHeld(name) && !this.#named.has(name),
    };
  }
}
