// Pointers that the library gives out and takes back, what closes them, and what opens them.
import type { FunctionRule, HandleConfig, ParameterRule } from "../config/types.js";
import type { CType, FunctionDecl } from "../model/types.js";
import type { FoundFunctionType } from "../plan/function-types.js";
import { pascalCase, withoutPrefix } from "../text/spelling.js";
import { statedOf, statedResult } from "./annotations.js";
import { isCount } from "./counts.js";
import type { Meaning } from "./pointers.js";
import { namesOf, type Drafted } from "./rules.js";
import type { Survey } from "./survey.js";
import { doubtful, sure, type Guess, type Site } from "./types.js";
import { CLOSING, hasWord, isPlural, OPENING, wordsOf } from "./words.js";

/** The record that a type points to, if it does. */
const pointee = (type: CType): string | undefined =>
  type.kind === "pointer" && type.to.kind === "record" ? type.to.name : undefined;

/** A closer's name is a verb of closing, and otherwise only the names of the library and the type. */
function closes(
  { name, params }: FunctionDecl,
  record: string,
  prefixes: readonly string[],
): boolean {
  const own = params.filter(({ type }) => pointee(type) === record);
  if (own.length !== 1 || params.length > 2 || !params.every(({ type }) => pointee(type)))
    return false;
  const names = [record, ...prefixes, ...(own[0].type.typedefs ?? [])].join(" ");
  const known = wordsOf(names).join("");
  const bare = withoutPrefix(name, prefixes).replace(/_(v\d+|[a-z])$/, "");
  const words = wordsOf(bare).flatMap((word) => {
    const verb = [...CLOSING].find((each) => word.endsWith(each));
    return verb ? [word.slice(0, -verb.length), verb] : [word];
  });
  return (
    words.some((word) => CLOSING.has(word)) &&
    words.every((word) => CLOSING.has(word) || known.includes(word))
  );
}

const opens = (name: string): boolean => hasWord(name, OPENING) || /open\d*$/.test(name);

export class Handles {
  /** By the name of the class. */
  readonly entries = new Map<string, Guess<HandleConfig>>();
  readonly #byRecord = new Map<string, { name: string; closers: string[] }>();

