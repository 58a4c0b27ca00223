import { splitStatements, type Statement } from "../../parse/split.js";
import { closes, opens, reasonOf, type SourceFile, type Token } from "../../parse/tokens.js";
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

/** Reads a header's declarations. Other libraries' functions and variables wait until they are needed. */
export function declareAll(
  tokens: readonly Token[],
  own: ReadonlySet<SourceFile>,
  dialect: Dialect,
): Scope {
  const scope = new Scope(dialect);
  const waiting = new Map<string, Statement[]>();
  const done = new Set<Statement>();
  scope.demand = (name) => {
    const statements = waiting.get(name);
    if (!statements) return;
    waiting.delete(name);
    const prototypes = scope.parameters.splice(0);
    for (const statement of statements) {
      if (done.has(statement)) continue;
      done.add(statement);
      attempt(statement, scope);
    }
    scope.parameters.push(...prototypes);
  };

  for (const statement of splitStatements(tokens, dialect.keywords)) {
    if (
      statement.definesTypes ||
      own.has(statement.tokens[0].file) ||
      own.has(statement.tokens.at(-1)!.file)
    ) {
      attempt(statement, scope);
      continue;
    }
    for (const name of apparentNames(statement.tokens, scope)) {
      if (!waiting.has(name)) waiting.set(name, []);
      waiting.get(name)!.push(statement);
    }
  }
  return scope;
}
