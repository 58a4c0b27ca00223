// What a header as a whole shows, which is evidence about each of its parameters.
import { findRecord } from "../model/measure.js";
import { spellType } from "../model/spell.js";
import type { AbiModel, CType, RecordDecl, SourceNotes } from "../model/types.js";
import { findFunctionTypes, type FoundFunctionType } from "../plan/function-types.js";
import { readingsOf, wordsOf } from "./words.js";

/** A type without its qualifiers or typedefs. */
export const plainName = (type: CType): string =>
  spellType({ ...type, const: undefined, volatile: undefined });

const keyOf = (words: readonly string[], type: CType): string =>
  `${plainName(type)} ${words.join("")}`;

export class Survey {
  /** The names and types of what is passed by value. */
  readonly #values = new Set<string>();
  /** What each parameter's name points to, anywhere. */
  readonly #pointees = new Map<string, Set<string>>();
  readonly #readRecords = new Set<string>();
  readonly #byValueRecords = new Set<string>();
  readonly #given = new Set<string>();

  /** The types of function pointer, by which the library may call back. */
  readonly callbacks: readonly FoundFunctionType[];

  constructor(
    readonly model: AbiModel,
    readonly notes?: SourceNotes,
  ) {
    this.callbacks = [...new Set(findFunctionTypes(model).values())];
    for (const { params, returns } of model.functions) {
      this.#noteGiven(returns);
      for (const { name = "", type } of params) {
        if (type.kind === "record") this.#byValueRecords.add(type.name);
        if (type.kind !== "pointer") {
          this.#values.add(keyOf(wordsOf(name), type));
          continue;
        }
        this.#noteGiven(type.to);
        if (type.to.kind === "record" && type.to.const) this.#readRecords.add(type.to.name);
        if (name)
          this.#pointees.set(name, (this.#pointees.get(name) ?? new Set()).add(plainName(type.to)));
      }
    }
  }

  #noteGiven(type: CType): void {
    if (type.kind !== "pointer") return;
    if (type.to.kind === "record") this.#given.add(type.to.name);
    for (const name of type.typedefs ?? []) this.#given.add(name);
  }

  /** Whether some function takes one value of this name and type. */
  takesOne(name: string, type: CType): boolean {
    return name !== "" && readingsOf(name).some((words) => this.#values.has(keyOf(words, type)));
  }

  /** Whether a name is the data of a family of functions, one for each type. */
  isFamilyData(name: string): boolean {
    const types = this.#pointees.get(name) ?? new Set();
    return types.size >= 5 && types.has("float") && types.has("double");
  }

  /** Whether the library hands out pointers to this record, or of this typedef. */
  handsOut(name: string): boolean {
    return this.#given.has(name);
  }

  takesByValue(record: string): boolean {
    return this.#byValueRecords.has(record);
  }

  /** Whether the library shows which functions only read this record. */
  marksReading(record: string): boolean {
    return this.#readRecords.has(record) || this.takesByValue(record);
  }

  record(type: CType): RecordDecl | undefined {
    return type.kind === "record" ? findRecord(type.name, this.model) : undefined;
  }

  /** Whether a value is whole in itself: it has no pointer, and no array that runs on past its end. */
  isFlat(type: CType): boolean {
    if (type.kind === "array") return (type.length ?? 0) > 1 && this.isFlat(type.of);
    if (type.kind !== "record") return type.kind !== "pointer" && type.kind !== "opaque";
    const record = this.record(type)!;
    return record.size !== undefined && record.fields.every((field) => this.isFlat(field.type));
  }
}
