import { braces, code, needsOf, type Code } from "./code/code.js";
import { HELPERS, RUNTIME } from "./code/runtime.js";
import type { Source } from "./module.js";
import { literal } from "./text.js";

function importFrom(file: string, names: ReadonlyMap<string, boolean>): Code {
  const typesOnly = ![...names.values()].includes(true);
  const specifiers = [...names.keys()]
    .sort()
    .map((name) => (typesOnly || names.get(name) ? name : `type ${name}`));
  return code`import ${typesOnly ? "type " : ""}${braces(specifiers)} from "./${file}.js";`;
}

/** The import statements that the code of `file` needs. */
export function importsOf(
  file: string,
  body: Code,
  { runtime, helpers }: Source["imports"],
): Code[] {
  const needs = needsOf([body]);
  /** For each file, the names taken from it, and whether each is needed as a value. */
  const taken = new Map<string, Map<string, boolean>>();
  for (const need of needs) {
    if (need.kind !== "declaration" || need.file === file) continue;
    const names = taken.get(need.file) ?? new Map<string, boolean>();
    taken.set(need.file, names.set(need.name, need.asValue || names.get(need.name) === true));
  }
  const bare = [...needs].flatMap((need) => (need.kind === "import" ? need.name : []));
  return [
    ...(needs.has(RUNTIME) ? [code`import * as rt from ${literal(runtime)};`] : []),
    ...(bare.length > 0
      ? [code`import ${braces([...new Set(bare)].sort())} from ${literal(runtime)};`]
      : []),
    ...(helpers && needs.has(HELPERS) ? [code`import * as helpers from ${literal(helpers)};`] : []),
    ...[...taken].sort(([a], [b]) => (a < b ? -1 : 1)).map((entry) => importFrom(...entry)),
  ];
}
