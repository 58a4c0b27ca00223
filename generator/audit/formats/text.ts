import picocolors from "picocolors";
import type { Finding, Report } from "../types.js";
import {
  conclusion,
  countsByRule,
  coverageLines,
  explanation,
  hiddenLines,
  headline,
  printable,
  surfaceHeadline,
  surfaceLines,
  uncheckedLines,
} from "./lines.js";

const COLOURS = {
  breaking: "red",
  warning: "yellow",
  compatible: "green",
  accepted: "blue",
  none: "green",
} as const;

const indent = (line: string): string => `    ${line}`;

/** The report for a terminal or a log. */
export function formatText(report: Report, shown: readonly Finding[], color: boolean): string {
  const paint = picocolors.createColors(color);

  function describe(finding: Finding): string[] {
    const { severity, rule, binding, location } = finding;
    const label = paint[COLOURS[severity]](severity.padEnd(10));
    const tag = paint.dim(printable(`[${binding === undefined ? "" : `${binding}, `}${rule}]`));
    const body = explanation(finding).map((line) =>
      /^[+~] /.test(line) ? paint.yellow(line) : line,
    );
    if (location?.line !== undefined && severity === "breaking") {
      body.push(paint.dim(printable(`at ${location.file}:${location.line}`)));
    }
    const first = `${label}  ${headline(finding)} ${tag}`;
    return body.length > 0 ? [first, ...body.map(indent), ""] : [first];
  }

  const { changes, bindings = [], verdict } = report;
  const last = paint.bold(paint[COLOURS[verdict]](conclusion(report)));
  const scope = [
    ...coverageLines(report),
    ...bindings.map(({ name, verdict }) => printable(`Checked ${name}: ${verdict}`)),
    ...uncheckedLines(report).map((line) => paint.yellow(line)),
    ...hiddenLines(report, shown),
  ];
  // The verdict leads a list of findings, and is always the last line too, which is what a log shows.
  const brief = changes.length === 0;
  const blocks = [
    brief ? [] : [last, ...countsByRule(report).map(indent), ...scope],
    shown.flatMap(describe),
    ...bindings.map(({ name, surface }) =>
      surface && surface.bump !== "none"
        ? [paint.bold(surfaceHeadline(name, surface)), ...surfaceLines(surface).map(indent)]
        : [],
    ),
    brief ? [...scope, last] : [last],
  ];
  const texts = blocks.map((lines) => lines.join("\n").trimEnd());
  return `${texts.filter(Boolean).join("\n\n")}\n`;
}
