import type { Line } from "../../parse/scan.js";
import { splitStatements, type Statement } from "../../parse/split.js";
import {
  closes,
  decodeWord,
  opens,
  reasonOf,
  type SourceFile,
  type Token,
} from "../../parse/tokens.js";
import { declare } from "./declaration.js";
import type { Dialect } from "./dialect.js";
import { Scope, spanOf } from "./scope.js";

const isName = ({ kind, text }: Token, scope: Scope): boolean =>
  kind === "word" && !scope.keywords.has(text) && !scope.typedefs.has(text);

/** The names that a statement seems to declare, judged without parsing it. */
function apparentNames(tokens: readonly Token[], scope: Scope): string[] {
  const names: string[] = [];
  let wanted = true;
  let depth = 0;
  /** The depth that ends the braces or attribute being passed over. */
  let resumeAt = Infinity;
  tokens.forEach((token, index) => {
    const { text } = token;
    const before = scope.keywords.get(tokens[index - 1]?.text)?.role;
    if (opens(text)) {
      if (text === "{" || before === "attribute" || before === "typeof")
        resumeAt = Math.min(resumeAt, depth);
      depth++;
    } else if (closes(text)) {
      if (--depth <= resumeAt) resumeAt = Infinity;
    } else if (text === "," && depth === 0) {
      wanted = true;
    } else if (wanted && resumeAt === Infinity && isName(token, scope)) {
      const next = tokens[index + 1];
      if (before === "tag" && next?.text === "{") names.push(text);
      if (
        before === "tag" ||
        !next ||
        next.text === "*" ||
        (next.kind === "word" &&
          !/^(attribute|asm)$/.test(scope.keywords.get(next.text)?.role ?? ""))
      )
        return;
      names.push(text);
      wanted = false;
    }
  });
  return names;
}

function attempt(statement: Statement, scope: Scope): void {
  const { tokens } = statement;
  try {
    declare(statement, scope);
  } catch (error) {
    const reason = reasonOf(error);
    const names = apparentNames(tokens, scope);
    const fallback = tokens.find((token) => isName(token, scope))?.text ?? tokens[0].text;
    scope.failures.push({
      names: names.length > 0 ? names : [fallback],
      span: spanOf(tokens[0], tokens.at(-1)),
      reason,
    });
  }
}

/** Every word that a declaration could be declaring, and some more. */
const POSSIBLE_NAME = /(?<![\w$\x80-\xff\\])[\w$\x80-\xff\\]+(?=\s*(?:$|[()[;,=])|\s+(?:__a|asm))/g;

/** Lets the scope read the declarations that were put off, when it needs their names. */
function readOnDemand(putOff: readonly Line[][], scope: Scope): void {
  const waiting = new Map<string, Line[][]>();
  for (const lines of putOff) {
    for (const { text } of lines) {
      for (const word of text.match(POSSIBLE_NAME) ?? []) {
        const name = decodeWord(word);
        if (!waiting.get(name)?.push(lines)) waiting.set(name, [lines]);
      }
    }
  }
  const unread = new Map<Line[], Set<Statement>>();
  scope.demand = (name) => {
    const candidates = waiting.get(name);
    if (!candidates) return;
    waiting.delete(name);
    const prototypes = scope.parameters.splice(0);
    for (const lines of candidates) {
      if (!unread.has(lines))
        unread.set(lines, new Set(splitStatements(lines, scope.keywords).statements));
      const statements = unread.get(lines)!;
      for (const statement of statements) {
        if (apparentNames(statement.tokens, scope).includes(name) && statements.delete(statement))
          attempt(statement, scope);
      }
    }
    scope.parameters.push(...prototypes);
  };
}

/** Reads a header's declarations. Other libraries' functions and variables wait until they are needed. */
export function declareAll(
  lines: readonly Line[],
  own: ReadonlySet<SourceFile>,
  dialect: Dialect,
): Scope {
  const scope = new Scope(dialect);
  const { statements, putOff } = splitStatements(lines, dialect.keywords, (file) => own.has(file));
  readOnDemand(putOff, scope);
  for (const statement of statements) attempt(statement, scope);
  return scope;
}
