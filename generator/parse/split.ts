import { LimitError, LIMITS } from "../limits.js";
import type { Keywords } from "./keywords.js";
import { closes, opens, type Token } from "./tokens.js";

/** One top-level declaration, not yet parsed. */
export interface Statement {
  /** They end with `;`, which stands in for a function's body. */
  readonly tokens: readonly Token[];
  readonly hasBody: boolean;
  /** It is a typedef or has braces, so later declarations may depend on it. */
  readonly definesTypes: boolean;
}

const MOST_PARAMETERS = 127;

/** In an old-style definition, the parameters' declarations look like statements of their own. */
function rejoinOldStyle(statements: Statement[], keywords: Keywords): Token[] {
  const isHead = ({ tokens }: Statement): boolean =>
    tokens.some(({ kind, text }, index) => {
      const role = keywords.get(text)?.role;
      return (
        kind === "word" &&
        role !== "attribute" &&
        role !== "asm" &&
        tokens[index - 1]?.text === ")" &&
        tokens[index - 2]?.kind === "word"
      );
    });
  const recent = statements.slice(-MOST_PARAMETERS);
  const start = recent.findLastIndex((statement) => statement.hasBody || isHead(statement));
  if (start < 0 || recent[start].hasBody) return [];
  return statements.splice(start - recent.length).flatMap(({ tokens }) => tokens);
}

/** Cuts a header into top-level declarations, and drops the bodies of functions. */
export function splitStatements(tokens: readonly Token[], keywords: Keywords): Statement[] {
  const statements: Statement[] = [];
  let current: Token[] = [];
  let depth = 0;
  let inBody = false;
  let definesTypes = false;
  /** A `{` here would start a type's members or an initializer, not a body. */
  let afterTag = false;
  let initialized = false;

  const finish = (): void => {
    if (current.length > 1 || current[0].text !== ";" || inBody)
      statements.push({ tokens: current, hasBody: inBody, definesTypes });
    current = [];
    inBody = definesTypes = afterTag = initialized = false;
  };

  for (const token of tokens) {
    const { text } = token;
    if (depth === 0) {
      if (text === "{") {
        inBody = !afterTag && !initialized;
        if (inBody && current.length === 0) current = rejoinOldStyle(statements, keywords);
        afterTag = false;
      } else if (text === "(")
        afterTag &&= keywords.get(current.at(-1)!.text)?.role === "attribute";
      else if (text === "=") initialized = true;
      else if (text === "struct" || text === "union" || text === "enum") afterTag = true;
    }
    if (opens(text) && ++depth > LIMITS.nesting) {
      throw new LimitError(
        `brackets nest deeper than the limit of ${LIMITS.nesting}`,
        token.file.path,
        token.line,
      );
    }
    if (closes(text) && depth > 0) depth--;
    if (!inBody) {
      current.push(token);
      definesTypes ||= text === "typedef" || text === "{";
      if (depth === 0 && text === ";") finish();
    } else if (depth === 0) {
      current.push({ ...token, text: ";" });
      finish();
    }
  }
  // What is unfinished fails to parse, and is reported then.
  if (current.length > 0) statements.push({ tokens: current, hasBody: false, definesTypes: true });
  return statements;
}
