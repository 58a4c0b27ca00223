import type { CType, Signature } from "../../model/types.js";
import { byName, type ModelIndex } from "./model-index.js";

/** Two models, and which type of the new one each type of the old one has become. */
export interface Pairing {
  readonly old: ModelIndex;
  readonly next: ModelIndex;
  readonly records: ReadonlyMap<string, string>;
  readonly enums: ReadonlyMap<string, string>;
}

/** A one-to-one map of names, which starts with those on both sides. */
class Pairs extends Map<string, string> {
  readonly #taken = new Set<string>();

  constructor(old: ReadonlyMap<string, unknown>, next: ReadonlyMap<string, unknown>) {
    super();
    for (const name of old.keys()) if (next.has(name)) this.offer(name, name);
  }

  offer(from: string, to: string): void {
    if (this.has(from) || this.#taken.has(to)) return;
    this.set(from, to);
    this.#taken.add(to);
  }
}

/**
 * Follows types through a change of name, so that a new typedef is not a change to every function
 * that takes the type. Those left over by name are known by their enumerators, their place of use
 * or their fields.
 */
export function pairTypes(old: ModelIndex, next: ModelIndex): Pairing {
  const records = new Pairs(old.records, next.records);
  const enums = new Pairs(old.enums, next.enums);

  function pairUse(a: CType, b: CType | undefined): void {
    if (a.kind === "record" && b?.kind === "record") records.offer(a.name, b.name);
    else if (a.kind === "enum" && b?.kind === "enum") enums.offer(a.name, b.name);
    else if (a.kind === "pointer" && b?.kind === "pointer") pairUse(a.to, b.to);
    else if (a.kind === "array" && b?.kind === "array") pairUse(a.of, b.of);
    else if (a.kind === "function" && b?.kind === "function") pairSignature(a, b);
  }

  function pairSignature(a: Signature, b: Signature | undefined): void {
    pairUse(a.returns, b?.returns);
    if (a.params.length !== b?.params.length) return;
    a.params.forEach(({ type }, i) => pairUse(type, b.params[i].type));
  }

  const entered = new Set<string>();
  function pairFields(): void {
    // A Map's iterator also visits the pairs that this loop adds.
    for (const [from, to] of records) {
      if (entered.has(from)) continue;
      entered.add(from);
      const [before, after] = [old.records.get(from)?.fields, next.records.get(to)?.fields];
      const named = byName(after ?? []);
      before?.forEach(({ name, type }, i) => pairUse(type, (named.get(name) ?? after?.[i])?.type));
    }
  }

  for (const [name, { of }] of old.enumerators) {
    const now = next.enumerators.get(name);
    if (now) enums.offer(of, now.of);
  }
  for (const decl of old.functions.values()) pairSignature(decl, next.functions.get(decl.name));
  for (const { name, type } of old.variables.values())
    pairUse(type, next.variables.get(name)?.type);
  pairFields();

  const paired = new Set(records.values());
  const candidates = uniqueShapes(next, (name) => !paired.has(name));
  for (const [shape, from] of uniqueShapes(old, (name) => !records.has(name))) {
    const to = candidates.get(shape);
    if (from && to) records.offer(from, to);
  }
  pairFields();
  return { old, next, records, enums };
}

/** Named records by their field names; null where several have the same. */
function uniqueShapes(
  model: ModelIndex,
  wanted: (name: string) => boolean,
): Map<string, string | null> {
  const shapes = new Map<string, string | null>();
  for (const { name, spelling, size, fields } of model.records.values()) {
    if (!wanted(name) || spelling === null || fields.length === 0) continue;
    const shape = `${size} ${fields.map((field) => field.name).join()}`;
    shapes.set(shape, shapes.has(shape) ? null : name);
  }
  return shapes;
}
