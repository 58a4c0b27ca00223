// What the rest of a function says about one of its pointers.
import type { CType, FunctionDecl } from "../model/types.js";
import type { Stated } from "./annotations.js";
import { isCount, type Counted } from "./counts.js";
import { plainName, type Survey } from "./survey.js";
import type { Site } from "./types.js";
import * as words from "./words.js";

/** All that bears on one pointer. */
export interface Case extends Site {
  readonly stated: Stated;
  readonly counted?: Counted;
  /** The counts in its function that nothing has been found for. */
  readonly spareCounts: readonly number[];
  readonly survey: Survey;
}

const isWritable = (type: CType): boolean =>
  type.kind === "pointer" && !type.to.const && type.to.kind !== "function";

/** A function that takes a destructor keeps the memory that goes with it. */
export const mayKeep = ({ params }: FunctionDecl): boolean =>
  params.some(({ type }) => {
    const to = type.kind === "pointer" ? type.to : undefined;
    const only =
      to?.kind === "function" &&
      to.returns.kind === "void" &&
      to.params.length === 1 &&
      to.params[0].type;
    return only && only.kind === "pointer" && only.to.kind === "void";
  });

/** One that sets up an object may leave the object pointing into what it was given. */
export const mayAttach = ({ name, params, returns }: FunctionDecl): boolean =>
  words.hasWord(name, words.ATTACHING) &&
  [returns, ...params.map(({ type }) => type)].some(
    (type) =>
      type.kind === "pointer" && !type.to.const && ["record", "pointer"].includes(type.to.kind),
  );

/** `int *nitem, char ***items`: before a list, a leading `n` is enough to make a count. */
export function countsNext({ params }: FunctionDecl, index: number): boolean {
  const { name = "", type } = params[index];
  const next = params.at(index + 1)?.type;
  return (
    /^n[a-z]{3}/.test(name) &&
    type.kind === "pointer" &&
    type.to.kind === "int" &&
    next?.kind === "pointer" &&
    next.to.kind === "pointer"
  );
}

/** Outputs come last, after the inputs, in a function that does not say that it sets something. */
export function standsAsOutput({ decl, index, survey }: Case): boolean {
  const { params, name } = decl;
  const isInput = (type: CType): boolean =>
    !isWritable(type) ||
    (type.kind === "pointer" && type.to.kind === "record" && !survey.isFlat(type.to));
  const hasInput = params.slice(0, index).some(({ type }) => isInput(type));
  const sets =
    words.hasWord(name, words.SETTING) &&
    params.slice(0, index).filter(({ type }) => !isWritable(type)).length < 2;
  return (
    params.slice(index).every(({ type }) => isWritable(type)) &&
    (hasInput || words.hasWord(name, words.GETTING)) &&
    !sets
  );
}

/** The one function that frees a count and a list of this very type, where both stand here as outputs. */
export function listFreer(site: Case): string | undefined {
  const { decl, index, type, survey } = site;
  const count = decl.params[index - 1];
  if (
    count?.type.kind !== "pointer" ||
    !(isCount(count) || countsNext(decl, index - 1)) ||
    !standsAsOutput(site)
  )
    return undefined;
  const freers = survey.model.functions.filter(
    ({ name, params }) =>
      words.hasWord(name, words.CLOSING) &&
      params.length === 2 &&
      params.some(isCount) &&
      params.some((param) => plainName(param.type) === plainName(type)),
  );
  return freers.length === 1 ? freers[0].name : undefined;
}
