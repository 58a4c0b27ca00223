const CLASSES: Record<string, string> = {
  alnum: "0-9A-Za-z",
  alpha: "A-Za-z",
  blank: " \\t",
  cntrl: "\\x00-\\x1f\\x7f",
  digit: "0-9",
  graph: "!-~",
  lower: "a-z",
  print: " -~",
  punct: "!-/:-@\\[-`{-~",
  space: "\\s",
  upper: "A-Z",
  xdigit: "0-9A-Fa-f",
};

/** A bracket expression, an interval, an escape, or any one character. */
const TOKEN = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\\{\d*,?\d*\\\}|\\[^]|[^]/g;

function bracket(token: string): string {
  const inside = token.slice(1, -1).replace(/\[:(\w+):\]|[\\[\]]/g, (match, name?: string) => {
    if (name === undefined) return `\\${match}`;
    if (!Object.hasOwn(CLASSES, name)) throw new SyntaxError(`there is no class ${match}`);
    return CLASSES[name];
  });
  if (inside === "" || inside === "^") throw new SyntaxError("a [ is not closed");
  return `[${inside}]`;
}

function translate(token: string, previous: string | undefined, next: string | undefined): string {
  const atStart = previous === undefined || previous === "\\(" || previous === "\\|";
  if (token === "[") throw new SyntaxError("a [ is not closed");
  if (token === "\\{") throw new SyntaxError("a \\{ is not closed");
  if (token.startsWith("[")) return bracket(token);
  if (token.startsWith("\\{")) return token.replaceAll("\\", "").replace("{,", "{0,");
  if (/^\\[()|+?]/.test(token)) return token[1];
  if (/^\\[wWsSbB1-9]/.test(token) || token === ".") return token;
  if (token === "\\<" || token === "\\>") return "\\b";
  if (token === "*" && !atStart) return previous === "*" ? "" : "*";
  if (token === "^" && atStart) return token;
  if (token === "$" && (next === undefined || next === "\\)" || next === "\\|")) return token;
  return token.slice(-1).replace(/[^\w\s]/, "\\$&");
}

/** Reads a POSIX basic regular expression with GNU's extensions, which is what `grep` takes. */
export function basicRegExp(pattern: string): RegExp {
  const tokens = pattern.match(TOKEN) ?? [];
  try {
    const source = tokens.map((token, i) => translate(token, tokens[i - 1], tokens[i + 1]));
    return new RegExp(source.join(""), "s");
  } catch (cause) {
    throw new RangeError(
      `the search pattern ${JSON.stringify(pattern)} is not a POSIX basic regular expression: ` +
        (cause as Error).message.replace(/^.*: /s, ""),
      { cause },
    );
  }
}
