import { auditBindings } from "../audit/audit-bindings.js";
import { builtInNames, loadBinding } from "../config/load.js";
import { targetOptions, warn, type TargetFlags } from "./common.js";
import { homeNotices } from "./home.js";
import { printReport, type ReportFlags } from "./report.js";

export async function runAudit(
  targets: readonly string[],
  flags: TargetFlags & ReportFlags,
): Promise<number> {
  const placeNearby = flags.format === "sarif" || flags.format === "github";
  const report = await auditBindings(targets, { ...targetOptions(flags), placeNearby });
  for (const { name } of report.unchecked ?? []) {
    if (!builtInNames().includes(name)) continue;
    for (const notice of homeNotices(await loadBinding(name))) warn(`${name}: ${notice}`);
  }
  const nothingChecked = report.bindings?.length === 0;
  for (const { name, reason, required } of report.unchecked ?? []) {
    if (required || nothingChecked) warn(`could not check ${name}: ${reason}`);
  }
  // With nothing checked there is no verdict, and a report would read as a pass.
  return nothingChecked ? 2 : printReport(report, flags);
}
