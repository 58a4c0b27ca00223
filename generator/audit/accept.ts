import type { AcceptedFinding } from "../config/types.js";
import { finding } from "./findings.js";
import { RULES, type RuleName } from "./rules.js";
import type { Acceptance, Finding } from "./types.js";

const NEEDS_AUDIT = new Set([
  "symbol-missing",
  "symbol-clash",
  "library-version-mismatch",
  "library-not-checked",
  "binary-mismatch",
]);

/** Whether two models are enough to find what an entry accepts. */
export function comparesModels({ rule }: AcceptedFinding): boolean {
  return !NEEDS_AUDIT.has(rule);
}

const OF_FIELDS = /^(field|bitfield|record-kind|typedef)/;

/** Each of these rules is a special case of others, and an entry for those covers it too. */
const SPECIAL_CASES: Partial<Record<RuleName, RegExp>> = {
  "abi-version-changed": /^constant-changed$/,
  "version-changed": /^(constant-changed|enum-renumbered)$/,
  "count-changed": /^(constant-changed|enum-renumbered)$/,
  "symbol-version-added": /^symbol-version-changed$/,
  "result-added": /^return-type-changed$/,
  "placeholder-made-opaque": /^record-made-opaque$/,
  "reserved-field-used": OF_FIELDS,
  "union-overlaid": OF_FIELDS,
  "private-field-changed": OF_FIELDS,
  "record-extended": OF_FIELDS,
  "type-restated": /^(field-|typedef-|record-kind-|pointee-|callback-|\w+-type-)/,
  "unbound-changed": /./,
};

/** The entry that accepts one change and no other. */
export function entryFor(
  rule: RuleName,
  subject: string,
  { member, old, new: next }: Pick<Acceptance, "member" | "old" | "new">,
): Acceptance {
  const known = Object.entries({ member, old, new: next }).filter(([, value]) => value);
  return { rule, subject, ...Object.fromEntries(known) };
}

/** The changes that make up a finding. */
export function changesIn(found: Finding): readonly Acceptance[] {
  return found.accept ?? [entryFor(found.rule, found.subject, found)];
}

function covers(entry: AcceptedFinding, change: Acceptance, found: Finding): boolean {
  if (entry.subject !== found.subject) return false;
  if (entry.rule !== found.rule && !SPECIAL_CASES[found.rule]?.test(entry.rule)) return false;
  const agrees = (values: Pick<Finding, "old" | "new">): boolean =>
    (entry.old === undefined || String(entry.old) === values.old) &&
    (entry.new === undefined || String(entry.new) === values.new);
  if (entry.member !== undefined) return entry.member === change.member && agrees(change);
  return agrees(change) || agrees(found);
}

/**
 * Marks the findings that the config lets through. They stay in the report, with the reason. One
 * that is covered only in part still stands, and its `accept` lists the rest.
 */
export function markAccepted(
  findings: readonly Finding[],
  accept: readonly AcceptedFinding[],
): Finding[] {
  return findings.map((found) => {
    const changes = changesIn(found);
    const own = accept.filter(({ subject }) => subject === found.subject);
    const entries = changes.map((change) => own.findLast((entry) => covers(entry, change, found)));
    const open = changes.filter((_, i) => !entries[i]);
    if (open.length > 0) return { ...found, accept: open };
    const reason = [...new Set(entries.map((entry) => entry!.reason))].join("; ");
    return { ...found, severity: "accepted", reason };
  });
}

/**
 * Reports the entries that let nothing through. `lookedFor` says whether this run could have
 * found what an entry accepts: a clash, for one, needs the other binding.
 */
export function staleAcceptances(
  findings: readonly Finding[],
  accept: readonly AcceptedFinding[],
  lookedFor: (entry: AcceptedFinding) => boolean,
): Finding[] {
  const isUsed = (entry: AcceptedFinding): boolean =>
    findings.some((found) => changesIn(found).some((change) => covers(entry, change, found)));
  return accept
    .filter((entry) => !isUsed(entry) && lookedFor(entry))
    .map(({ rule, subject, member, old, new: next }) => {
      const why = Object.hasOwn(RULES, rule) ? "which does not occur" : "but there is no such rule";
      const narrowed = [
        member === undefined ? "" : ` of ${member}`,
        old === undefined ? "" : ` from ${old}`,
        next === undefined ? "" : ` to ${next}`,
      ].join("");
      return finding("stale-acceptance", subject, `the config accepts ${rule}${narrowed}, ${why}`);
    });
}
