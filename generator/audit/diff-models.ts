import type { AcceptedFinding } from "../config/types.js";
import type { AbiModel } from "../model/types.js";
import { comparesModels, markAccepted, staleAcceptances } from "./accept.js";
import { aliasCauses } from "./drift/aliases.js";
import { constantCauses } from "./drift/constants.js";
import { enumCauses } from "./drift/enums.js";
import { functionCauses, variableCauses } from "./drift/functions.js";
import { gather } from "./drift/gather.js";
import { indexModel } from "./drift/model-index.js";
import { namedTypeCauses } from "./drift/named-types.js";
import { pairTypes } from "./drift/pair-types.js";
import { recordCauses } from "./drift/records.js";
import { finding, reportOf } from "./findings.js";
import type { Location, Report } from "./types.js";
import { arrow } from "./words.js";

/** How to compare two models. */
export interface DiffOptions {
  /** Constants that hold a version, besides those whose names say so. */
  readonly versionConstants?: readonly string[];
  /** Findings to let through. */
  readonly accept?: readonly AcceptedFinding[];
  /** Where a declaration is, by its key in `SourceNotes`, such as `record:NAME`. */
  readonly locate?: (key: string) => Location | undefined;
}

/** Says what changed between two models, and whether bindings made for the old one still work. */
export function diffModels(old: AbiModel, next: AbiModel, options: DiffOptions = {}): Report {
  const { accept = [], versionConstants = [], locate = () => undefined } = options;
  const pairing = pairTypes(indexModel(old), indexModel(next));
  const causes = [
    ...recordCauses(pairing),
    ...enumCauses(pairing),
    ...namedTypeCauses(pairing),
    ...functionCauses(pairing),
    ...variableCauses(pairing),
    ...aliasCauses(old, next),
    ...constantCauses(pairing, versionConstants),
  ];
  const findings = gather(causes, pairing, locate);
  if (old.target !== next.target) {
    const values = { old: old.target, new: next.target };
    findings.push(finding("target-changed", next.target, arrow(old.target, next.target), values));
  }
  return reportOf([
    ...markAccepted(findings, accept),
    ...staleAcceptances(findings, accept, comparesModels),
  ]);
}
