import { exitCodeOf, type FailOn } from "../audit/findings.js";
import { formatReport, type ReportFormat } from "../audit/formats/index.js";
import type { Report } from "../audit/types.js";

export interface ReportFlags {
  readonly format?: ReportFormat;
  readonly failOn?: FailOn;
  readonly hideCompatible?: boolean;
}

function wantsColor(): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return !["0", "false"].includes(FORCE_COLOR);
  return process.stdout.isTTY === true && TERM !== "dumb";
}

/** Prints a report, and gives the exit code that goes with it. */
export function printReport(report: Report, flags: ReportFlags = {}): number {
  const { format, failOn, hideCompatible } = flags;
  process.stdout.write(
    formatReport(report, { format, failOn, hideCompatible, color: wantsColor() }),
  );
  return exitCodeOf(report, failOn);
}
