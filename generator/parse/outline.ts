import type { Keywords } from "./keywords.js";
import { readModifiers, type Modifier } from "./modifiers.js";
import { closing, isIdentifier, opens, Unreadable, type Token } from "./tokens.js";

/**
 * One symbol of a declaration's outline. tree-sitter knows no typedefs and few GNU extensions, so
 * it is given outlines, in which a basic type is `int`, a name is `x` and an expression is `0`.
 * What a symbol stands for travels beside it.
 */
export interface Part {
  readonly symbol: string;
  readonly token: Token;
  /** A type's words, an expression, a name (none for an unnamed bitfield), or a bound's promise. */
  readonly tokens: Token[];
  /** The modifiers between the part before and this one. */
  before: Modifier[];
  /** On `enum`: the type after its colon. */
  underlying?: readonly Token[];
}

export interface Vocabulary {
  readonly keywords: Keywords;
  isTypedef(name: string): boolean;
}

const PUNCTUATION = new Set(["*", "(", ")", "{", "}", ",", ";", "..."]);

class Outliner {
  readonly parts: Part[] = [];
  #pending: Modifier[] = [];
  /** The open brackets, with `enum` for an enum's brace. */
  readonly #open: string[] = [];
  #index = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly vocabulary: Vocabulary,
  ) {
    while (this.#index < tokens.length) this.#step(tokens[this.#index]);
  }

  #back(count: number): string | undefined {
    return this.parts[this.parts.length - count]?.symbol;
  }

  #add(symbol: string, token: Token, tokens: Token[] = []): void {
    this.parts.push({ symbol, token, tokens, before: this.#pending });
    this.#pending = [];
  }

  #takeUntil(end: number): Token[] {
    return this.tokens.slice(this.#index, (this.#index = end));
  }

  #step(token: Token): void {
    const { tokens } = this;
    const { keywords } = this.vocabulary;
    const keyword = token.kind === "word" ? keywords.get(token.text) : undefined;
    const next = this.#index + 1;
    if (keyword?.role === "typeof" || (keyword?.name === "_Atomic" && tokens[next]?.text === "(")) {
      return this.#add("int", token, this.#takeUntil(closing(tokens, next) + 1));
    }
    const read =
      keyword || token.text === "[" ? readModifiers(tokens, this.#index, keywords) : undefined;
    if (read) {
      this.#pending.push(...read.modifiers);
      this.#index = read.end;
      return;
    }
    this.#index = next;
    if (keyword?.role === "assert") this.#index = closing(tokens, next) + 1;
    else if (keyword?.role === "tag") this.#add(keyword.name, token);
    else if (keyword?.role === "type" && this.#back(1) === "int")
      this.parts.at(-1)!.tokens.push(token);
    else if (keyword?.role === "type") this.#add("int", token, [token]);
    else if (!keyword && token.kind === "word" && isIdentifier(token.text)) this.#word(token);
    else this.#punctuator(token);
  }

  #word(token: Token): void {
    const isType = this.vocabulary.isTypedef(token.text) && this.#typeMayStart();
    // Old C lets a declaration leave `int` out.
    if (!isType && this.parts.length === 0 && /^[(;,[=]$/.test(this.tokens[this.#index]?.text))
      this.#add("int", token);
    this.#add(isType ? "int" : "x", token, [token]);
  }

  #typeMayStart(): boolean {
    const last = this.#back(1);
    const inside = this.#open.at(-1);
    if (last === ",") return inside === "(";
    // In `int (name)`, only a parameter's brackets can hold a type.
    if (last === "(")
      return this.#open.at(-2) === "(" || (this.#back(2) !== "int" && this.#back(2) !== "*");
    return last === undefined || last === ";" || (last === "{" && inside !== "enum");
  }

  #enumKeyword(): Part | undefined {
    const part = this.parts.at(this.#back(1) === "x" ? -2 : -1);
    return part?.symbol === "enum" ? part : undefined;
  }

  #punctuator(token: Token): void {
    const { text } = token;
    if (text === "[") return this.#bound(token);
    if (text === ":") return this.#colon(token);
    if (text === "=") return this.#expression(token);
    if (!PUNCTUATION.has(text))
      throw new Unreadable(`"${text}" is not understood in a declaration`);
    const last = this.#back(1);
    if (text === ";" && (last === ";" || last === "{")) return;
    if (text === "}" && this.#open.at(-1) === "{" && last !== ";" && last !== "{")
      this.#add(";", token);
    if (text === "(" || text === "{")
      this.#open.push(text === "{" && this.#enumKeyword() ? "enum" : text);
    if (text === ")" || text === "}") this.#open.pop();
    if (
      text === ")" &&
      last === "x" &&
      this.#back(2) === "(" &&
      /^(int|\*|\()$/.test(this.#back(3) ?? "")
    ) {
      // tree-sitter could take `(name)` for a parameter list.
      const [bracket, name] = this.parts.splice(-2);
      this.#pending.push(...name.before);
      this.parts.push({ ...name, before: bracket.before });
    } else {
      this.#add(text, token);
    }
  }

  #bound(token: Token): void {
    const { keywords } = this.vocabulary;
    const inside = this.#takeUntil(closing(this.tokens, this.#index - 1));
    const start = inside.findIndex(
      ({ text }) => !/^(modifier|noise)$/.test(keywords.get(text)?.role ?? ""),
    );
    // `[static 3]` and `[_Nonnull]` both promise that the parameter is not null.
    const promises = inside
      .slice(0, start < 0 ? undefined : start)
      .some(({ text }) => text === "static" || text === "_Nonnull");
    this.#add("[", token, promises ? inside.slice(0, 1) : []);
    if (start >= 0) this.#add("0", token, inside.slice(start));
    this.#add("]", this.tokens[this.#index++]);
  }

  #colon(token: Token): void {
    const keyword = this.#enumKeyword();
    const next = this.tokens[this.#index]?.text;
    const role = this.vocabulary.keywords.get(next)?.role;
    if (keyword && (role === "type" || role === "typeof" || this.vocabulary.isTypedef(next))) {
      let end = this.#index;
      while (end < this.tokens.length && !/^[{;]$/.test(this.tokens[end].text)) end++;
      keyword.underlying = this.#takeUntil(end);
      return;
    }
    if (keyword || (this.#back(1) !== "x" && this.#back(1) !== ")")) this.#add("x", token);
    this.#expression(token);
  }

  /** Adds `token`, and the expression after it. */
  #expression(token: Token): void {
    const { tokens } = this;
    let end = this.#index;
    while (
      end < tokens.length &&
      !/^[,;}]$/.test(tokens[end].text) &&
      this.vocabulary.keywords.get(tokens[end].text)?.role !== "attribute"
    ) {
      end = opens(tokens[end].text) ? closing(tokens, end) + 1 : end + 1;
    }
    if (end === this.#index) throw new Unreadable(`a value is missing after "${token.text}"`);
    this.#add(token.text, token);
    this.#add("0", token, this.#takeUntil(end));
  }
}

/** The outline of one declaration. */
export function outline(tokens: readonly Token[], vocabulary: Vocabulary): Part[] {
  return new Outliner(tokens, vocabulary).parts;
}
