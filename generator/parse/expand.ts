import { LimitError, LIMITS } from "../limits.js";
import type { Macro } from "./scan.js";
import { closing, decodeWord, tokenize, Unreadable, type Token } from "./tokens.js";

/** A macro's name met inside its own expansion is never expanded again. */
type Piece = Token & { readonly spent?: true };

interface Frame {
  readonly pieces: readonly Piece[];
  index: number;
  readonly macro?: string;
}

/** Stands for an empty argument beside `##`. */
const nothing = (at: Token): Piece => ({ ...at, text: "" });

function stringize(pieces: readonly Piece[], at: Token): Piece {
  const words = pieces.map(({ kind, text, spaced }, index) => {
    const bytes = kind === "word" ? Buffer.from(text).toString("latin1") : text;
    return (
      (spaced && index > 0 ? " " : "") +
      (kind === "string" || kind === "character" ? bytes.replace(/["\\]/g, "\\$&") : bytes)
    );
  });
  return { ...at, kind: "string", text: `"${words.join("")}"` };
}

function paste(left: Piece, right: Piece): Piece {
  if (!left.text || !right.text) return left.text ? left : { ...right, spaced: left.spaced };
  const tokens = tokenize(left.text + right.text, left);
  if (tokens.length !== 1)
    throw new Unreadable(`"${left.text}" and "${right.text}" do not join into one token`);
  return { ...tokens[0], spaced: left.spaced };
}

/** Expands macros as the preprocessor would after the header, which saves running it again. */
export class Expander {
  /** One token for each macro whose value is known. It keeps a chain of macros linear. */
  readonly shortcuts = new Map<string, Token>();
  /** Whether the last expansion met a macro inside itself. */
  recursive = false;
  readonly #bodies = new Map<Macro, Token[]>();
  readonly #active = new Set<string>();
  #work = 0;
  #allWork = 0;

  constructor(private readonly macros: ReadonlyMap<string, Macro>) {}

  /** What the name of a macro becomes, with `after` following it. */
  expand(macro: Macro, after: readonly Token[] = []): Token[] {
    this.#active.clear();
    this.#work = 0;
    this.recursive = false;
    return this.#rescan(
      [
        {
          kind: "word",
          text: macro.name,
          spaced: false,
          file: macro.file,
          line: macro.line,
          pack: 0,
        },
        ...after,
      ],
      0,
    );
  }

  #spend(count: number, { file, line }: Token): void {
    if ((this.#allWork += count) > LIMITS.allMacroTokens) {
      throw new LimitError(
        `the macros expand to more than the limit of ${LIMITS.allMacroTokens} tokens`,
        file.path,
        line,
      );
    }
    if ((this.#work += count) > LIMITS.macroTokens)
      throw new Unreadable(`it expands to more than the limit of ${LIMITS.macroTokens} tokens`);
  }

  /** The next piece, leaving the expansions that are used up. */
  #peek(frames: Frame[]): Piece | undefined {
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      if (frame.index < frame.pieces.length) return frame.pieces[frame.index];
      if (frame.macro) this.#active.delete(frame.macro);
      frames.pop();
    }
    return undefined;
  }

  #next(frames: Frame[]): Piece | undefined {
    const piece = this.#peek(frames);
    if (!piece) return undefined;
    this.#spend(1, piece);
    frames.at(-1)!.index++;
    if (!this.#active.has(piece.text)) return piece;
    this.recursive = true;
    return { ...piece, spent: true };
  }

  #rescan(pieces: readonly Piece[], depth: number): Piece[] {
    const frames: Frame[] = [{ pieces, index: 0 }];
    const output: Piece[] = [];
    for (let piece = this.#next(frames); piece; piece = this.#next(frames)) {
      const macro = piece.kind === "word" && !piece.spent ? this.macros.get(piece.text) : undefined;
      // An argument may yet be quoted or pasted, so it needs its real tokens.
      const shortcut = macro && depth === 0 ? this.shortcuts.get(macro.name) : undefined;
      if (shortcut || !macro || (macro.params !== undefined && this.#peek(frames)?.text !== "(")) {
        output.push(shortcut ?? piece);
        continue;
      }
      if (depth + frames.length > LIMITS.nesting)
        throw new Unreadable(`macros nest deeper than the limit of ${LIMITS.nesting}`);
      const body = this.#substitute(macro, frames, depth).filter(({ text }) => text);
      if (body.length > 0) body[0] = { ...body[0], spaced: piece.spaced };
      frames.push({ pieces: body, index: 0, macro: macro.name });
      this.#active.add(macro.name);
    }
    return output;
  }

  /** Reads a call's arguments, by parameter name. */
  #arguments(macro: Macro, frames: Frame[]): { args: Map<string, Piece[]>; rest?: string } {
    const params = macro.params
      ? macro.params.split(",").map((name) => decodeWord(name.trim()))
      : [];
    const rest = params.at(-1)?.endsWith("...")
      ? params.pop()!.slice(0, -3).trim() || "__VA_ARGS__"
      : undefined;
    const lists: Piece[][] = [[]];
    this.#next(frames);
    for (let depth = 0; ;) {
      const piece = this.#next(frames);
      if (!piece) throw new Unreadable(`the call of ${macro.name} is never closed`);
      if (piece.text === "(") depth++;
      if (piece.text === ")" && depth-- === 0) break;
      if (piece.text === "," && depth === 0 && !(rest && lists.length > params.length))
        lists.push([]);
      else lists.at(-1)!.push(piece);
    }
    const given =
      params.length === 0 && lists.length === 1 && lists[0].length === 0 ? 0 : lists.length;
    if (rest ? given < params.length : given !== params.length)
      throw new Unreadable(`${macro.name} is given the wrong number of arguments`);
    return {
      args: new Map(
        [...params, ...(rest ? [rest] : [])].map((name, index) => [name, lists[index] ?? []]),
      ),
      rest,
    };
  }

  #substitute(macro: Macro, frames: Frame[], depth: number): Piece[] {
    if (!this.#bodies.has(macro)) this.#bodies.set(macro, tokenize(macro.body, macro));
    const body = this.#bodies.get(macro)!;
    const { args, rest } =
      macro.params === undefined
        ? { args: new Map<string, Piece[]>() }
        : this.#arguments(macro, frames);
    const expansions = new Map<string, Piece[]>();
    const expanded = (name: string): Piece[] => {
      if (!expansions.has(name)) expansions.set(name, this.#rescan(args.get(name)!, depth + 1));
      return expansions.get(name)!;
    };

    const output: Piece[] = [];
    let optionalEnd = -1;
    let pasting = false;
    for (let index = 0; index < body.length; index++) {
      const token = body[index];
      let pieces: Piece[] = [token];
      if (index === optionalEnd) continue;
      if (token.text === "##" && output.length > 0) {
        pasting = true;
        continue;
      } else if (token.text === "__VA_OPT__" && rest) {
        optionalEnd = closing(body, ++index);
        if (expanded(rest).length > 0) continue;
        [index, pieces] = [optionalEnd, []];
      } else if (token.text === "#" && args.has(body[index + 1]?.text)) {
        pieces = [stringize(args.get(body[++index].text)!, token)];
      } else if (args.has(token.text)) {
        pieces =
          pasting || body[index + 1]?.text === "##" ? args.get(token.text)! : expanded(token.text);
      }
      if (pasting && token.text === rest && output.at(-1)!.text === ",") {
        // GNU C's `, ## __VA_ARGS__` drops the comma before nothing.
        if (pieces.length === 0) output.pop();
        pasting = false;
      }
      const first = { ...(pieces[0] ?? nothing(token)), spaced: token.spaced };
      output.push(pasting ? paste(output.pop()!, first) : first);
      this.#spend(pieces.length + (output.at(-1)!.text.length >> 4), token);
      for (let at = 1; at < pieces.length; at++) output.push(pieces[at]);
      pasting = false;
    }
    return output;
  }
}
