import type { BinaryCheck, Finding, Report, Surface, SurfaceChange } from "../types.js";
import { spellCompared } from "../compared.js";
import { SEVERITIES } from "../findings.js";
import { arrowNear, count, list } from "../words.js";
import { sideBySide } from "./side-by-side.js";

/** Controls, and characters that hide, break a line or turn text around. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\uFFFE\uFFFF]/gu;

/** Text from a header or a config, made safe to print on one line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
}

/** The finding in one line. */
export function headline({ subject, message }: Finding): string {
  return printable(`${subject}: ${message}`);
}

const MOST_DETAILS = 40;

/** All that there is to say beyond the headline. Every line starts with text of our own. */
export function explanation(finding: Finding): string[] {
  const { details = [], affects, affectsMore, layout, reason } = finding;
  const hidden = details.length - MOST_DETAILS;
  return [
    ...details.slice(0, MOST_DETAILS).map((line) => `- ${line}`),
    ...(hidden > 0 ? [`- and ${hidden} more`] : []),
    ...(layout ? sideBySide(layout.old, layout.new) : []),
    ...(affects.length > 0 ? [`affects ${list(affects)}${affectsMore ? ", at least" : ""}`] : []),
    ...(reason === undefined ? [] : [`accepted: ${reason}`]),
  ]
    .map(printable)
    .concat(finding.severity === "breaking" ? entriesToPaste(finding) : []);
}

const MOST_ENTRIES = 4;

/** What accepts a finding and nothing else, in a form that both JSON and TypeScript take. */
function entriesToPaste({ rule, subject, old, new: next, accept = [] }: Finding): string[] {
  // An enum's own old and new values name every enumerator, so one entry is as exact as many.
  const whole = accept.length > MOST_ENTRIES && rule.startsWith("enum");
  const entries = whole ? [{ rule, subject, old, new: next || undefined }] : accept;
  const escaped = (char: string): string =>
    char
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join("");
  return entries.map((entry) => {
    const text = JSON.stringify({ ...entry, reason: "" }, null, 1).replace(/\n */g, " ");
    return `to accept: ${text.replace(UNPRINTABLE, escaped)},`;
  });
}

/** `2 breaking, 5 compatible`. */
export function tally({ changes }: Report): string {
  const counts = SEVERITIES.flatMap((severity) => {
    const n = changes.filter((change) => change.severity === severity).length;
    return n === 0 ? [] : [severity === "warning" ? count(n, severity) : `${n} ${severity}`];
  });
  return counts.join(", ") || "no changes";
}

/** The verdict for people. What was not checked has not passed. */
export function conclusion(report: Report): string {
  const partial = report.unchecked?.some(({ required }) => required);
  return `${partial ? "Incomplete. Verdict so far" : "Verdict"}: ${report.verdict} (${tally(report)})`;
}

/** A line for each rule, worst first: `2 field-added (breaking)`. */
export function countsByRule({ changes }: Report): string[] {
  const counts = new Map<string, number>();
  for (const { rule, severity } of changes) {
    const key = `${rule} (${severity})`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return [...counts].map(([key, n]) => `${n} ${key}`);
}

/** What was held against a library, in one line. */
export function binaryLine(name: string, { file, compared, reason }: BinaryCheck): string {
  return printable(
    compared
      ? `${name}: compared ${spellCompared(compared)} with the debug information of ${file}`
      : `${name}: only symbols were checked: ${reason}`,
  );
}

/** How much was compared, in the headers and in each library. */
export function coverageLines({ compared, bindings = [] }: Report): string[] {
  return [
    ...(compared ? [`Compared ${spellCompared(compared)}`] : []),
    ...bindings.flatMap(({ name, binary }) =>
      binary ? `Library of ${binaryLine(name, binary)}` : [],
    ),
  ];
}

/** Says how many findings are left out, if any are. */
export function hiddenLines({ changes }: Report, shown: readonly Finding[]): string[] {
  const hidden = changes.length - shown.length;
  return hidden > 0 ? [`Not shown: ${count(hidden, "compatible finding")}`] : [];
}

/** A line for each binding that could not be checked. */
export function uncheckedLines({ unchecked = [] }: Report): string[] {
  return unchecked.map(({ name, reason }) => printable(`Could not check ${name}: ${reason}`));
}

export function surfaceHeadline(name: string, { bump, changes }: Surface): string {
  const what = changes.length > 0 ? count(changes.length, "change") : "no change";
  const advice = bump === "none" ? "" : `; needs a ${bump} version`;
  return printable(`TypeScript surface of ${name}: ${what}${advice}`);
}

const MOST_ADDED = 20;

/** Every removal and change, and the first of the additions. */
export function surfaceLines({ changes }: Surface): string[] {
  const added = changes.filter(({ change }) => change === "added");
  return [
    ...changes.filter(({ change }) => change !== "added").map(surfaceLine),
    ...added.slice(0, MOST_ADDED).map(surfaceLine),
    ...(added.length > MOST_ADDED ? [`and ${added.length - MOST_ADDED} more added`] : []),
  ].map(printable);
}

function surfaceLine({ module, name, change, bump, old, new: next }: SurfaceChange): string {
  const values = change === "changed" ? `: ${arrowNear(old ?? "", next ?? "")}` : "";
  return `${bump}  ${change} ${name} (${module})${values}`;
}
