import { total } from "./compared.js";
import { RULES, type RuleName } from "./rules.js";
import type { Compared, Finding, Report, Severity, Verdict } from "./types.js";

/** Which findings make a command exit with 1. */
export type FailOn = "breaking" | "any";

/** The severities, worst first. */
export const SEVERITIES: readonly Severity[] = ["breaking", "warning", "compatible", "accepted"];

/** A finding with its rule's severity. */
export function finding(
  rule: RuleName,
  subject: string,
  message: string,
  more: Partial<Finding> = {},
): Finding {
  return { rule, severity: RULES[rule].severity, subject, message, affects: [], ...more };
}

export function verdictOf(findings: readonly Finding[]): Verdict {
  const has = (severity: Severity): boolean => findings.some((f) => f.severity === severity);
  return has("breaking") ? "breaking" : has("compatible") ? "compatible" : "none";
}

/** Puts findings in order, worst first, under their verdict. */
export function reportOf(findings: readonly Finding[], compared?: Compared): Report {
  const changes = SEVERITIES.flatMap((level) => findings.filter((f) => f.severity === level));
  const counts: Partial<Record<RuleName, number>> = {};
  for (const { rule } of changes) counts[rule] = (counts[rule] ?? 0) + 1;
  return { verdict: verdictOf(changes), counts, ...(compared && { compared }), changes };
}

export function fails({ severity }: Finding, failOn: FailOn): boolean {
  return failOn === "any" ? severity !== "accepted" : severity === "breaking";
}

/** 2 if something that had to be checked was not, or nothing was; 1 if a finding fails, and otherwise 0. */
export function exitCodeOf(report: Report, failOn: FailOn = "breaking"): 0 | 1 | 2 {
  const { bindings, unchecked, compared } = report;
  if (compared && total(compared) === 0) return 2;
  if (bindings?.length === 0 || unchecked?.some(({ required }) => required)) return 2;
  return report.changes.some((change) => fails(change, failOn)) ? 1 : 0;
}
