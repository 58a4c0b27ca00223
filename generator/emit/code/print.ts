import { Code, needsOf, symbol } from "./code.js";

/** The width that code and comments are laid out to. */
export const WIDTH = 100;

/** How much follows `parts[from - 1]` on its line. `outer` is what follows the last part. */
function widthFrom(parts: Code["parts"], from: number, outer: number): number {
  let width = 0;
  for (let i = from; i < parts.length; i++) {
    const part = parts[i];
    const end = typeof part === "string" ? part.indexOf("\n") : part.multiline ? part.width : -1;
    if (end >= 0) return width + end;
    width += typeof part === "string" ? part.length : part.width;
  }
  return width + outer;
}

/** Whole lines that are laid out already. */
class Printed extends Code {}

/** A piece that will stand at the top of a file, as its text and its needs. The rest can then be freed. */
export function settled(piece: Code): Code {
  const parts: (Code | string)[] = [print(piece)];
  needsOf([piece]).forEach((need) => parts.push(symbol("", need)));
  return new Printed(parts);
}

/** Lays code out: a piece is broken when its line would be too long, the outermost first. */
export function print(whole: Code): string {
  let output = "";
  /** The blanks that start the current line, which are written only if something follows them. */
  let indent = "";
  /** How much of the current line is written. */
  let column = 0;

  function write(text: string): void {
    if (column === 0) {
      const rest = text.trimStart();
      indent += text.slice(0, text.length - rest.length);
      text = rest && indent + rest;
    }
    output += text;
    column += text.length;
  }

  function writeLines(text: string, margin: string): void {
    let start = 0;
    for (let end; (end = text.indexOf("\n", start)) >= 0; start = end + 1) {
      write(text.slice(start, end));
      output += "\n";
      indent = margin;
      column = 0;
    }
    write(text.slice(start));
  }

  function lay(piece: Code, after: number): void {
    const fits = !piece.multiline && (column || indent.length) + piece.width + after <= WIDTH;
    if (fits || (piece instanceof Printed && column === 0 && indent === ""))
      return write(piece.key);
    const { parts } = piece.broken?.() ?? piece;
    const margin = indent;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (typeof part !== "string") lay(part, widthFrom(parts, i + 1, after));
      else if (part !== "") writeLines(part, margin);
    }
  }

  lay(whole, 0);
  return output;
}
