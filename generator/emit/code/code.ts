// Pieces of code are values. Each knows what it refers to and how it may be broken into lines,
// so nothing has to be learnt from text, and only the printer thinks about columns.

/** What must be in scope where a piece of code stands. */
export type Need =
  /** A namespace import, or a variable that a wrapper declares only if it is used. */
  | { readonly kind: "runtime" | "helpers" | "view" | "scope" }
  /** One export of the runtime, by its bare name. */
  | { readonly kind: "import"; readonly name: string }
  /** Something that the binding declares at the top of `file`. */
  | {
      readonly kind: "declaration";
      readonly file: string;
      readonly name: string;
      readonly asValue: boolean;
    };

/** Text is put in as it is, so outside text must go through `text.ts` first. */
export type Printable = Code | string | number;

interface Traits {
  /** Its form when it does not fit on the line. */
  readonly broken?: () => Code;
  readonly need?: Need;
}

/** While a template runs, the pieces that it has placed. */
let placed: Code[] | undefined;

/** A piece of code. Its later lines are indented like the line on which it starts. */
export class Code {
  declare readonly parts: readonly (Code | string)[];
  declare readonly broken: (() => Code) | undefined;
  declare readonly need: Need | undefined;
  /** The piece unbroken. It is for the printer, and for telling equal pieces; never search it. */
  declare readonly key: string;
  /** The width of its first line, unbroken. */
  declare readonly width: number;
  declare readonly multiline: boolean;
  /** Whether it, or a piece within it, has a need. */
  declare readonly isNeedy: boolean;

  // A binding has tens of thousands of pieces, and loops by index make no garbage.
  constructor(parts: readonly (Code | string)[], traits?: Traits) {
    let key = "";
    let width = 0;
    let multiline = false;
    let isNeedy = traits?.need !== undefined;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (typeof part === "string") {
        key += part;
        if (multiline) continue;
        const end = part.indexOf("\n");
        multiline = end >= 0;
        width += multiline ? end : part.length;
      } else {
        key += part.key;
        isNeedy ||= part.isNeedy;
        if (multiline) continue;
        multiline = part.multiline;
        width += part.width;
      }
    }
    this.parts = parts;
    this.broken = traits?.broken;
    this.need = traits?.need;
    this.key = key;
    this.width = width;
    this.multiline = multiline;
    this.isNeedy = isNeedy;
  }

  /** Handlebars joins strings, so there a piece stands as a marker, which {@link fill} resolves. */
  toString(): string {
    if (!placed) throw new Error(`code was used as text, and would lose its imports: ${this.key}`);
    return `\0${placed.push(this) - 1}\0`;
  }
}

/** Runs a template, and gives its text with the pieces that it placed, as one piece. */
export function fill(template: () => string, needs: readonly Code[] = []): Code {
  const pieces: Code[] = (placed = []);
  try {
    const text = template().trimEnd();
    const parts: (Code | string)[] = pieces.length > 0 ? text.split("\0") : [text];
    for (let i = 1; i < parts.length; i += 2) parts[i] = pieces[Number(parts[i])];
    return new Code(parts.concat(needs));
  } finally {
    placed = undefined;
  }
}

const asPart = (value: Printable): Code | string =>
  typeof value === "number" ? String(value) : value;

/** The tag for a template string of code. */
export function code(text: TemplateStringsArray, ...values: readonly Printable[]): Code {
  const parts = new Array<Code | string>(2 * values.length + 1);
  parts[0] = text[0];
  for (let i = 0; i < values.length; i++) {
    parts[2 * i + 1] = asPart(values[i]);
    parts[2 * i + 2] = text[i + 1];
  }
  return new Code(parts);
}

/** Before a call or a `new`: lets a bundler drop it if its value is not used. */
export const PURE = "/* @__PURE__ */ ";

/** A name, and what it takes to have it in scope. */
export function symbol(name: string, need: Need): Code {
  return new Code([name], { need });
}

function joined(items: readonly Printable[], separator: string): (Code | string)[] {
  const parts = new Array<Code | string>(Math.max(0, 2 * items.length - 1));
  for (let i = 0; i < items.length; i++) {
    if (i > 0) parts[2 * i - 1] = separator;
    parts[2 * i] = asPart(items[i]);
  }
  return parts;
}

/** The items with `separator` between them, never broken there. */
export function join(items: readonly Printable[], separator = ", "): Code {
  return new Code(joined(items, separator));
}

/** `unbroken` if the rest of its line then fits, and otherwise `broken`. */
export function either(unbroken: Code, broken: () => Code): Code {
  return new Code([unbroken], { broken });
}

/** The items, a line each and indented, between the brackets that the caller writes. */
export function rows(items: readonly Printable[], separator = "", last = separator): Code {
  return code`\n  ${join(items, `${separator}\n`)}${last}\n`;
}

/** An item that no comma may follow: a rest parameter, or the last type argument. */
export class Final extends Code {}

/** What stands between brackets: on one line if that fits, else an item a line. */
export function list(items: readonly Printable[]): Code {
  if (items.length === 0) return new Code([]);
  const broken = (): Code => rows(items, ",", items.at(-1) instanceof Final ? "" : ",");
  return new Code(joined(items, ", "), { broken });
}

/** {@link list} in braces. */
export function braces(items: readonly Printable[], separator = ","): Code {
  if (items.length === 0) return code`{}`;
  return either(code`{ ${join(items, `${separator} `)} }`, () => code`{${rows(items, separator)}}`);
}

/** A call. Its arguments may go a line each. */
export function call(callee: Printable, ...args: readonly Printable[]): Code {
  return code`${callee}(${list(args)})`;
}

/** An `if` statement, without braces if it has one statement that fits on the line. */
export function when(condition: Printable, statements: readonly Printable[]): Code {
  const block = (): Code => code`if (${condition}) {${rows(statements)}}`;
  return statements.length === 1
    ? either(code`if (${condition}) ${statements[0]}`, block)
    : block();
}

/** An object literal's `name: value`. */
export class Property extends Code {
  constructor(
    readonly name: string,
    readonly value: Printable,
  ) {
    super([name, ": ", asPart(value)]);
  }
}

/** An object literal's `key: value`, or just the key where the value is the variable of that name. */
export function property(key: string, value: Printable): Printable {
  return key === value ? key : new Property(key, value);
}

/** The entries of an object literal, less those that have no value. */
export function properties(
  values: Readonly<Record<string, Printable | false | undefined>>,
): Printable[] {
  const entries: Printable[] = [];
  for (const key in values) {
    const value = values[key];
    if (value !== false && value !== undefined) entries.push(property(key, value));
  }
  return entries;
}

/** Everything that some pieces need. */
export function needsOf(pieces: readonly Printable[], found = new Set<Need>()): Set<Need> {
  for (let i = 0; i < pieces.length; i++) {
    const piece = pieces[i];
    if (typeof piece !== "object" || !piece.isNeedy) continue;
    if (piece.need) found.add(piece.need);
    needsOf(piece.parts, found);
  }
  return found;
}
