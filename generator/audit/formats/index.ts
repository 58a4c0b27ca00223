import { fails, type FailOn } from "../findings.js";
import type { Report } from "../types.js";
import { formatGithub } from "./github.js";
import { formatJunit } from "./junit.js";
import { formatMarkdown } from "./markdown.js";
import { formatSarif } from "./sarif.js";
import { formatText } from "./text.js";

/** The forms that a report can take. */
export type ReportFormat = "text" | "json" | "markdown" | "sarif" | "junit" | "github";

/** How to write a report. */
export interface FormatOptions {
  /** `text` by default. */
  readonly format?: ReportFormat;
  /** Whether text has terminal colours. */
  readonly color?: boolean;
  /** Which findings are failures, in JUnit and GitHub annotations. `breaking` by default. */
  readonly failOn?: FailOn;
  /** Leaves out the compatible findings, unless they are failures. They are still counted. */
  readonly hideCompatible?: boolean;
}

/** Writes a report, with a final newline. */
export function formatReport(report: Report, options: FormatOptions = {}): string {
  const { format = "text", color = false, failOn = "breaking" } = options;
  const shown = report.changes.filter(
    (found) => !options.hideCompatible || found.severity !== "compatible" || fails(found, failOn),
  );
  switch (format) {
    case "text":
      return formatText(report, shown, color);
    case "json":
      return `${JSON.stringify({ ...report, changes: shown }, null, 2)}\n`;
    case "markdown":
      return formatMarkdown(report, shown);
    case "sarif":
      return formatSarif(report, shown);
    case "junit":
      return formatJunit(report, shown, failOn);
    case "github":
      return formatGithub(report, shown, failOn);
    default:
      throw new RangeError(`unknown report format ${JSON.stringify(format)}`);
  }
}
