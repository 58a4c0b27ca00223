import { LimitError, LIMITS } from "../limits.js";
import type { Keywords } from "./keywords.js";
import type { Line } from "./scan.js";
import { closes, opens, tokenize, type SourceFile, type Token } from "./tokens.js";

/** One top-level declaration, not yet parsed. */
export interface Statement {
  /** They end with `;`, which stands in for a function's body. */
  readonly tokens: readonly Token[];
  readonly hasBody: boolean;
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

/** Cuts a run of tokens into top-level declarations, and drops the bodies of functions. */
class Splitter {
  readonly statements: Statement[] = [];
  #current: Token[] = [];
  #depth = 0;
  #inBody = false;
  /** After either, a `{` starts a type's members or an initializer, not a body. */
  #afterTag = false;
  #initialized = false;

  constructor(private readonly keywords: Keywords) {}

  get isBetweenStatements(): boolean {
    return this.#current.length === 0 && this.#depth === 0;
  }

  finish(): void {
    const [tokens, hasBody] = [this.#current, this.#inBody];
    if (hasBody || tokens.some(({ text }) => text !== ";"))
      this.statements.push({ tokens, hasBody });
    this.#current = [];
    this.#inBody = this.#afterTag = this.#initialized = false;
  }

  #atTopLevel(text: string): void {
    if (text === "{") {
      this.#inBody = !this.#afterTag && !this.#initialized;
      if (this.#current.length === 0)
        this.#current = rejoinOldStyle(this.statements, this.keywords);
      this.#afterTag = false;
    } else if (text === "(") {
      this.#afterTag &&= this.keywords.get(this.#current.at(-1)!.text)?.role === "attribute";
    } else if (text === "=") {
      this.#initialized = true;
    } else if (text === "struct" || text === "union" || text === "enum") {
      this.#afterTag = true;
    }
  }

  add(token: Token): void {
    const { text } = token;
    if (this.#depth === 0) this.#atTopLevel(text);
    if (opens(text) && ++this.#depth > LIMITS.nesting) {
      throw new LimitError(
        `brackets nest deeper than the limit of ${LIMITS.nesting}`,
        token.file.path,
        token.line,
      );
    }
    if (closes(text) && this.#depth > 0) this.#depth--;
    // A body with no head keeps its brace, to be reported at.
    if (!this.#inBody || this.#current.length === 0) this.#current.push(token);
    else if (this.#depth === 0) this.#current.push({ ...token, text: ";" });
    if (this.#depth === 0 && (this.#inBody || text === ";")) this.finish();
  }
}

const DEFINES_TYPES = /[{}]|<%|typedef/;

/**
 * Cuts lines into top-level declarations. Other libraries' prototypes are most of a header and are
 * seldom needed, so they are `putOff` as text.
 */
export function splitStatements(
  lines: readonly Line[],
  keywords: Keywords,
  isOwn: (file: SourceFile) => boolean = () => true,
): { statements: Statement[]; putOff: Line[][] } {
  const splitter = new Splitter(keywords);
  const putOff: Line[][] = [];
  let held: Line[] = [];
  const release = (): void => {
    for (const line of held)
      for (const token of tokenize(line.text, line, line.pack)) splitter.add(token);
    held = [];
  };
  for (const line of lines) {
    held.push(line);
    if (!splitter.isBetweenStatements || isOwn(line.file) || DEFINES_TYPES.test(line.text))
      release();
    else if (line.text.trimEnd().endsWith(";")) putOff.push(held.splice(0));
  }
  release();
  // What is unfinished fails to parse, and is reported then.
  splitter.finish();
  return { statements: splitter.statements, putOff };
}
