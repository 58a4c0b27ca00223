import { spellType } from "../../model/spell.js";
import { arrow } from "../words.js";
import type { Cause, Key } from "./cause.js";
import { changesMeaning, isConst } from "./compare-types.js";
import { compareSymbols } from "./functions.js";
import { goneFrom } from "./model-index.js";
import type { Pairing } from "./pair-types.js";
import { sameBytes } from "./same-bytes.js";
import { typeCauses, type Use } from "./type-causes.js";

export function* variableCauses(pairing: Pairing): Generator<Cause> {
  for (const [name, old] of pairing.old.variables) {
    const key: Key = `variable:${name}`;
    const next = pairing.next.variables.get(name);
    if (!next) {
      const message = goneFrom(pairing.next, name);
      yield { rule: "variable-removed", key, message, old: spellType(old.type) };
      continue;
    }
    const ruleFor: Use["ruleFor"] = (difference) =>
      changesMeaning(difference) && !sameBytes(old.type, next.type, pairing)
        ? "variable-type-changed"
        : "type-restated";
    yield* typeCauses({ key, label: "type", old: old.type, next: next.type, ruleFor }, pairing);
    yield* compareSymbols(key, old, next);
    if (isConst(next.type) && !isConst(old.type)) {
      const [was, now] = [spellType(old.type), spellType(next.type)];
      const message = `${arrow(was, now)}, so setting it would crash`;
      yield { rule: "variable-made-const", key, message, old: was, new: now };
    }
  }
  for (const [name, { type }] of pairing.next.variables) {
    if (pairing.old.variables.has(name)) continue;
    const message = `a variable of type ${spellType(type)}`;
    yield { rule: "variable-added", key: `variable:${name}`, message, new: spellType(type) };
  }
}
