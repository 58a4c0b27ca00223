import type { EnumDecl, Enumerator } from "../../model/types.js";
import { arrow, count, list } from "../words.js";
import type { Cause, Key } from "./cause.js";
import type { ModelIndex } from "./model-index.js";
import type { Pairing } from "./pair-types.js";

const spell = (items: readonly Enumerator[]): string[] =>
  items.map(({ name, value }) => `${name} = ${value}`);
const names = (items: readonly Enumerator[]): string => list(items.map(({ name }) => name));

/** A name's value as C sees it, whether an enumerator or a macro now provides it. */
function valueIn(model: ModelIndex, name: string): string | undefined {
  const constant = model.constants.get(name);
  return model.enumerators.get(name)?.value ?? (constant && String(constant.value));
}

export function* enumCauses(pairing: Pairing): Generator<Cause> {
  for (const old of pairing.old.enums.values()) {
    const paired = pairing.enums.get(old.name);
    const next = paired === undefined ? undefined : pairing.next.enums.get(paired);
    // An enum that is wholly gone is one finding, not one for each enumerator.
    if (next || livesOn(old, pairing.next)) yield* compareEnums(old, next, pairing);
  }
}

/** Whether any of an enum's names is still declared, in whatever form. */
export function livesOn(decl: EnumDecl, model: ModelIndex): boolean {
  return decl.enumerators.some(({ name }) => valueIn(model, name) !== undefined);
}

function* compareEnums(
  old: EnumDecl,
  next: EnumDecl | undefined,
  pairing: Pairing,
): Generator<Cause> {
  const key: Key = `enum:${old.name}`;
  const known = new Set(old.enumerators.map(({ name }) => name));
  const added = next?.enumerators.filter(({ name }) => !known.has(name)) ?? [];
  const removed: Enumerator[] = [];
  const moved: (Enumerator & { now: string })[] = [];
  for (const enumerator of old.enumerators) {
    const now = valueIn(pairing.next, enumerator.name);
    if (now === undefined) removed.push(enumerator);
    else if (now !== enumerator.value) moved.push({ ...enumerator, now });
  }

  // What is inserted or removed shifts those after it, so all of that is one cause.
  const details = [
    ...spell(added).map((text) => `added ${text}`),
    ...moved.map(({ name, value, now }) => `${name}: ${arrow(value, now)}`),
  ];
  const shifted = `${count(moved.length, "enumerator")} moved: ${names(moved)}`;
  const values = {
    old: spell([...removed, ...moved]).join(", "),
    new: spell([...added, ...moved.map(({ name, now }) => ({ name, value: now }))]).join(", "),
  };
  const resized = next !== undefined && next.size !== old.size;
  if (removed.length > 0) {
    const message = `removed ${list(spell(removed))}${moved.length > 0 ? `; ${shifted}` : ""}`;
    yield { rule: "enumerator-removed", key, message, details, ...values };
  } else if (moved.length > 0) {
    const message = `${added.length > 0 ? `inserted ${names(added)}; ` : ""}${shifted}`;
    yield { rule: "enum-renumbered", key, message, details, ...values };
  } else if (added.length > 0 && !resized) {
    yield {
      rule: "enumerator-added",
      key,
      message: `added ${list(spell(added))}`,
      new: values.new,
    };
  }
  if (resized) {
    const [a, b] = [count(old.size, "byte"), count(next.size, "byte")];
    yield { rule: "enum-size-changed", key, message: arrow(a, b), old: a, new: b, details };
  }
}
