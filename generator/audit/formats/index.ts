import type { FailOn } from "../findings.js";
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
}

/** Writes a report, with a final newline. */
export function formatReport(report: Report, options: FormatOptions = {}): string {
  const { format = "text", color = false, failOn = "breaking" } = options;
  switch (format) {
    case "text":
      return formatText(report, color);
    case "json":
      return `${JSON.stringify(report, null, 2)}\n`;
    case "markdown":
      return formatMarkdown(report);
    case "sarif":
      return formatSarif(report);
    case "junit":
      return formatJunit(report, failOn);
    case "github":
      return formatGithub(report, failOn);
    default:
      throw new RangeError(`unknown report format ${JSON.stringify(format)}`);
  }
}
