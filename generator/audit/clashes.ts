import { spellFunction, spellType } from "../model/spell.js";
import type { AbiModel, CType } from "../model/types.js";
import { changesMeaning, compareTypes } from "./drift/compare-types.js";
import { indexModel } from "./drift/model-index.js";
import { pairTypes } from "./drift/pair-types.js";
import { finding } from "./findings.js";
import type { Finding } from "./types.js";

/** A binding's name and interface, if that is known. */
export interface NamedModel {
  readonly name: string;
  readonly model?: AbiModel;
}

/** One symbol that two bindings declare in different ways. */
export interface Clash<T> {
  readonly between: readonly [T, T];
  readonly finding: Finding;
}

interface Declared {
  readonly type: CType;
  readonly spell: () => string;
}

/** A model's functions and variables, by the name that the loader sees. */
export function symbolsOf(model: AbiModel): Map<string, Declared> {
  const symbols = new Map<string, Declared>();
  for (const decl of [...model.functions, ...(model.borrowed ?? [])]) {
    // Two libraries owe each other no agreement on parameter names.
    const params = decl.params.map(({ type }) => ({ type }));
    const type: CType = { ...decl, kind: "function", params };
    symbols.set(decl.linkName ?? decl.name, { type, spell: () => spellFunction(decl) });
  }
  for (const { name, linkName, type } of model.variables) {
    symbols.set(linkName ?? name, { type, spell: () => spellType(type) });
  }
  // Each shim keeps its symbols to itself.
  for (const { shim, linkName } of [...model.functions, ...model.variables])
    if (shim) symbols.delete(linkName!);
  return symbols;
}

/**
 * Finds symbols with two signatures. In one process the loader gives every caller the first
 * definition that it met, so one of the two libraries may get a function that it does not expect.
 */
export function findClashes<T extends NamedModel>(bindings: readonly T[]): Clash<T>[] {
  const all = bindings.flatMap((binding) => {
    const { name, model } = binding;
    return model ? [{ binding, name, index: indexModel(model), symbols: symbolsOf(model) }] : [];
  });
  const pairs = all.flatMap((a, i) => all.slice(i + 1).map((b) => [a, b] as const));
  return pairs.flatMap(([a, b]) => {
    const pairing = pairTypes(a.index, b.index);
    return [...a.symbols].flatMap(([symbol, ours]): Clash<T>[] => {
      const theirs = b.symbols.get(symbol);
      if (!theirs || !compareTypes(ours.type, theirs.type, pairing).some(changesMeaning)) return [];
      const message =
        `${a.name} and ${b.name} declare it differently; ` +
        "in one process, the library that loads first may answer for both";
      const [old, next] = [ours.spell(), theirs.spell()];
      const more = { old, new: next, details: [`${a.name}: ${old}`, `${b.name}: ${next}`] };
      return [
        {
          between: [a.binding, b.binding],
          finding: finding("symbol-clash", symbol, message, more),
        },
      ];
    });
  });
}
