// How a snapshot states a second target: by what differs from the first.
import { isDeepStrictEqual } from "node:util";
import { TARGETS } from "./targets.js";
import type { AbiModel, IntType, TargetName } from "./types.js";

type Named = { readonly name: string };

/** What turns one list of declarations into another. */
export interface ListChanges {
  readonly without?: readonly string[];
  /** Each replaces the one of its name or, with `at`, is put in at that index. */
  readonly with?: readonly (Named & { readonly at?: number })[];
}

/** What a target's model has that does not follow from another's by {@link retarget}. */
export interface Differences {
  readonly target: TargetName;
  readonly lists?: Readonly<Record<string, ListChanges>>;
  /** Keys of the model that are replaced whole. Null removes one. */
  readonly keys?: Readonly<Record<string, unknown>>;
}

function mapItems(list: readonly unknown[], change: (type: IntType) => IntType): unknown {
  const items = list.map((item) => mapIntegers(item, change));
  return items.every((item, i) => item === list[i]) ? list : items;
}

/**
 * Part of a model as JSON would hold it, with each integer type passed through `change`. What
 * stays the same is shared, so comparing the two is quick.
 */
export function mapIntegers(value: unknown, change = (type: IntType): IntType => type): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return mapItems(value, change);
  const given = value as Record<string, unknown>;
  let made = given;
  for (const key in given) {
    const item = given[key];
    if (item !== undefined && typeof item !== "object") continue;
    const mapped = mapIntegers(item, change);
    if (item !== undefined && mapped === item) continue;
    if (made === given) made = { ...given };
    if (item === undefined) delete made[key];
    else made[key] = mapped;
  }
  return made.kind === "int" && "signed" in made ? change(made as unknown as IntType) : made;
}

function retargetInt(type: IntType, target: TargetName): IntType {
  const { charSigned, longSize, platform } = TARGETS[target];
  if (type.name === "char")
    return type.signed === charSigned ? type : { ...type, signed: charSigned };
  if (!type.name.endsWith("long")) return type;
  if (type.typedefs?.some((name) => /^(u_?)?int64_t$/.test(name))) {
    const name = `${type.signed ? "" : "unsigned "}${platform === "linux" ? "long" : "long long"}`;
    return type.name === name ? type : { ...type, name };
  }
  return type.name.endsWith("long long") || type.size === longSize
    ? type
    : { ...type, size: longSize };
}

/**
 * A model with another target's `char`, `long` and `int64_t`, and no other change. It is only a
 * starting point. Stored snapshots are read through it, so what it does is part of their format.
 */
export function retarget(model: AbiModel, target: TargetName): AbiModel {
  return { ...(mapIntegers(model, (type) => retargetInt(type, target)) as AbiModel), target };
}

const isNamedList = (value: unknown): value is Named[] =>
  Array.isArray(value) && value.every((item) => typeof item?.name === "string");

function changedList(list: readonly Named[], changes: ListChanges): Named[] {
  const gone = new Set(changes.without);
  const given = changes.with ?? [];
  const replaced = new Map(given.filter(({ at }) => at === undefined).map((d) => [d.name, d]));
  const result = list.filter(({ name }) => !gone.has(name)).map((d) => replaced.get(d.name) ?? d);
  const names = new Set(result.map(({ name }) => name));
  for (const { at, ...decl } of given) {
    if (at !== undefined || !names.has(decl.name)) result.splice(at ?? result.length, 0, decl);
  }
  return result;
}

function listChanges(from: readonly Named[], to: readonly Named[]): ListChanges {
  const places = new Map(from.map(({ name }, index) => [name, index]));
  const kept = new Set<string>();
  let last = -1;
  const given = to.flatMap((decl, at) => {
    const place = places.get(decl.name) ?? -1;
    if (place <= last) return { at, ...decl };
    last = place;
    kept.add(decl.name);
    return isDeepStrictEqual(from[place], decl) ? [] : decl;
  });
  const without = from.map(({ name }) => name).filter((name) => !kept.has(name));
  return { ...(without.length > 0 && { without }), ...(given.length > 0 && { with: given }) };
}

/** What {@link withDifferences} needs to make `model` from `first`. */
export function differences(first: AbiModel, model: AbiModel): Differences {
  const { target } = model;
  const from = new Map<string, unknown>(Object.entries(retarget(first, target)));
  const to = new Map<string, unknown>(Object.entries(mapIntegers(model) as object));
  const lists: Record<string, ListChanges> = {};
  const keys: Record<string, unknown> = {};
  for (const key of new Set([...from.keys(), ...to.keys()])) {
    const [old, next] = [from.get(key), to.get(key)];
    if (isDeepStrictEqual(old, next)) continue;
    const changes = isNamedList(old) && isNamedList(next) && listChanges(old, next);
    // A list in which a name occurs twice may not come back as it was.
    if (changes && isDeepStrictEqual(changedList(old, changes), next)) lists[key] = changes;
    else keys[key] = next ?? null;
  }
  return {
    target,
    ...(Object.keys(lists).length > 0 && { lists }),
    ...(Object.keys(keys).length > 0 && { keys }),
  };
}

/** Another target's model, not yet checked. */
export function withDifferences(first: AbiModel, { target, lists, keys }: Differences): unknown {
  const model = new Map<string, unknown>(Object.entries(retarget(first, target)));
  for (const [key, changes] of Object.entries(lists ?? {})) {
    const list = model.get(key);
    model.set(key, changedList(isNamedList(list) ? list : [], changes));
  }
  for (const [key, value] of Object.entries(keys ?? {})) {
    if (value === null) model.delete(key);
    else model.set(key, value);
  }
  return { ...Object.fromEntries(model), target };
}
