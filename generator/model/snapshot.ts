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

function entries(value: object): [string, unknown][] {
  const rank = (key: string): number => RANK.get(key) ?? RANK.size;
  return Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .sort(([a], [b]) => rank(a) - rank(b));
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (typeof value !== "object" || value === null)
    return Object.is(value, -0) ? "-0.0" : JSON.stringify(value);
  return `{ ${entries(value)
    .map(([key, item]) => `"${key}": ${inline(item)}`)
    .join(", ")} }`;
}

function lines<T>(items: readonly T[], indent: string, format: (item: T) => string): string {
  if (items.length === 0) return "[]";
  return `[\n${items.map((item) => `${indent}  ${format(item)}`).join(",\n")}\n${indent}]`;
}

function declaration(value: object): string {
  const parts = entries(value).map(
    ([key, item]) =>
      `"${key}": ${LISTS.has(key) ? lines(item as unknown[], "    ", inline) : inline(item)}`,
  );
  return `{ ${parts.join(", ")} }`;
}

function members(model: object): string[] {
  return entries(model).map(([key, value]) => {
    if (Array.isArray(value)) return `  "${key}": ${lines(value, "  ", declaration)}`;
    return `  "${key}": ${key === "library" ? declaration(value as object) : inline(value)}`;
  });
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
