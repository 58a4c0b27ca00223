// The one place where text from a header or a config is escaped on its way into code.
import { WIDTH } from "./code/print.js";

const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

const PRINTABLE = /^[ -~]*$/;

const escapeUnits = (text: string): string =>
  text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

function stringLiteral(text: string): string {
  const quoted = JSON.stringify(text);
  return PRINTABLE.test(quoted) ? quoted : quoted.replace(UNSEEN, escapeUnits);
}

/** A value as a JavaScript literal. */
export function literal(value: unknown): string {
  if (typeof value === "string") return stringLiteral(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  return Object.is(value, -0) ? "-0" : String(value);
}

/** One line of text that cannot end a comment, or be read as a tag or a directive. */
export function commentText(text: string): string {
  const seen = PRINTABLE.test(text) ? text : text.replace(UNSEEN, " ");
  return seen.replace(/\*\/|\\?@/g, (found) => (found === "*/" ? "*\\/" : "\\@")).trimEnd();
}

/** Breaks a line at blanks. */
export function fold(line: string, width: number): string[] {
  if (line.length < width) return [line];
  const lines = [""];
  for (const word of line.split(/(?<=\S) (?=\S)/)) {
    const last = lines[lines.length - 1];
    if (last && last.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = last ? `${last} ${word}` : word;
  }
  return lines;
}

/** A TSDoc tag of ours, and the text after it, which may be anybody's. */
export type Tag = readonly [tag: "param" | "returns" | "throws" | "deprecated", text: string];

/** The lines of a TSDoc comment, at `indent` blanks. None if there is nothing to say. */
export function docComment(
  paragraphs: readonly (string | undefined | false)[],
  indent = 0,
  tags: readonly Tag[] = [],
): string[] {
  const text = paragraphs.filter(Boolean).join("\n\n");
  if (!text && tags.length === 0) return [];
  const width = WIDTH - indent - 3;
  const lines: string[] = [];
  const add = (line: string): unknown => lines.push(...fold(line, width));
  if (text) text.split(/\r?\n/).forEach((line) => add(commentText(line)));
  if (text && tags.length > 0) lines.push("");
  tags.forEach((tag) => add(`@${tag[0]} ${commentText(tag[1])}`.trimEnd()));
  if (lines.length === 1 && lines[0].length + indent + 7 <= WIDTH) return [`/** ${lines[0]} */`];
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}
