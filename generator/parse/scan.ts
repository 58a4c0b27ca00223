import { resolve } from "node:path";
import { markerPath, type Preprocessed } from "../preprocess/preprocess.js";
import { PackStack } from "./pack.js";
import { decodeWord, type Place, type SourceFile } from "./tokens.js";

export interface Macro extends Place {
  readonly name: string;
  /** The text between the brackets of a function-like macro. */
  readonly params?: string;
  readonly body: string;
  /** It is empty and the first thing in its file, as an include guard is. */
  readonly guard: boolean;
}

/** A line of C. */
export interface Line extends Place {
  readonly text: string;
  /** The `#pragma pack` in force, or 0. */
  readonly pack: number;
}

/** Preprocessed text, taken apart. */
export interface Scanned {
  readonly lines: readonly Line[];
  /** As they stand after the header, in order of definition. */
  readonly macros: ReadonlyMap<string, Macro>;
  /** The compiler's own macros, which a header may go on to change. */
  readonly predefined: ReadonlyMap<string, string>;
  readonly files: readonly SourceFile[];
  /** Symbols changed by `#pragma redefine_extname`. */
  readonly renamed: ReadonlyMap<string, string>;
  /** Pragmas that change layouts in ways that we do not model. */
  readonly unsupported: readonly (Place & { readonly pragma: string })[];
}

const MARKER = /^#(?:line)? (\d+) "(.*)"(?: ([12]))?[ \d]*$/;
const DEFINE = /^#define ([^ (]+)(?:\(([^)]*)\))?[ \t]*(.*)$/s;
const UNSUPPORTED =
  /^#pragma\s+(scalar_storage_order\s+big|ms_struct\s+on|options\s+align|align\b|clang\s+attribute.*\b(ms_abi|sysv_abi|ms_struct)\b)/;

function parseDefine(text: string, place: Place, first: boolean): Macro | undefined {
  const match = DEFINE.exec(text);
  if (!match) return undefined;
  const body = match[3];
  return {
    name: decodeWord(match[1]),
    params: match[2],
    body,
    guard: first && !body,
    file: place.file,
    line: place.line,
  };
}

const sourceFile = (path: string): SourceFile => ({
  path,
  quoted: new Set(),
  includes: new Set(),
  assumeNonnull: new Set(),
});

class Scanner implements Scanned {
  readonly lines: Line[] = [];
  macros = new Map<string, Macro>();
  readonly predefined = new Map<string, string>();
  readonly renamed = new Map<string, string>();
  readonly unsupported: (Place & { pragma: string })[] = [];
  readonly #files = new Map<string, SourceFile>();
  readonly #everDefined: Macro[] = [];
  readonly #includers: SourceFile[] = [];
  readonly #pack = new PackStack(() => this.predefined.has("__clang__"));
  #file: SourceFile = sourceFile("<built-in>");
  #line = 1;
  #atStartOfFile = false;
  #assumeNonnull = false;
  /** The `#include` that the next file answers. */
  #include: "quoted" | "angled" | undefined;

  get files(): SourceFile[] {
    return [...this.#files.values()];
  }

  read(text: string): void {
    const isDirective = text.startsWith("#");
    const marker = isDirective && !text.startsWith("#d") && MARKER.exec(text);
    if (marker) return this.#move(Number(marker[1]), marker[2], marker[3]);
    const at = this.#line++;
    if (!isDirective && !text.trim()) return;
    const line = { text, file: this.#file, line: at, pack: this.#pack.value };
    if (isDirective) this.#directive(text, line);
    else this.lines.push(line);
    if (this.#assumeNonnull) line.file.assumeNonnull.add(line.line);
    this.#atStartOfFile = false;
  }

  /** Only entering and leaving change the file: `#line` does not change whose code it is. */
  #move(line: number, quotedPath: string, flag: string | undefined): void {
    this.#line = line;
    if (flag === "2") this.#file = this.#includers.pop() ?? this.#file;
    if (flag !== "1") return;
    const path = quotedPath.startsWith("<") ? quotedPath : resolve(markerPath(quotedPath));
    this.#noteInclude(path);
    if (!this.#files.has(path)) this.#files.set(path, sourceFile(path));
    this.#includers.push(this.#file);
    this.#file = this.#files.get(path)!;
    this.#atStartOfFile = true;
    this.#include = undefined;
  }

  #noteInclude(name: string): void {
    if (!this.#include) return;
    if (this.#include === "quoted") this.#file.quoted.add(name);
    this.#file.includes.add(name);
  }

  #directive(text: string, place: Place): void {
    const macro = parseDefine(text, place, this.#atStartOfFile);
    if (macro) {
      this.macros.delete(macro.name);
      this.macros.set(macro.name, macro);
      this.#everDefined.push(macro);
      if (place.file.path.startsWith("<")) this.predefined.set(macro.name, macro.body);
    } else if (text.startsWith("#undef ")) {
      this.macros.delete(decodeWord(text.slice(7).trim()));
    } else if (/^#(include|import)/.test(text)) {
      const [, quoted, angled] = /^#\w+ (?:"([^"]*)"|<([^>]*)>)/.exec(text) ?? [];
      this.#include = quoted === undefined ? "angled" : "quoted";
      this.#noteInclude(Buffer.from(quoted ?? angled ?? "", "latin1").toString());
    } else {
      this.#pragma(text, place);
    }
  }

  #pragma(text: string, place: Place): void {
    const pack = /^#pragma\s+pack\s*\(([^)]*)\)/.exec(text);
    if (pack) this.#pack.apply(pack[1].split(",").map((word) => this.#packWord(word.trim())));
    const rename = /^#pragma\s+redefine_extname\s+(\w+)\s+(\w+)/.exec(text);
    if (rename) this.renamed.set(rename[1], rename[2]);
    const assume = /^#pragma\s+clang\s+assume_nonnull\s+(\w+)/.exec(text);
    if (assume) this.#assumeNonnull = assume[1] === "begin";
    if (UNSUPPORTED.test(text)) this.unsupported.push({ ...place, pragma: text });
  }

  /** clang expands macros in `#pragma pack`, and gcc does not. */
  #packWord(word: string): string {
    const seen = new Set<string>();
    while (this.predefined.has("__clang__") && this.macros.has(word) && !seen.has(word)) {
      seen.add(word);
      word = this.macros.get(word)!.body.trim();
    }
    return word;
  }

  /** Keeps the definitions that the compiler lists at the end. */
  settle(finalMacros: string): void {
    const key = (macro?: Macro): string =>
      `${macro?.name}(${macro?.params})${macro?.body.replaceAll(" ", "")}`;
    const listed = finalMacros
      .split(/\r?\n/)
      .map((text) => parseDefine(text, { file: this.#file, line: 0 }, false));
    const final = new Map(listed.map((macro) => [key(macro), macro]));
    const kept = this.#everDefined.filter((macro) => final.has(key(macro)));
    this.macros = new Map(
      kept.map((macro) => [macro.name, { ...macro, body: final.get(key(macro))!.body }]),
    );
  }
}

/** Separates the C from the directives that the preprocessor left among it. */
export function scan({ text, finalMacros }: Pick<Preprocessed, "text" | "finalMacros">): Scanned {
  const scanner = new Scanner();
  text.split(text.includes("\r") ? /\r?\n/ : "\n").forEach((line) => scanner.read(line));
  if (finalMacros) scanner.settle(finalMacros);
  return scanner;
}
