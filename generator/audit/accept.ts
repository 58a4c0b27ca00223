import type { AcceptedFinding } from "../config/types.js";
import { finding } from "./findings.js";
import { RULES } from "./rules.js";
import type { Finding } from "./types.js";

const keyOf = ({ rule, subject }: { rule: string; subject: string }): string =>
  `${rule} ${subject}`;

const NEEDS_AUDIT = new Set([
  "symbol-missing",
  "symbol-clash",
  "library-version-mismatch",
  "library-not-checked",
]);

/** Whether two models are enough to find what an entry accepts. */
export function comparesModels({ rule }: AcceptedFinding): boolean {
  return !NEEDS_AUDIT.has(rule);
}

/** Marks the findings that the config lets through. They stay in the report, with the reason. */
export function markAccepted(
  findings: readonly Finding[],
  accept: readonly AcceptedFinding[],
): Finding[] {
  const reasons = new Map(accept.map((entry) => [keyOf(entry), entry.reason]));
  return findings.map((found) => {
    const reason = reasons.get(keyOf(found));
    return reason === undefined ? found : { ...found, severity: "accepted", reason };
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
  const found = new Set(findings.map(keyOf));
  return accept
    .filter((entry) => !found.has(keyOf(entry)) && lookedFor(entry))
    .map(({ rule, subject }) => {
      const why = Object.hasOwn(RULES, rule) ? "which does not occur" : "but there is no such rule";
      return finding("stale-acceptance", subject, `the config accepts ${rule}, ${why}`);
    });
}
