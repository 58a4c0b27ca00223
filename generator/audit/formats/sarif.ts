import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { RULES, type RuleSeverity } from "../rules.js";
import type { Finding, Location, Report } from "../types.js";
import { helpFor } from "./help.js";
import { explanation, headline, uncheckedLines } from "./lines.js";

const LEVELS: Record<RuleSeverity, string> = {
  breaking: "error",
  warning: "warning",
  compatible: "note",
};

/** In SARIF's plain text, `{0}` is a placeholder and `[a](b)` is a link. */
function message(text: string): { text: string } {
  const plain = text.replace(/[{}]/g, "$&$&");
  return { text: plain.includes("](") ? plain.replace(/[[\]\\]/g, "\\$&") : plain };
}

function physical({ file, line }: Location): object {
  const uri = isAbsolute(file)
    ? pathToFileURL(file).href
    : file.split(sep).map(encodeURIComponent).join("/");
  return { artifactLocation: { uri }, region: { startLine: line ?? 1 } };
}

function result(finding: Finding): object {
  const { rule, subject, location, reason, binding = "", affects } = finding;
  return {
    ruleId: rule,
    // Not every reader of SARIF honours a suppression.
    level: finding.severity === "accepted" ? "note" : LEVELS[RULES[rule].severity],
    message: message([headline(finding), ...explanation(finding)].join("\n")),
    locations: [
      { physicalLocation: location && physical(location), logicalLocations: [{ name: subject }] },
    ],
    partialFingerprints: { "finding/v1": `${binding}/${rule}/${subject}` },
    suppressions:
      reason === undefined ? [] : [{ kind: "external", status: "accepted", justification: reason }],
    properties: { affects, old: finding.old, new: finding.new },
  };
}

/** The report as SARIF 2.1.0, for code scanning. */
export function formatSarif(report: Report, shown: readonly Finding[]): string {
  const { verdict, counts, compared, bindings, unchecked = [] } = report;
  const rules = [...new Set(shown.map(({ rule }) => rule))].map((id) => ({
    id,
    shortDescription: { text: RULES[id].summary },
    fullDescription: { text: helpFor(id) },
    help: { text: helpFor(id) },
    defaultConfiguration: { level: LEVELS[RULES[id].severity] },
  }));
  const invocation = {
    executionSuccessful: !unchecked.some(({ required }) => required),
    toolExecutionNotifications: uncheckedLines(report).map((line, i) => ({
      level: unchecked[i].required ? "error" : "note",
      message: message(line),
    })),
  };
  const run = {
    properties: { verdict, counts, compared, bindings },
    tool: { driver: { name: "misr-bindgen", rules } },
    invocations: [invocation],
    results: shown.map(result),
  };
  const $schema = "https://json.schemastore.org/sarif-2.1.0.json";
  return `${JSON.stringify({ $schema, version: "2.1.0", runs: [run] }, null, 2)}\n`;
}
