import { decodeNarrow } from "../text/read-text.js";

export interface SourceFile {
  readonly path: string;
  /** What it includes with quotes: paths where known, else the names as written. */
  readonly quoted: Set<string>;
  /** The same for all that it includes. */
  readonly includes: Set<string>;
  /** The lines for which `#pragma clang assume_nonnull` is in force. */
  readonly assumeNonnull: Set<number>;
}

export interface Place {
  readonly file: SourceFile;
  readonly line: number;
}

export interface Token extends Place {
  readonly kind: "word" | "number" | "string" | "character" | "punctuator";
  /** A string or character holds one character for each byte. */
  readonly text: string;
  /** Whether white space comes before it. */
  readonly spaced: boolean;
  /** The `#pragma pack` in force, or 0. */
  readonly pack: number;
}

/** C that we cannot follow. Whether it is also wrong is for the compiler to say. */
export class Unreadable extends Error {}

/** The message of an {@link Unreadable}. Anything else is thrown on. */
export function reasonOf(error: unknown): string {
  if (error instanceof Unreadable) return error.message;
  throw error;
}

const TOKEN =
  /(\s*)(?:((?:u8|[uUL])?"[^"\\]*(?:\\.[^"\\]*)*")|((?:u8|[uUL])?'[^'\\]*(?:\\.[^'\\]*)*')|(\.?\d(?:[eEpP][+-]|'\w|[\w.])*)|((?:[\w$\x80-\xff]+|\\[uU])+)|(\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|::|<:|:>|<%|%>|[-+*/%&|^<>=!]=|\S))/y;

const DIGRAPHS = new Map([
  ["<:", "["],
  [":>", "]"],
  ["<%", "{"],
  ["%>", "}"],
]);

/** gcc writes an identifier's accented letters as `\U000000e9`, and clang as UTF-8. */
export function decodeWord(text: string): string {
  if (!/[\\\x80-\xff]/.test(text)) return text;
  return decodeNarrow(Buffer.from(text, "latin1")).replace(
    /\\U(000[\da-f]{5})|\\u([\da-f]{4})/gi,
    (_, long, short) => String.fromCodePoint(parseInt(long ?? short, 16)),
  );
}

/** Whether a word is a name in JavaScript as well as in C. */
export const isIdentifier = (text: string): boolean =>
  /^[A-Za-z_$][\w$]*$/.test(text) || /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text);

/** The tokens of one line of preprocessed text. */
export function tokenize(source: string, { file, line }: Place, pack = 0): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(source); match; match = TOKEN.exec(source)) {
    const word = match[5];
    const punctuator = match[6];
    const kind = word
      ? "word"
      : punctuator
        ? "punctuator"
        : match[4]
          ? "number"
          : match[2]
            ? "string"
            : "character";
    const text = word
      ? decodeWord(word)
      : punctuator
        ? (DIGRAPHS.get(punctuator) ?? punctuator)
        : (match[4] ?? match[2] ?? match[3]);
    tokens.push({ kind, text, spaced: match[1] !== "", file, line, pack });
  }
  return tokens;
}

export const opens = (text: string): boolean => text === "(" || text === "[" || text === "{";
export const closes = (text: string): boolean => text === ")" || text === "]" || text === "}";

/** The index of the bracket that closes the one at `start`. */
export function closing(tokens: readonly Token[], start: number): number {
  if (!opens(tokens[start]?.text))
    throw new Unreadable(`a bracket is missing after "${tokens[start - 1]?.text}"`);
  for (let index = start, depth = 0; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (opens(text)) depth++;
    else if (closes(text) && --depth === 0) return index;
  }
  throw new Unreadable(`"${tokens[start].text}" is never closed`);
}

/** Splits at the commas that are outside brackets. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    if (opens(token.text)) depth++;
    else if (closes(token.text)) depth--;
    if (depth === 0 && token.text === ",") parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts;
}
