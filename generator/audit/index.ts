export { auditBindings, type AuditOptions } from "./audit-bindings.js";
export { diffModels, type DiffOptions } from "./diff-models.js";
export { exitCodeOf, type FailOn } from "./findings.js";
export { formatReport, type FormatOptions, type ReportFormat } from "./formats/index.js";
export { RULES, type Rule, type RuleName, type RuleSeverity } from "./rules.js";
export type { FileSet } from "./surface/compare-exports.js";
export { compareSurfaces } from "./surface/index.js";
export type * from "./types.js";
