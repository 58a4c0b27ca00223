import type { EnumDef, RecordDef } from "../declare/c-type.js";

export type Definition = RecordDef | EnumDef;

/** The typedef that names a type: the first that is not reserved, else a reserved one if it has no better tag. */
export function aliasOf({ aliases, tag }: Definition): Definition["aliases"][number] | undefined {
  return (
    aliases.find(({ name }) => !name.startsWith("__")) ??
    (tag && !tag.startsWith("__") ? undefined : aliases[0])
  );
}

/** How C names a type, if it can. */
export function spellingOf(def: Definition): string | null {
  return aliasOf(def)?.name ?? (def.tag ? `${def.kind} ${def.tag}` : null);
}

function plainName(def: Definition): string {
  const path: string[] = [];
  let at: Definition | undefined = def;
  for (const seen = new Set<Definition>(); at && !seen.has(at);) {
    seen.add(at);
    const name = aliasOf(at)?.name ?? at.tag;
    if (name) return [name, ...path].join(".");
    if (at.kind !== "enum" && at.mergedInto) at = at.mergedInto;
    else {
      if (at.site) path.unshift(at.site.name);
      at = at.site?.owner;
    }
  }
  if (path.length > 0) return path.join(".");
  return def.kind === "enum" ? `(${def.enumerators[0]?.name ?? "unnamed"})` : "unnamed";
}

/** Gives each type a name of its own. Where a tag and a typedef clash, the tag takes its keyword. */
export function nameDefinitions(definitions: readonly Definition[]): Map<Definition, string> {
  const names = new Map<Definition, string>();
  const uses = new Map<string, number>();
  for (const def of [
    ...definitions.filter(aliasOf),
    ...definitions.filter((def) => !aliasOf(def)),
  ]) {
    let name = plainName(def);
    if (uses.has(name) && def.tag) name = `${def.kind} ${def.tag}`;
    const count = (uses.get(name) ?? 0) + 1;
    uses.set(name, count);
    names.set(def, count === 1 ? name : `${name}#${count}`);
  }
  return names;
}
