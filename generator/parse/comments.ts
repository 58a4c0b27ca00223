import { InputError } from "../errors.js";
import { readText } from "../text/read-text.js";

/** A file's comments, by the line of code that each describes. */
export interface Comments {
  readonly above: ReadonlyMap<number, string>;
  readonly beside: ReadonlyMap<number, string>;
}

/** Strings are matched so that what is inside them is passed over. */
const COMMENT =
  /\/\*[^]*?\*\/|\/\/(?:.*\\\n)*.*|"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'/g;

function withoutMarkers(comment: string): string {
  const lines = comment.startsWith("//")
    ? [comment.replace(/^\/\/+!?<?/, "").replaceAll("\\\n", " ")]
    : comment
        .slice(2, -2)
        .replace(/^[*!]*<?/, "")
        .split("\n")
        .map((line) => line.replace(/^\s*\*+/, ""));
  return lines
    .map((line) =>
      line
        .trim()
        .replace(/(?<!\*)\*{2,}$| \*$|^\*$/, "")
        .trimEnd(),
    )
    .map((line) => (/^[-=*#/_~]{4,}$/.test(line) ? "" : line))
    .join("\n");
}

function sourceOf(path: string): string {
  try {
    return readText(path);
  } catch (error) {
    if (error instanceof InputError) return "";
    throw error;
  }
}

/** Comments are read from the files themselves, since keeping them changes what `cc -E` does. */
export function readComments(path: string): Comments {
  const source = sourceOf(path);
  const above = new Map<number, string>();
  const beside = new Map<number, string>();
  let line = 1;
  let lineStart = 0;
  let lineEnd = source.indexOf("\n");
  const advance = (position: number): void => {
    for (; lineEnd >= 0 && lineEnd < position; line++)
      lineEnd = source.indexOf("\n", (lineStart = lineEnd + 1));
  };

  for (const { 0: comment, index } of source.matchAll(COMMENT)) {
    if (!comment.startsWith("/")) continue;
    advance(index);
    const first = line;
    const afterCode = /\S/.test(source.slice(lineStart, index));
    advance(index + comment.length);
    const beforeCode = /\S/.test(
      source.slice(index + comment.length, lineEnd < 0 ? undefined : lineEnd),
    );
    const text = withoutMarkers(comment);
    if (afterCode) {
      if (!beforeCode) beside.set(first, text);
    } else if (/^\/[*/][*/!]</.test(comment)) {
      beside.set(first - 1, [beside.get(first - 1), text].join("\n"));
    } else {
      const earlier = above.get(first);
      above.delete(first);
      above.set(beforeCode ? line : line + 1, earlier === undefined ? text : `${earlier}\n${text}`);
    }
  }
  return { above, beside };
}
