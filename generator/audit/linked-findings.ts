import type { AbiModel } from "../model/types.js";
import type { Policy } from "./drift/policy.js";
import { finding } from "./findings.js";
import type { Finding } from "./types.js";
import { arrow } from "./words.js";

/** What changed in the names that a linker records, if both models have them. */
export function linkedFindings(
  { library: old }: AbiModel,
  { library: next }: AbiModel,
  policy: Policy,
  subject = old?.name ?? "",
): Finding[] {
  if (!old || !next) return [];
  // A new soname is a new library, whose symbols owe the old one nothing.
  if (old.soname && next.soname && old.soname !== next.soname) {
    const values = { old: old.soname, new: next.soname };
    return [finding("soname-changed", subject, `soname ${arrow(old.soname, next.soname)}`, values)];
  }
  const versions = new Map(next.symbols.map(({ name, version }) => [name, version]));
  return old.symbols.flatMap(({ name, version }) => {
    const now = versions.get(name);
    if (now === undefined || now === version) return [];
    const rule = policy.isLeftOut(name) ? "unbound-changed" : "symbol-version-changed";
    return finding(rule, name, `symbol version ${arrow(version, now)}`, { old: version, new: now });
  });
}
