import { fails, type FailOn } from "../findings.js";
import type { Finding, Location, Report } from "../types.js";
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

const LEVELS = ["error", "warning", "notice"] as const;
type Level = (typeof LEVELS)[number];

/** GitHub shows this many annotations of each level for a step, and drops the rest in silence. */
const MOST_OF_A_LEVEL = 10;
const LONGEST_MESSAGE = 4096;
const LONGEST_TITLE = 255;

interface Annotation {
  readonly level: Level;
  readonly title: string;
  readonly lines: readonly string[];
  readonly location?: Location;
}

function clip(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit - 1).replace(/\p{Cs}$/u, "")}…` : text;
}

/** A workflow command. Its data and its properties each have their own characters to escape. */
function command({ level, title, lines, location }: Annotation): string {
  const pairs = Object.entries({ ...location, title: clip(printable(title), LONGEST_TITLE) })
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) => `${key}=${printable(String(value)).replace(/[%:,]/g, encodeURIComponent)}`,
    );
  const data = clip(lines.join("\n"), LONGEST_MESSAGE).replace(/[%\n]/g, encodeURIComponent);
  return `::${level} ${pairs.join(",")}::${data}`;
}

/** A line for the log. It starts with our own text, but `##[` is a command anywhere in a line. */
function plain(line: string): string {
  return line.replaceAll("##[", "##\\u{5b}");
}

function annotation(finding: Finding, failOn: FailOn): Annotation {
  const { severity, rule, binding, location } = finding;
  const level = fails(finding, failOn) ? "error" : severity === "warning" ? "warning" : "notice";
  const title = [binding, severity, rule].filter(Boolean).join(" ");
  return { level, title, location, lines: [headline(finding), ...explanation(finding)] };
}

/** The annotations of one level. Those past the limit go to the log, and the last one says so. */
function withinLimit(all: readonly Annotation[]): string[] {
  if (all.length <= MOST_OF_A_LEVEL) return all.map(command);
  const rest = all.slice(MOST_OF_A_LEVEL - 1);
  const { level } = rest[0];
  const title = `${rest.length} more, listed in the log`;
  return [
    ...all.slice(0, MOST_OF_A_LEVEL - 1).map(command),
    command({ level, title, lines: rest.map(({ lines }) => lines[0]) }),
    ...rest.flatMap(({ title, lines }) =>
      [`${level} (${printable(title)})`, ...lines.map((line) => `  | ${line}`)].map(plain),
    ),
  ];
}

/** The report as GitHub Actions annotations. */
export function formatGithub(report: Report, shown: readonly Finding[], failOn: FailOn): string {
  // What is about a whole binding comes first, so that it is never among those past the limit.
  const all: Annotation[] = [
    ...uncheckedLines(report).map((line, i): Annotation => {
      const level = report.unchecked?.[i].required ? "error" : "notice";
      return { level, title: "Not checked", lines: [line] };
    }),
    ...(report.bindings ?? []).flatMap(({ name, surface }): Annotation[] => {
      if (!surface || surface.bump === "none") return [];
      const lines = [surfaceHeadline(name, surface), ...surfaceLines(surface)];
      return [{ level: "notice", title: "TypeScript surface", lines }];
    }),
    ...shown.map((finding) => annotation(finding, failOn)),
  ];
  const scope = [...coverageLines(report), ...hiddenLines(report, shown)].map(plain);
  const counts = countsByRule(report).map((line) => `    ${line}`);
  return [
    ...(counts.length > 0 ? [conclusion(report), ...counts] : []),
    ...scope,
    ...LEVELS.flatMap((level) => withinLimit(all.filter((one) => one.level === level))),
    conclusion(report),
    "",
  ].join("\n");
}
