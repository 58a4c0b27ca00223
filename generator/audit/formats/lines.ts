import type { Finding, Report, Surface, SurfaceChange } from "../types.js";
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
  ].map(printable);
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