  constructor(
    private readonly survey: Survey,
    prefixes: readonly string[],
  ) {
    const { functions, records } = survey.model;
    const taken = new Set(
      functions.flatMap(({ params }) => params.map(({ type }) => pointee(type))),
    );
    for (const { name: record, size } of records.filter(({ name }) => taken.has(name))) {
      // Of several, the plainest is the usual one. One that needs a context too cannot be the first.
      const found = functions
        .filter((decl) => closes(decl, record, prefixes))
        .sort((a, b) => a.params.length - b.params.length || a.name.length - b.name.length);
      const named = found[0]?.params.length === 1 ? found.map(({ name }) => name) : [];
      const stated = functions
        .filter(({ returns }) => pointee(returns) === record)
        .flatMap((decl) => statedResult(decl, survey.notes).free ?? []);
      const declared = stated.filter((free) =>
        functions.some(({ name, params }) => name === free && params.length === 1),
      );
      const closers = [...new Set([...declared, ...named])];
      const isOpaque = size === undefined;
      // A struct that few functions take is there for its fields.
      const users = functions.filter(({ params }) =>
        params.some(({ type }) => pointee(type) === record),
      );
      if (
        !isOpaque &&
        (closers.length === 0 ||
          users.length < closers.length + 3 ||
          !survey.handsOut(record) ||
          survey.isFlat({ kind: "record", name: record }))
      )
        continue;
      // What no function makes may come from another library, and so must stay an address.
      const isSure =
        survey.handsOut(record) ||
        survey.callbacks.some(({ signature }) =>
          signature.params.some(({ type }) => pointee(type) === record),
        );
      const alias = functions.find(({ returns }) => pointee(returns) === record)?.returns
        .typedefs?.[0];
      const name = this.#freshName(
        pascalCase(withoutPrefix((alias ?? record).replace(/_[ts]$/, ""), prefixes)),
        isOpaque || alias !== undefined,
      );
      const close = closers.length > 0 && { close: closers.length === 1 ? closers[0] : closers };
      const what = isOpaque ? "An opaque struct" : "A struct";
      const why = !isSure
        ? `${what} that nothing here hands out, so it may come from another library`
        : close
          ? `${what} that the library hands out, closed as ${declared.length > 0 ? "a `malloc` attribute" : "the closer's name"} says`
          : `${what} that the library hands out, with no closer to be seen, so it is only ever borrowed`;
      this.entries.set(name, { part: { type: `${record} *`, ...close }, sure: isSure, why });
      if (isSure) this.#byRecord.set(record, { name, closers });
    }
  }

  /** A struct with fields has a class of its own name already. */
  #freshName(wanted: string, isFree: boolean): string {
    let name = `${wanted}${isFree ? "" : "Handle"}`.replace(/^(?!\p{ID_Start})/u, "Handle");
    while (this.entries.has(name)) name += "_";
    return name;
  }

  #of(type: CType): { name: string; closers: string[] } | undefined {
    return this.#byRecord.get(pointee(type) ?? "");
  }

  /** Whether a parameter is a handle, or points to one. */
  covers = (type: CType): boolean =>
    this.#of(type) !== undefined || (type.kind === "pointer" && this.#of(type.to) !== undefined);

  /** What a parameter that {@link covers} means, if it needs a rule. */
  meaningOf({ decl, index, type, name }: Site): Meaning | undefined {
    const stated = statedOf(decl, index, this.survey.notes);
    const handle = this.#of(type.to);
    if (!handle)
      return stated.nullable
        ? sure({ as: "handle", nullable: true }, `Handles that may be null: ${stated.source}`)
        : undefined;
    if (type.to.const) return undefined;
    const isOwned =
      stated.transferred ??
      (opens(decl.name) && stated.direction !== "input" && !pointee(decl.returns));
    const next = decl.params.at(index + 1);
    const isMany = stated.many || isPlural(name) || (next !== undefined && isCount(next));
    return isOwned && handle.closers.length > 0 && !isMany
      ? sure(
          { as: "output" },
          `Handles that C opens: ${stated.transferred ? stated.source : "the function's name, and a pointer to a handle"}`,
        )
      : doubtful(
          { as: "output" },
          "C may store a handle here; check that it is one, and the caller's to close",
        );
  }

  /** The rule by which callbacks get handles as handles, and not as addresses. */
  callbackRules(): Drafted<ParameterRule>[] {
    const taken = (found: FoundFunctionType): string[] =>
      found.signature.params.flatMap(({ type }) => (this.#of(type) ? `${pointee(type)} *` : []));
    const callbacks = this.survey.callbacks.filter((found) => taken(found).length > 0);
    const matches = callbacks.map(({ name }) => name);
    const rule = {
      function: namesOf(matches),
      type: namesOf(callbacks.flatMap(taken)),
      as: "handle",
      nullable: true,
    } as const;
    return matches.length > 0
      ? [{ ...sure(rule, "Callbacks borrow the handles that they are given"), matches }]
      : [];
  }

  /** That a function's result is the caller's to close. Any other handle is borrowed. */
  resultOf(decl: FunctionDecl): Guess<Pick<FunctionRule, "returns">> | undefined {
    const handle = this.#of(decl.returns);
    if (!handle || handle.closers.length === 0) return undefined;
    const { transferred, source, nullable } = statedResult(decl, this.survey.notes);
    const part = { returns: { handle: handle.name, ...(nullable && { nullable }) } };
    if (transferred !== undefined)
      return transferred ? sure(part, `The caller closes these: ${source}`) : undefined;
    if (!opens(decl.name) || (decl.returns.kind === "pointer" && decl.returns.to.const))
      return undefined;
    // What is made inside another handle may belong to it.
    const isInside =
      decl.params.some(({ type }) => this.#of(type)) &&
      !(decl.params.length <= 2 && /(dup|copy|clone)(_r)?$/i.test(decl.name));
    return isInside
      ? doubtful(part, "These make a handle from another, which may own it")
      : sure(part, "The caller closes these, by their names");
  }
}
