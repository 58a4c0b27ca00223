import { fails, type FailOn } from "../findings.js";
import type { Finding, Report } from "../types.js";
import {
  conclusion,
  explanation,
  headline,
  printable,
  surfaceHeadline,
  surfaceLines,
  uncheckedLines,
} from "./lines.js";

type Level = "error" | "warning" | "notice";

/** A workflow command. Its data and its properties each have their own characters to escape. */
function command(
  level: Level,
  lines: readonly string[],
  properties: Record<string, unknown>,
): string {
  const pairs = Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) => `${key}=${printable(String(value)).replace(/[%:,]/g, encodeURIComponent)}`,
    );
  return `::${level} ${pairs.join(",")}::${lines.join("\n").replace(/[%\n]/g, encodeURIComponent)}`;
}

function annotation(finding: Finding, failOn: FailOn): string {
  const { severity, rule, binding, location } = finding;
  const level = fails(finding, failOn) ? "error" : severity === "warning" ? "warning" : "notice";
  const title = [binding, severity, rule].filter(Boolean).join(" ");
  return command(level, [headline(finding), ...explanation(finding)], { ...location, title });
}

/** The report as GitHub Actions annotations. */
export function formatGithub(report: Report, failOn: FailOn): string {
  return [
    ...report.changes.map((finding) => annotation(finding, failOn)),
    ...(report.bindings ?? []).flatMap(({ name, surface }) => {
      if (!surface || surface.bump === "none") return [];
      const lines = [surfaceHeadline(name, surface), ...surfaceLines(surface)];
      return [command("notice", lines, { title: "TypeScript surface" })];
    }),
    ...uncheckedLines(report).map((line, i) =>
      command(report.unchecked?.[i].required ? "error" : "notice", [line], {
        title: "Not checked",
      }),
    ),
    conclusion(report),
    "",
  ].join("\n");
}
