import type { Keywords } from "./keywords.js";
import { closing, splitAtCommas, Unreadable, type Token } from "./tokens.js";

/** A qualifier, storage class, attribute or asm label. */
export interface Modifier {
  /** A keyword, or an attribute's name without its underscores. */
  readonly name: string;
  /** How it was written, which bears on what it applies to. */
  readonly form: "keyword" | "gnu" | "declspec" | "standard";
  readonly args: readonly Token[];
}

const RENAMED = new Map([
  ["align", "aligned"],
  ["thread", "_Thread_local"],
]);

function attribute(tokens: readonly Token[], form: Modifier["form"]): Modifier[] {
  const start = tokens[1]?.text === "::" ? 2 : 0;
  if (!tokens[start]) return [];
  const name = tokens[start].text.replace(/^__(.+)__$/, "$1");
  // The attributes `const` and `volatile` are not the qualifiers.
  if (name === "const" || name === "volatile") return [];
  return [
    {
      name: (form === "declspec" && RENAMED.get(name)) || name,
      form,
      args: tokens.slice(start + 2, -1),
    },
  ];
}

/** The attributes of `__declspec(a b(1))` have no commas between them. */
function declspecs(tokens: readonly Token[]): Modifier[] {
  const found: Modifier[] = [];
  for (let start = 0, end; start < tokens.length; start = end) {
    end = tokens[start + 1]?.text === "(" ? closing(tokens, start + 1) + 1 : start + 1;
    if (tokens[start].text !== "restrict")
      found.push(...attribute(tokens.slice(start, end), "declspec"));
  }
  return found;
}

/** Reads the modifiers that start at `index`, if any do, and says where they end. */
export function readModifiers(
  tokens: readonly Token[],
  index: number,
  keywords: Keywords,
): { modifiers: Modifier[]; end: number } | undefined {
  const list = (open: number, form: Modifier["form"]): { modifiers: Modifier[]; end: number } => {
    const close = closing(tokens, open);
    if (closing(tokens, open + 1) !== close - 1)
      throw new Unreadable("an attribute needs double brackets");
    return {
      modifiers: splitAtCommas(tokens.slice(open + 2, close - 1)).flatMap((item) =>
        attribute(item, form),
      ),
      end: close + 1,
    };
  };
  if (tokens[index].text === "[" && tokens[index + 1]?.text === "[") return list(index, "standard");

  const { name = "", role } = keywords.get(tokens[index].text) ?? {};
  if (role === "noise") return { modifiers: [], end: index + 1 };
  if (role === "modifier")
    return { modifiers: [{ name, form: "keyword", args: [] }], end: index + 1 };
  if (role !== "attribute" && role !== "asm") return undefined;
  if (name === "__attribute__") return list(index + 1, "gnu");
  const close = closing(tokens, index + 1);
  const args = tokens.slice(index + 2, close);
  return {
    modifiers: name === "__declspec" ? declspecs(args) : [{ name, form: "keyword", args }],
    end: close + 1,
  };
}
