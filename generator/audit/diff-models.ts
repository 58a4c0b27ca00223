import type { AcceptedFinding } from "../config/types.js";
import type { AbiModel } from "../model/types.js";
import { comparesModels, markAccepted, staleAcceptances } from "./accept.js";
import { declarationsIn } from "./compared.js";
import { causesOf } from "./drift/causes.js";
import { gather } from "./drift/gather.js";
import { indexModel } from "./drift/model-index.js";
import { pairTypes } from "./drift/pair-types.js";
import { HEADERS_ALONE, type Policy } from "./drift/policy.js";
import { finding, reportOf } from "./findings.js";
import { linkedFindings } from "./linked-findings.js";
import { listedIn } from "./policy-of.js";
import type { Finding, Location, Report } from "./types.js";
import { arrow } from "./words.js";

/** How to compare two models. */
export interface DiffOptions {
  /** Constants that hold a release number, besides those whose names say so. `!NAME` is not one. */
  readonly versionConstants?: readonly string[];
  /** Findings to let through. */
  readonly accept?: readonly AcceptedFinding[];
  /** Where a declaration is, by its key in `SourceNotes`, such as `record:NAME`. */
  readonly locate?: (key: string) => Location | undefined;
}

/** What changed between two models. `name` is what a finding about the whole library goes by. */
export function driftBetween(
  old: AbiModel,
  next: AbiModel,
  policy: Policy,
  locate: NonNullable<DiffOptions["locate"]>,
  name?: string,
): Finding[] {
  const pairing = pairTypes(indexModel(old), indexModel(next));
  const findings = [
    ...linkedFindings(old, next, policy, name),
    ...gather(causesOf(pairing, policy), pairing, locate),
  ];
  if (old.target !== next.target) {
    const values = { old: old.target, new: next.target };
    findings.push(finding("target-changed", next.target, arrow(old.target, next.target), values));
  }
  return findings;
}

/** Says what changed between two models, and whether bindings made for the old one still work. */
export function diffModels(old: AbiModel, next: AbiModel, options: DiffOptions = {}): Report {
  const { accept = [], versionConstants, locate = () => undefined } = options;
  const policy = { ...HEADERS_ALONE, isRelease: listedIn(versionConstants) };
  const findings = driftBetween(old, next, policy, locate);
  return reportOf(
    [...markAccepted(findings, accept), ...staleAcceptances(findings, accept, comparesModels)],
    declarationsIn(old),
  );
}
