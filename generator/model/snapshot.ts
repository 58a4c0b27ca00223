import { memo } from "../memo.js";
import { differences, type Differences } from "./differences.js";
import type { AbiModel } from "./types.js";

/** Keys come in this order however the model was built, so that equal models give equal bytes. */
const KEY_ORDER =
  `format target library records enums constants functions variables borrowed functionTypes aliases deprecated skipped
  at name soname symbols kind header spelling linkName renamedTo shim offset bitOffset bitWidth unitSize size align signed length value
  const volatile restrict atomic typedefs type nonnull to of returns variadic unprototyped convention
  params fields unnamedBits enumerators reason`.split(/\s+/);
const RANK = new Map(KEY_ORDER.map((key, rank) => [key, rank]));

/** A declaration's lists that get a line for each item. */
const LISTS = new Set(["fields", "params", "enumerators", "symbols"]);

const rankOf = (key: string): number => RANK.get(key) ?? RANK.size;
const byRank = (a: string, b: string): number => rankOf(a) - rankOf(b);

/** Thousands of objects have the same few keys. */
const ordered = memo((keys: string) => (keys ? keys.split(",").sort(byRank) : []));

/** Each member that has a value, in order, as `format` writes it. */
function eachMember(value: object, format: (item: unknown, key: string) => string): string[] {
  const given = value as Readonly<Record<string, unknown>>;
  const keys = ordered(Object.keys(given).join());
  const members: string[] = [];
  for (let i = 0; i < keys.length; i++) {
    const item = given[keys[i]];
    if (item !== undefined) members.push(`"${keys[i]}": ${format(item, keys[i])}`);
  }
  return members;
}

function inline(value: unknown): string {
  if (typeof value !== "object" || value === null)
    return Object.is(value, -0) ? "-0.0" : JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  return `{ ${eachMember(value, inline).join(", ")} }`;
}

function lines<T>(items: readonly T[], indent: string, format: (item: T) => string): string {
  if (items.length === 0) return "[]";
  return `[\n${items.map((item) => `${indent}  ${format(item)}`).join(",\n")}\n${indent}]`;
}

function declaration(value: object): string {
  const parts = eachMember(value, (item, key) =>
    LISTS.has(key) ? lines(item as unknown[], "    ", inline) : inline(item),
  );
  return `{ ${parts.join(", ")} }`;
}

function members(model: object): string[] {
  return eachMember(model, (value, key) => {
    if (Array.isArray(value)) return lines(value, "  ", declaration);
    return key === "library" ? declaration(value as object) : inline(value);
  }).map((member) => `  ${member}`);
}

const braced = (parts: readonly string[]): string => `{\n${parts.join(",\n")}\n}`;
const indented = (text: string): string => text.replaceAll("\n", "\n  ");

function otherTarget({ target, lists, keys }: Differences): string {
  if (!lists && !keys) return inline({ target });
  const listed = Object.entries(lists ?? {}).map(([key, { without, with: given }]) => {
    const parts = [
      ...(without ? [`  "without": ${inline(without)}`] : []),
      ...(given ? members({ with: given }) : []),
    ];
    return indented(`  "${key}": ${braced(parts)}`);
  });
  const replaced = Object.entries(keys ?? {}).map(([key, value]) => `  "${key}": ${inline(value)}`);
  return braced([
    `  "target": "${target}"`,
    ...(keys ? [indented(`  "keys": ${braced(replaced.sort())}`)] : []),
    ...(lists ? [indented(`  "lists": ${braced(listed.sort())}`)] : []),
  ]);
}

/**
 * A model as JSON, with one field, parameter, enumerator or constant on each line. Of the models
 * of several targets, the first is stated whole and the others by what differs.
 */
export function formatSnapshot(models: AbiModel | readonly AbiModel[]): string {
  const [first, ...others] = [models].flat();
  if (others.length === 0) return `${braced(members(first))}\n`;
  const rest = lines(others, "  ", (model) =>
    indented(indented(otherTarget(differences(first, model)))),
  );
  return `${braced([...members({ ...first, format: 2 }), `  "otherTargets": ${rest}`])}\n`;
}

/** Whether a snapshot of one target says just what one of several says of its first. */
export function isFirstOf(one: string, several: string): boolean {
  const opening = one.replace('"format": 1', '"format": 2').replace(/\n}\n$/, "");
  return several.startsWith(`${opening},\n  "otherTargets": `);
}
