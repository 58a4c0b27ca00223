// The one place where text from a header or a config is escaped on its way into code.

const WIDTH = 100;
const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

const escapeUnits = (text: string): string =>
  text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** A value as a JavaScript literal. */
export function literal(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value).replace(UNSEEN, escapeUnits);
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  return Object.is(value, -0) ? "-0" : String(value);
}

/** One line of text that cannot end a comment, or be read as a tag or a directive. */
export function commentText(text: string): string {
  return text.replace(UNSEEN, " ").replaceAll("*/", "*\\/").replace(/\\?@/g, "\\@").trimEnd();
}

/** Breaks a line at blanks. */
function fold(line: string, width: number): string[] {
  const lines = [""];
  for (const word of line.split(/(?<=\S) (?=\S)/)) {
    const last = lines[lines.length - 1];
    if (last && last.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = last ? `${last} ${word}` : word;
  }
  return lines;
}

/** The lines of a TSDoc comment, at `indent` blanks. None if there is nothing to say. */
export function docComment(
  paragraphs: readonly (string | undefined | false)[],
  indent = 0,
): string[] {
  const text = paragraphs.filter(Boolean).join("\n\n");
  if (!text) return [];
  const lines = text.split(/\r?\n/).flatMap((line) => fold(commentText(line), WIDTH - indent - 3));
  if (lines.length === 1 && lines[0].length + indent + 7 <= WIDTH) return [`/** ${lines[0]} */`];
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

export function indented(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

/** `open`, the items and `close`: on one line if that fits after `indent` blanks, else an item a line. */
export function list(
  open: string,
  items: readonly string[],
  close: string,
  indent = 0,
  separator = ",",
): string {
  const pad = open.endsWith("{") && items.length > 0 ? " " : "";
  const line = `${open}${pad}${items.join(`${separator} `)}${pad}${close}`;
  if (items.length === 0 || (line.length + indent <= WIDTH && !line.includes("\n"))) return line;
  const rows = items.map((item) =>
    indented(item.startsWith("...") && item.includes(": ") ? item : item + separator),
  );
  return [open, ...rows, close].join("\n");
}

/** A table of numbers, with its innermost rows filled to the line's width. */
export function table(values: readonly unknown[], indent: number): string {
  const line = literal(values);
  if (line.length + indent <= WIDTH) return line;
  const rows = values.some(Array.isArray)
    ? values.map((value) => `${Array.isArray(value) ? table(value, 4) : literal(value)},`)
    : fold(`${line.slice(1, -1)},`, WIDTH - 4);
  return ["[", ...rows.map(indented), "]"].join("\n");
}

/** An object literal's `key: value`, or just the key where that says the same. */
export function property(key: string, value: string): string {
  return key === value ? key : `${key}: ${value}`;
}

/** The entries of an object literal, less those that have no value. */
export function properties(values: Readonly<Record<string, string | false | undefined>>): string[] {
  return Object.entries(values).flatMap(([key, value]) => (value ? [property(key, value)] : []));
}

export function linesOf(statements: readonly string[]): string[] {
  return statements.flatMap((statement) => statement.split("\n"));
}
