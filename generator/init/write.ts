// A draft as the text of a config module.
import type { BindingConfig } from "../config/types.js";
import { braces, code, either, join, rows, type Code, type Printable } from "../emit/code/code.js";
import { print, WIDTH } from "../emit/code/print.js";
import { commentText, fold, literal } from "../emit/text.js";
import { isIdentifier } from "../text/spelling.js";
import type { Draft } from "./draft.js";
import type { Guess } from "./types.js";

const keyCode = (key: string): string => (isIdentifier(key) ? key : literal(key));

/** Items joined into as few lines as will hold them. */
function filled(items: readonly string[]): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const longer = `${lines.at(-1)}, ${item}`;
    if (lines.length > 0 && longer.length < WIDTH - 12) lines[lines.length - 1] = longer;
    else lines.push(item);
  }
  return lines;
}

/** Plain data as code. A long list of names fills its lines. */
function dataCode(value: unknown): Printable {
  if (Array.isArray(value)) {
    const items = value.map(literal);
    return either(code`[${items.join(", ")}]`, () => code`[${rows(filled(items), ",")}]`);
  }
  if (typeof value !== "object" || value === null) return literal(value);
  return braces(entriesOf(value).map(([key, item]) => code`${keyCode(key)}: ${dataCode(item)}`));
}

const entriesOf = (value: object): [string, unknown][] =>
  Object.entries(value).filter(
    ([, item]) => item !== undefined && !(Array.isArray(item) && item.length === 0),
  );

const comment = (text: string): string[] =>
  fold(commentText(text), WIDTH - 8).map((line) => `// ${line}`);

function matchesText(matches: readonly string[] | undefined): string {
  if (!matches) return "";
  const more = matches.length > 3 ? ` and ${matches.length - 3} more` : "";
  return ` Matches ${matches.slice(0, 3).join(", ")}${more}.`;
}

/** A guess under its comment. A doubtful one is commented out, ready to be taken up. */
function guessLines(
  guess: Guess<unknown> & { readonly matches?: readonly string[] },
  key?: string,
): Printable[] {
  const entry = code`${key === undefined ? "" : `${keyCode(key)}: `}${dataCode(guess.part)},`;
  const about = comment(
    `${guess.sure ? "" : "Doubtful. "}${guess.why}.${matchesText(guess.matches)}`,
  );
  // It is laid out as if indented, to leave room for the slashes.
  const commented = (): string[] =>
    print(code`       ${entry}`)
      .split("\n")
      .map((line) => `// ${line.slice(7)}`);
  return [...about, ...(guess.sure ? [entry] : commented())];
}

function section(key: string, brackets: "[]" | "{}", lines: readonly Printable[]): Code[] {
  return lines.length > 0 ? [code`${key}: ${brackets[0]}${rows(lines)}${brackets[1]},`] : [];
}

const HEADING = `Drafted by misr-bindgen init, from what the header shows. Read it against the library's manual \
before you rely on it. Each rule has its evidence above it, and what is doubtful is commented out. A pointer \
that no rule describes is passed to C as you give it; \`generate --verbose\` lists those.`;

/** `base` says where the header and the library are. */
export function draftText(draft: Draft, base: BindingConfig, typeScript: boolean): string {
  const table = (guesses: ReadonlyMap<string, Guess<unknown>>): Printable[] =>
    [...guesses].flatMap(([key, guess]) => guessLines(guess, key));
  const naming = { part: { prefixes: draft.prefixes }, sure: true, why: "Most names start so" };
  const lines = [
    ...entriesOf(base).map(([key, value]) => code`${key}: ${dataCode(value)},`),
    ...(draft.prefixes.length > 0 ? guessLines(naming, "naming") : []),
    ...(draft.status ? guessLines(draft.status, "status") : []),
    ...section("handles", "{}", table(draft.handles)),
    ...section("fields", "{}", table(draft.fields)),
    ...section(
      "parameters",
      "[]",
      draft.parameters.flatMap((rule) => guessLines(rule)),
    ),
    ...section(
      "functions",
      "[]",
      draft.functions.flatMap((rule) => guessLines(rule)),
    ),
  ];
  // Only a type is imported, so the config loads wherever it is.
  const body = typeScript
    ? code`import type { BindingConfig } from "misr-bindgen";\n\nexport default {${rows(lines)}} satisfies BindingConfig;`
    : code`\n/** @type {import("misr-bindgen").BindingConfig} */\nexport default {${rows(lines)}};`;
  return print(code`${join(comment(HEADING), "\n")}\n${body}\n`);
}
