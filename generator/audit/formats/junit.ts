import { fails, type FailOn } from "../findings.js";
import type { Finding, Report } from "../types.js";
import {
  conclusion,
  countsByRule,
  coverageLines,
  hiddenLines,
  explanation,
  headline,
  printable,
  surfaceHeadline,
} from "./lines.js";

interface TestCase {
  readonly group: string;
  readonly name: string;
  readonly outcome?: "failure" | "error" | "skipped";
  readonly lines: readonly string[];
}

const ENTITIES: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot" };

function escape(text: string): string {
  return printable(text).replace(/[&<>"]/g, (char) => `&${ENTITIES[char]};`);
}

function element({ group, name, outcome, lines }: TestCase): string[] {
  const text = lines.map(escape).join("\n");
  const inner = outcome
    ? `<${outcome} message="${escape(lines[0])}">${text}</${outcome}>`
    : `<system-out>${text}</system-out>`;
  const start = `<testcase classname="${escape(group)}" name="${escape(name)}">`;
  return [`    ${start}`, `      ${inner}`, "    </testcase>"];
}

function caseFor(finding: Finding, failOn: FailOn): TestCase {
  const passed = finding.severity === "accepted" ? "skipped" : undefined;
  return {
    group: finding.binding ?? "abi",
    name: `${finding.rule} ${finding.subject}`,
    outcome: fails(finding, failOn) ? "failure" : passed,
    lines: [headline(finding), ...explanation(finding)],
  };
}

/** The report as JUnit XML: a test case for each finding, which fails as the command does. */
export function formatJunit(report: Report, shown: readonly Finding[], failOn: FailOn): string {
  const cases: TestCase[] = [
    ...shown.map((finding) => caseFor(finding, failOn)),
    ...(report.bindings ?? []).map(({ name, surface, verdict }) => ({
      group: name,
      name: "checked",
      lines: [`Verdict: ${verdict}`, ...(surface ? [surfaceHeadline(name, surface)] : [])],
    })),
    ...(report.unchecked ?? []).map(({ name, reason, required }) => ({
      group: name,
      name: "checked",
      outcome: required ? ("error" as const) : ("skipped" as const),
      lines: [reason],
    })),
  ];
  // Many CI servers take a suite with no tests for a failure.
  if (cases.length === 0)
    cases.push({ group: "abi", name: "checked", lines: [conclusion(report)] });

  const properties = {
    verdict: [conclusion(report)],
    count: countsByRule(report),
    scope: [...coverageLines(report), ...hiddenLines(report, shown)],
  };
  const total = (outcome: string): number => cases.filter((c) => c.outcome === outcome).length;
  const counts = `tests="${cases.length}" failures="${total("failure")}" errors="${total("error")}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="misr-bindgen" ${counts}>`,
    `  <testsuite name="ABI drift" ${counts} skipped="${total("skipped")}">`,
    "    <properties>",
    ...Object.entries(properties).flatMap(([name, lines]) =>
      lines.map((line) => `      <property name="${name}" value="${escape(line)}"/>`),
    ),
    "    </properties>",
    ...cases.flatMap(element),
    "  </testsuite>",
    "</testsuites>",
    "",
  ].join("\n");
}
