import { readComments, type Comments } from "../../parse/comments.js";
import type { Modifier } from "../../parse/modifiers.js";
import { reasonOf, splitAtCommas, type Token } from "../../parse/tokens.js";
import { decodeNarrow } from "../../text/read-text.js";
import type { Span } from "../declare/c-type.js";
import { stringLiteral } from "../evaluate/literals.js";
import type { Target } from "../targets.js";
import type { Attribute, Deprecation, SourceNotes } from "../types.js";

const textOf = (tokens: readonly Token[]): string =>
  tokens.map(({ text, spaced }, index) => (spaced && index > 0 ? ` ${text}` : text)).join("");

/** The text of a `deprecated` attribute. */
function reasonIn({ args }: Modifier, target: Target): string | undefined {
  const literals = splitAtCommas(args)[0]?.filter(({ kind }) => kind === "string") ?? [];
  try {
    const bytes =
      literals.length > 0 &&
      stringLiteral(
        literals.map(({ text }) => text),
        target,
      ).bytes;
    return bytes ? decodeNarrow(Buffer.from(bytes, "latin1")) : undefined;
  } catch (error) {
    return void reasonOf(error);
  }
}

/** Collects where things are declared, their comments and their attributes. */
export class Notes implements SourceNotes {
  readonly comments = new Map<string, string>();
  readonly locations = new Map<string, { file: string; line: number }>();
  readonly attributes = new Map<string, Attribute[]>();
  readonly deprecated: Deprecation[] = [];
  readonly #files = new Map<string, Comments>();

  /** `wanted` says whether a file's words are to be kept. */
  constructor(
    private readonly wanted: (span: Span) => boolean,
    private readonly target: Target,
  ) {}

  addAttributes(key: string, modifiers: readonly Modifier[] = []): void {
    const attributes = modifiers
      .filter(({ form }) => form !== "keyword")
      .map(({ name, args }) => ({
        name,
        args: args.length > 0 ? splitAtCommas(args).map(textOf) : [],
      }));
    if (attributes.length > 0) this.attributes.set(key, attributes);
  }

  /** A member on its parent's first or last line leaves that line's comment to the parent. */
  add(
    kind: Deprecation["kind"] | "constant",
    name: string,
    { span, modifiers = [] }: { readonly span: Span; readonly modifiers?: readonly Modifier[] },
    parent?: Span,
  ): void {
    const key = `${kind}:${name}`;
    const { file, line, lastLine } = span;
    this.locations.set(key, { file: file.path, line });
    this.addAttributes(key, modifiers);
    const marks = modifiers.filter((modifier) => modifier.name === "deprecated");
    if (marks.length > 0 && kind !== "constant") {
      const reason =
        this.wanted(span) && marks.map((mark) => reasonIn(mark, this.target)).find(Boolean);
      this.deprecated.push({ kind, name, ...(reason && { reason }) });
    }
    if (!this.wanted(span) || (parent?.file === file && parent.line === line)) return;
    if (!this.#files.has(file.path)) this.#files.set(file.path, readComments(file.path));
    const { above, beside } = this.#files.get(file.path)!;
    const after = line === lastLine && parent?.lastLine !== line ? beside.get(line) : undefined;
    const text = after?.trim() || above.get(line)?.trim();
    if (text) this.comments.set(key, text);
  }
}
