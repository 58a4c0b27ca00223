import type { Finding, Report } from "../types.js";
import {
  conclusion,
  countsByRule,
  coverageLines,
  explanation,
  hiddenLines,
  printable,
  surfaceHeadline,
  surfaceLines,
  uncheckedLines,
} from "./lines.js";

function longestTicks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
}

/**
 * Text from outside goes only in code spans and fences. Backslashes would do for Markdown itself,
 * but GitHub finds mentions and links in the rendered text.
 */
function code(text: string): string {
  const ticks = "`".repeat(longestTicks(text) + 1);
  const pad = /^[` ]|[` ]$/.test(text) ? " " : "";
  return `${ticks}${pad}${printable(text)}${pad}${ticks}`;
}

function fence(lines: readonly string[], indent = ""): string[] {
  if (lines.length === 0) return [];
  const ticks = "`".repeat(Math.max(2, longestTicks(lines.join("\n"))) + 1);
  return ["", ...[`${ticks}text`, ...lines, ticks].map((line) => indent + line), ""];
}

function item(finding: Finding): string[] {
  const { subject, rule, message, binding } = finding;
  const owner = binding === undefined ? "" : ` in ${code(binding)}`;
  const first = `- **${rule}** ${code(subject)}${owner}: ${code(message)}`;
  return [first, ...fence(explanation(finding), "  ")];
}

const SECTIONS = {
  breaking: "Breaking",
  warning: "Warnings",
  compatible: "Compatible",
  accepted: "Accepted",
} as const;

/** The report for a pull request or a job summary. */
export function formatMarkdown(report: Report, shown: readonly Finding[]): string {
  const sections = Object.entries(SECTIONS).map(([severity, title]) => {
    const findings = shown.filter((change) => change.severity === severity);
    return findings.length > 0 ? [`### ${title}`, "", ...findings.flatMap(item)] : [];
  });
  const surfaces = (report.bindings ?? []).map(({ name, surface }) =>
    surface && surface.bump !== "none"
      ? [
          `### TypeScript: a ${surface.bump} version`,
          ...fence([surfaceHeadline(name, surface), ...surfaceLines(surface)]),
        ]
      : [],
  );
  const checked = report.bindings?.map(({ name, verdict }) => `- ${code(name)}: ${verdict}`) ?? [];
  const blocks = [
    ["## ABI drift"],
    [`**${conclusion(report)}**`],
    countsByRule(report).map((line) => `- ${line}`),
    fence([...coverageLines(report), ...uncheckedLines(report), ...hiddenLines(report, shown)]),
    checked,
    ...sections,
    ...surfaces,
  ];
  const texts = blocks.map((lines) => lines.join("\n").trim());
  return `${texts.filter(Boolean).join("\n\n")}\n`;
}
