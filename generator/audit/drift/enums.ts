import type { EnumDecl, Enumerator } from "../../model/types.js";
import type { RuleName } from "../rules.js";
import { arrow, count, list } from "../words.js";
import type { Cause, Key } from "./cause.js";
import { endsEnum } from "./counts.js";
import type { ModelIndex } from "./model-index.js";
import type { Pairing } from "./pair-types.js";
import type { Policy } from "./policy.js";
import type { VersionKind } from "./versions.js";

/** The rule that lets an enumerator move or go, if there is one. */
type Excuse = (name: string, gone: boolean) => RuleName | undefined;

const spell = (items: readonly Enumerator[]): string[] =>
  items.map(({ name, value }) => `${name} = ${value}`);
const names = (items: readonly Enumerator[]): string => list(items.map(({ name }) => name));

/** A name's value as C sees it, whether an enumerator or a macro now provides it. */
function valueIn(model: ModelIndex, name: string): string | undefined {
  const constant = model.constants.get(name);
  return model.enumerators.get(name)?.value ?? (constant && String(constant.value));
}

export function* enumCauses(
  pairing: Pairing,
  policy: Policy,
  versionOf: (name: string) => VersionKind,
): Generator<Cause> {
  const excuse: Excuse = (name, gone) => {
    if (policy.isLeftOut(name)) return "unbound-changed";
    if (gone) return undefined;
    if (versionOf(name) === "release") return "version-changed";
    return endsEnum(name, pairing, policy) ? "count-changed" : undefined;
  };
  for (const old of pairing.old.enums.values()) {
    const paired = pairing.enums.get(old.name);
    const next = paired === undefined ? undefined : pairing.next.enums.get(paired);
    // An enum that is wholly gone is one finding, not one for each enumerator.
    if (next || livesOn(old, pairing.next)) yield* compareEnums(old, next, pairing, excuse);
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
  excuse: Excuse,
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

  const parts = [
    ...removed.map(({ name, value }) => ({ member: name, old: value, new: undefined })),
    ...moved.map(({ name, value, now }) => ({ member: name, old: value, new: now })),
  ];
  const unexcused = parts.filter((part) => !excuse(part.member, part.new === undefined));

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
  if (parts.length > 0 && unexcused.length === 0) {
    // The new enumerators are why a count moves, so they are told with it.
    const why = added.length > 0 ? `added ${list(spell(added))}; ` : "";
    for (const [i, part] of parts.entries()) {
      const message = `${i === 0 ? why : ""}${part.member}: ${arrow(part.old, part.new ?? "gone")}`;
      yield { rule: excuse(part.member, part.new === undefined)!, key, message, ...part };
    }
  } else if (removed.length > 0) {
    const message = `removed ${list(spell(removed))}${moved.length > 0 ? `; ${shifted}` : ""}`;
    yield { rule: "enumerator-removed", key, message, details, parts: unexcused, ...values };
  } else if (moved.length > 0) {
    const message = `${added.length > 0 ? `inserted ${names(added)}; ` : ""}${shifted}`;
    yield { rule: "enum-renumbered", key, message, details, parts: unexcused, ...values };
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
