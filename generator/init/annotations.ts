// What a header states of its pointers: in attributes, Doxygen and gtk-doc.
import type { FunctionDecl, SourceNotes } from "../model/types.js";

type Direction = "input" | "output" | "inout";

/** What is stated of one parameter, or of the result. */
export interface Stated {
  readonly source?: string;
  readonly direction?: Direction;
  /** The index of the parameter that counts its elements, or a fixed count. */
  readonly counter?: number;
  readonly fixed?: number;
  readonly many?: boolean;
  /** The source would have said if there were several. */
  readonly exact?: boolean;
  readonly nullable?: boolean;
  /** The receiver owns it, or (false) does not. */
  readonly transferred?: boolean;
  readonly duringCall?: boolean;
  readonly text?: string;
}

const ACCESS: Readonly<Record<string, Direction>> = {
  read_only: "input",
  write_only: "output",
  read_write: "inout",
};

const directionOf = (words: string): Direction | undefined =>
  /\bin\W*out\b|\bout\W+in\b/.test(words)
    ? "inout"
    : /\bout\b/.test(words)
      ? "output"
      : /\bin\b/.test(words)
        ? "input"
        : undefined;

const MANY =
  /\b(array|buffer|vector|matrix|list|elements|entries|values|bytes|components|at least|room|space|enough|each)\b/i;
const REST = String.raw`(.*(?:\n(?![@\\]\w|Returns?\b).+)*)`;

function fromAttribute(decl: FunctionDecl, index: number, notes?: SourceNotes): Stated | undefined {
  const access = notes?.attributes
    ?.get(`function:${decl.name}`)
    ?.find(({ name, args }) => name === "access" && Number(args[1]) === index + 1);
  const direction = access && ACCESS[access.args[0].replace(/^__|__$/g, "")];
  if (!access || !direction) return undefined;
  const counter = access.args[2] === undefined ? undefined : Number(access.args[2]) - 1;
  return { source: "its `access` attribute", direction, counter };
}

function fromGtkDoc(comment: string, label: string, decl: FunctionDecl): Stated | undefined {
  const [, marks] =
    new RegExp(String.raw`^${label}:\s*((?:\([^()]*\)\s*)+):`, "m").exec(comment) ?? [];
  if (!marks) return undefined;
  const length = /\(array[^)]*\blength=(\w+)/.exec(marks)?.[1];
  const fixed = /\(array[^)]*\bfixed-size=(\d+)/.exec(marks)?.[1];
  const counter = decl.params.findIndex(({ name }) => name !== undefined && name === length);
  const transfer = /\(transfer (\w+)/.exec(marks)?.[1];
  return {
    source: "its gtk-doc annotation",
    direction: directionOf(/\((?:in|out|inout)\b/.exec(marks)?.[0] ?? ""),
    counter: counter < 0 ? undefined : counter,
    fixed: fixed ? Number(fixed) : undefined,
    many: marks.includes("(array"),
    exact: true,
    nullable: /\((nullable|allow-none)\)/.test(marks),
    transferred: transfer === "full" ? true : transfer === "none" ? false : undefined,
    duringCall: marks.includes("(scope call)"),
  };
}

function fromDoxygen(comment: string, name: string): Stated | undefined {
  const pattern = String.raw`[@\\]param\s*(\[[a-z, ]*\])?\s+${name}\b:?\s*(\[[a-z, ]*\])?${REST}`;
  const [found, before, after, text] = new RegExp(pattern).exec(comment) ?? [];
  if (!found) return undefined;
  const mark = before ?? after;
  return {
    source: mark && `Doxygen's ${mark}`,
    direction: directionOf(mark ?? ""),
    many: MANY.test(text.replace(/\b(number|count|size|length) of[^.]*|\bin bytes\b/gi, "")),
    text,
  };
}

const commentOn = (decl: FunctionDecl, notes?: SourceNotes): string =>
  notes?.comments.get(`function:${decl.name}`) ?? "";

export function statedOf(decl: FunctionDecl, index: number, notes?: SourceNotes): Stated {
  const name = decl.params[index].name?.replaceAll("$", "\\$");
  const comment = commentOn(decl, notes);
  const written =
    name && comment
      ? (fromGtkDoc(comment, `@${name}`, decl) ?? fromDoxygen(comment, name))
      : undefined;
  return { ...written, ...fromAttribute(decl, index, notes) };
}

/** Whether a function's comment says that it needs one particular pointer, on pain of undefined behaviour. */
export function warnsOfText(decl: FunctionDecl, notes?: SourceNotes): boolean {
  const comment = commentOn(decl, notes).replace(/\s+/g, " ");
  return /\bmust be (an?|the) (\w+ ){0,2}pointer\b/.test(comment) && /\bundefined\b/.test(comment);
}

/** What is stated of the result, and the function that frees it if that is named. */
export function statedResult(
  decl: FunctionDecl,
  notes?: SourceNotes,
): Stated & { readonly free?: string } {
  const marks =
    notes?.attributes?.get(`function:${decl.name}`)?.filter(({ name }) => name === "malloc") ?? [];
  const free = marks.find(({ args }) => args.length > 0 && (args[1] ?? "1") === "1")?.args[0];
  return {
    ...fromGtkDoc(commentOn(decl, notes), "Return(?:s| value)", decl),
    ...(marks.length > 0 && {
      source: "its `malloc` attribute",
      transferred: true,
      free: free?.replace(/^__builtin_/, ""),
    }),
  };
}
