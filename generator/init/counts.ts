// Which parameter counts the elements of a pointer, by names and positions.
import type { CType, FunctionDecl, Parameter } from "../model/types.js";
import { isChar } from "../plan/match.js";
import { statedOf } from "./annotations.js";
import type { Survey } from "./survey.js";
import { sitesOf, type Site } from "./types.js";
import {
  countedBy,
  isPlural,
  isStride,
  readingsOf,
  soundsLikeMany,
  soundsLikeText,
  wordsOf,
} from "./words.js";

const isInteger = (type: CType): boolean => type.kind === "int" && type.size > 1;
export const isBytes = (type: CType): boolean =>
  type.kind === "void" || (type.kind === "int" && type.size === 1);
export const isNumber = (type: CType): boolean =>
  ["int", "float", "enum", "bool"].includes(type.kind);

/** Whether a parameter, or the integer that it points to, may be a count. */
export function isCount({ name, type }: Parameter): boolean {
  const value = type.kind === "pointer" ? type.to : type;
  if (!isInteger(value)) return false;
  return (
    (name !== undefined && countedBy(name) !== undefined) ||
    (type === value && value.typedefs?.includes("size_t") === true)
  );
}

/** The parameters that might give a pointer's length. One with no name might be anything. */
export function possibleCounts({ params }: FunctionDecl): number[] {
  return [...params.keys()].filter((i) => {
    const { name, type } = params[i];
    return (
      isInteger(type) &&
      (isCount(params[i]) || (name === undefined && !type.typedefs) || isStride(name ?? ""))
    );
  });
}

const singular = (word: string): string => word.replace(/e?s$|e$/, "");

/** The data that a count's own name, or its comment, says that it counts. */
function namedBy(count: number, data: readonly Site[], survey: Survey): Site[] {
  const { decl } = data[0];
  const stem = countedBy(decl.params[count].name ?? "");
  const byName = data.filter(
    ({ name }) =>
      stem && readingsOf(name).some((words) => singular(words.join("")) === singular(stem)),
  );
  if (byName.length > 0) return byName;
  const said = /\b(?:length|size|number of \w+)\b[^.]*?\b(?:of|in) ([^.]*)/i.exec(
    statedOf(decl, count, survey.notes).text ?? "",
  )?.[1];
  const mentioned = data.filter(({ name }) => said?.match(/\w+/g)?.includes(name));
  return mentioned.length === 1 ? mentioned : [];
}

/** A pointer with the index of its count, and how that is known. */
export interface Counted {
  readonly counter: number;
  readonly why: string;
}

/** The data beside a count that does not say what it counts: `(buf, len)`, or `(n, values)`. */
function beside(count: number, data: readonly Site[]): Site[] {
  const { decl } = data[0];
  const [before, after] = [-1, 1].map((step) => data.find(({ index }) => index === count + step));
  const isOfBytes = /bytes?$/i.test(decl.params[count].name ?? "");
  const isData = (site?: Site): site is Site =>
    site !== undefined &&
    (isOfBytes || !(isChar(site.type.to) && site.type.to.const && soundsLikeText(site.name)));
  const isMany = ({ name, type: { to } }: Site): boolean =>
    isBytes(to) || soundsLikeMany(name) || to.const === true;
  // Bytes that run up to a count, with more before them, may share it or may not.
  // After text, a bare `n` is as often an index, and C would then look for a terminator.
  if (before && isChar(before.type.to) && /^n$/i.test(decl.params[count].name ?? "")) return [];
  if (isData(before) && isMany(before))
    return data.some(
      ({ index, type }) =>
        index === count - 2 && isBytes(type.to) && !soundsLikeText(decl.params[index].name ?? ""),
    )
      ? []
      : [before];
  if (
    !isData(after) ||
    before ||
    (isBytes(after.type.to) && decl.params[count].type.kind === "pointer")
  )
    return [];
  // One count before several arrays of numbers is for all of them.
  const isForArrays = wordsOf(decl.name).some((word) => word === "ary" || word === "array");
  const run = data.filter(({ index }) => index > count);
  if (isBytes(after.type.to)) return run.length === 1 ? run : [];
  return run.filter(
    ({ type, name }) =>
      !isBytes(type.to) && (type.to.const || isForArrays || (run.length === 1 && isPlural(name))),
  );
}

/** The pointers of a function whose count is clear, by their index. */
export function countsOf(decl: FunctionDecl, survey: Survey): Map<number, Counted> {
  const { params } = decl;
  const found = new Map<number, Counted>();
  const counts = [...params.keys()].filter((i) => isCount(params[i]));
  // Beside a type, a count is of elements whose size only the call knows.
  const isTyped = params.some(
    ({ name = "", type }) =>
      type.kind !== "pointer" && /type|format|fmt/i.test(name + (type.typedefs ?? [])),
  );
  const data = sitesOf(decl).filter(
    ({ index, type: { to } }) =>
      !counts.includes(index) &&
      !(isTyped && to.kind === "void") &&
      (isBytes(to) || isNumber(to) || (to.kind === "record" && survey.isFlat(to))),
  );
  // With a stride or a second dimension, a count is not the length.
  if (data.length === 0 || params.some(({ name = "", type }) => isInteger(type) && isStride(name)))
    return found;

  const unclaimed = counts.filter((counter) => {
    const named = namedBy(counter, data, survey);
    for (const { index } of named)
      found.set(index, { counter, why: "a count that is named after it" });
    return named.length === 0;
  });
  const byValue = unclaimed.filter((i) => params[i].type.kind !== "pointer");
  const rest = data.filter(({ index }) => !found.has(index));
  // Two counts side by side are multiplied, and one that counts something else is not ours.
  const usable = byValue.filter(
    (i) =>
      !byValue.includes(i - 1) &&
      !byValue.includes(i + 1) &&
      params[i].name &&
      countedBy(params[i].name) === "",
  );
  const paired = (rest.length > 0 ? usable : []).flatMap((counter) =>
    beside(counter, rest)
      .filter(({ index }) => byValue.length === 1 || index === counter - 1)
      .map(({ index }) => [index, { counter, why: "a count beside it" }] as const),
  );
  // If an input is left with no count, one of these counts may be its.
  const isLeft = ({ index, type: { to } }: Site): boolean =>
    to.const === true &&
    !isChar(to) &&
    to.kind !== "record" &&
    !paired.some(([own]) => own === index);
  return rest.some(isLeft) ? found : new Map([...found, ...paired]);
}
