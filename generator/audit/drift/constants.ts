import type { ConstantDecl } from "../../model/types.js";
import { arrow, arrowNear, count, shorten } from "../words.js";
import type { Cause, Key } from "./cause.js";
import { endsMacros } from "./counts.js";
import { goneFrom } from "./model-index.js";
import type { Pairing } from "./pair-types.js";
import type { Policy } from "./policy.js";
import type { VersionKind } from "./versions.js";

/** The value as text, which is the same for `2` and `2.0`. */
function spell({ kind, value }: ConstantDecl): string {
  if (kind === "string" || kind === "table") return JSON.stringify(value);
  const whole = typeof value === "number" && Number.isInteger(value) && Math.abs(value) < 2 ** 64;
  return String(whole ? BigInt(value) : value);
}

export function* constantCauses(
  pairing: Pairing,
  policy: Policy,
  versionOf: (name: string) => VersionKind,
): Generator<Cause> {
  for (const [name, old] of pairing.old.constants) {
    const key: Key = `constant:${name}`;
    const next = pairing.next.constants.get(name);
    const was = spell(old);
    const now = next ? spell(next) : pairing.next.enumerators.get(name)?.value;
    if (now === was) continue;
    if (now === undefined) {
      yield { rule: "constant-removed", key, message: goneFrom(pairing.next, name), old: was };
      continue;
    }
    const change = { key, message: arrowNear(was, now), old: was, new: now };
    const version = versionOf(name);
    if (version) {
      yield { rule: version === "abi" ? "abi-version-changed" : "version-changed", ...change };
    } else if (old.kind === "int" && endsMacros(name, pairing, policy)) {
      yield { rule: "count-changed", ...change };
    } else if (old.kind === "table" && next?.kind === "table") {
      const at = old.value.findIndex((row, i) => !sameRow(row, next.value[i]));
      const message =
        at < 0
          ? `${count(next.value.length - old.value.length, "more item")} at its end`
          : `item ${at}: ${arrow(spellRow(old.value[at]), spellRow(next.value[at]))}`;
      yield { rule: at < 0 ? "table-extended" : "constant-changed", ...change, message };
    } else {
      yield { rule: "constant-changed", ...change };
    }
  }
  for (const [name, next] of pairing.next.constants) {
    if (pairing.old.constants.has(name) || pairing.old.enumerators.has(name)) continue;
    const message = `a new constant, ${shorten(spell(next))}`;
    yield { rule: "constant-added", key: `constant:${name}`, message, new: spell(next) };
  }
}

const spellRow = (row: unknown): string => shorten(JSON.stringify(row) ?? "nothing");
const sameRow = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
