import { readComments, type Comments } from "../../parse/comments.js";
import type { Span } from "../declare/c-type.js";
import type { SourceNotes } from "../types.js";

/** Collects where things are declared, and their comments. */
export class Notes implements SourceNotes {
  readonly comments = new Map<string, string>();
  readonly locations = new Map<string, { file: string; line: number }>();
  readonly #files = new Map<string, Comments>();

  /** `wanted` says whether a file's comments are to be read. */
  constructor(private readonly wanted: (span: Span) => boolean) {}

  /** A member on its parent's first or last line leaves that line's comment to the parent. */
  add(key: string, span: Span, parent?: Span): void {
    const { file, line, lastLine } = span;
    this.locations.set(key, { file: file.path, line });
    if (!this.wanted(span) || (parent?.file === file && parent.line === line)) return;
    if (!this.#files.has(file.path)) this.#files.set(file.path, readComments(file.path));
    const { above, beside } = this.#files.get(file.path)!;
    const after = line === lastLine && parent?.lastLine !== line ? beside.get(line) : undefined;
    const text = after?.trim() || above.get(line)?.trim();
    if (text) this.comments.set(key, text);
  }
}
