// What each pointer parameter means. A write whose length is not certain is never sure.
import type { ParameterRule } from "../config/types.js";
import type { CType, FunctionDecl } from "../model/types.js";
import { isChar } from "../plan/match.js";
import { statedOf, warnsOfText } from "./annotations.js";
import {
  countsNext,
  listFreer,
  mayAttach,
  mayKeep,
  standsAsOutput,
  type Case,
} from "./circumstances.js";
import { countsOf, isBytes, isCount, isNumber, possibleCounts, type Counted } from "./counts.js";
import type { Survey } from "./survey.js";
import { doubtful, labelOf, sitesOf, sure, type Guess, type Site } from "./types.js";
import * as words from "./words.js";

export type Meaning = Guess<ParameterRule>;

function array(site: Case, counted: Counted): Meaning {
  const { decl, type, stated, name } = site;
  const length = labelOf(decl, counted.counter);
  const evidence = stated.counter === undefined ? counted.why : stated.source!;
  const { to } = type;
  const part = { as: stated.direction ?? (to.const ? "input" : "output"), length } as const;
  if (mayKeep(decl) || mayAttach(decl))
    return doubtful(part, "C may keep this memory after the call; if so, give it an `owner`");
  if (to.const || stated.direction === "input") {
    return sure(
      { as: "input", length },
      `Arrays that C reads: ${to.const ? "`const`" : stated.source}, and ${evidence}`,
    );
  }
  const bytes = isChar(to) && { bytes: true };
  if (stated.direction)
    return sure(
      { as: stated.direction, length, ...bytes },
      `Arrays that C writes: ${stated.source}, and ${evidence}`,
    );
  const isFilled = words.wordsOf(name).some((word) => /^(out|output|dest|dst)$/.test(word));
  const isOneOfSeveral =
    isNumber(to) &&
    !isBytes(to) &&
    standsAsOutput(site) &&
    decl.params.some(({ type }) => type.kind === "pointer" && type.to.const && !isBytes(type.to));
  return isFilled || isOneOfSeveral
    ? sure(
        { as: "output", length, ...bytes },
        `Arrays that C fills: their names or places, and ${evidence}`,
      )
    : doubtful(
        { as: "output", length, ...bytes },
        "C may read these too, or keep them; if it reads them, they are `inout`",
      );
}

function text({ decl, index, name, stated, spareCounts, survey }: Case): Meaning {
  const part = { as: "string", ...(stated.nullable && { nullable: true }) } as const;
  const hasLength = spareCounts.some((i) =>
    words.soundsLikeText(name)
      ? false
      : Math.abs(i - index) <= 2 && (i > index || decl.params[i].name !== undefined),
  );
  const nextIsLength = spareCounts.includes(index + 1) && isCount(decl.params[index + 1]);
  if (hasLength || nextIsLength || (stated.many && stated.exact) || survey.isFamilyData(name))
    return doubtful(
      part,
      "These may be bytes with a length, which C could read past the end of a string",
    );
  if (warnsOfText(decl, survey.notes))
    return doubtful(
      part,
      "The comment asks for a particular pointer, so a copy of the text may not do",
    );
  if ((mayKeep(decl) && !words.soundsLikeText(name)) || words.wordsOf(decl.name).includes("static"))
    return doubtful(part, "C may keep this text after the call");
  return sure(part, "Text that C reads: `const char *`, with no length beside it");
}

function number(site: Case): Meaning {
  const { decl, index, type, name, stated, spareCounts, survey } = site;
  // `nvars` counts variables, but beside an `ncid`, `ncids` is a list of them.
  const singular = /^(.+)sp?$/.exec(name)?.[1];
  const counts =
    (isCount(decl.params[index]) || countsNext(decl, index)) &&
    !survey.takesOne(singular ?? "", type.to);
  const isMany =
    stated.many ||
    survey.isFamilyData(name) ||
    (!counts &&
      words.soundsLikeMany(name) &&
      (words.isPlural(name) || !survey.takesOne(name, type.to)));
  const as = stated.direction ?? (type.to.const ? "input" : "output");
  const unknown = doubtful(
    { as },
    `These may be arrays, whose length only you can give; without one, C would ${as === "input" ? "read" : "write"} past a single value`,
  );
  if (stated.exact && stated.direction && !stated.many)
    return sure({ as }, `Single values: ${stated.source}`);
  if (
    isMany ||
    as === "input" ||
    (!counts && (spareCounts.length > 0 || words.hasWord(decl.name, words.BULK)))
  )
    return unknown;
  if (stated.direction)
    return sure(
      { as },
      `Single values: ${stated.source}, and nothing of an array in the name or the comment`,
    );

  // A count may give the room in a buffer before it gives the answer.
  const isBuffer = ({ name, type: { to } }: Site): boolean =>
    isChar(to) ? !to.const : isBytes(to) || (isNumber(to) && words.soundsLikeMany(name));
  const hasBuffer = sitesOf(decl).some(
    (other) =>
      other.index !== index &&
      !isCount(decl.params[other.index]) &&
      isBuffer(other) &&
      (Math.abs(other.index - index) === 1 || !words.countedBy(name)),
  );
  if (!standsAsOutput(site) || words.soundsChanged(name) || (counts && hasBuffer))
    return doubtful(
      { as: "inout" },
      "C may read these before it writes them, and they may be arrays",
    );
  if (counts) return sure({ as }, "Counts that C gives back, by their names");
  if (survey.takesOne(name, type.to))
    return sure({ as }, "Single outputs: other functions take one value of the same name and type");
  return words.soundsLikeOne(name) ? sure({ as }, "Single outputs, by their names") : unknown;
}

function record(site: Case): Meaning | undefined {
  const { type, name, stated, spareCounts, survey } = site;
  const decl = survey.record(type.to)!;
  if (decl.size === undefined) return undefined;
  const as = stated.direction ?? (type.to.const ? "input" : "output");
  const isFlat = survey.isFlat(type.to);
  if (decl.header === undefined)
    return doubtful(
      { as },
      "These structs are another library's, and may stand for larger ones, as a `sockaddr` does",
    );
  if (survey.handsOut(decl.name))
    return doubtful(
      { as },
      "The library also hands these out, so it may need its own and not a copy",
    );
  if (!isFlat && as !== "input" && !stated.direction && !standsAsOutput(site))
    return doubtful(
      { as: "pointer" },
      "C may keep these structs and know them by address; if so, make each a handle that C sets up",
    );
  const isMany =
    stated.many ||
    (words.isPlural(name) && !words.isPlural(decl.name)) ||
    spareCounts.some((i) => Math.abs(i - site.index) === 1 && isCount(site.decl.params[i]));
  if (isMany && !(stated.exact && !stated.many))
    return doubtful({ as }, "These may be arrays of structs, whose length only you can give");
  if (as === "input") {
    return isFlat || survey.takesByValue(decl.name)
      ? sure(
          { as },
          `Structs that C reads: ${type.to.const ? "`const`" : stated.source}, and a copy will do`,
        )
      : doubtful(
          { as },
          "These structs have pointers, and C may keep them or know them by address",
        );
  }
  if (!isFlat)
    return doubtful({ as }, "These structs have pointers: say what frees them in `owned`");
  if (stated.direction) return sure({ as }, `Structs that C writes: ${stated.source}`);
  return standsAsOutput(site) && survey.marksReading(decl.name) && !words.soundsChanged(name)
    ? sure(
        { as },
        "Structs that C fills: they come last, and functions that read them take them `const` or by value",
      )
    : doubtful({ as }, "C may read these structs too; if it does, they are `inout`");
}

/** `T name[N]` gives the length, but not the direction. */
function fixedArray(site: Case, length?: number): Meaning | undefined {
  const { type, stated, survey } = site;
  if (!survey.isFlat(type.to)) return undefined;
  const part = {
    ...(length && { length }),
    ...(isChar(type.to) && stated.many && stated.exact && { bytes: true }),
  };
  const as = stated.direction ?? (type.to.const ? "input" : undefined);
  if (as)
    return sure({ as, ...part }, `Arrays of a declared length: ${stated.source ?? "`const`"}`);
  // A typedef of an array of one is C's way to pass an object by reference.
  return standsAsOutput(site) &&
    type.length !== 1 &&
    words.hasWord(site.decl.name, new Set(["to", ...words.GETTING]))
    ? sure(
        { as: "output", ...part },
        "Arrays of a declared length that come last, in a function that converts or gets",
      )
    : doubtful(
        { as: "inout", ...part },
        "Their length is declared, but not whether C reads them or writes them",
      );
}

function meaningOf(site: Case): Meaning | undefined {
  const { type, stated, counted } = site;
  const { to } = type;
  if (to.kind === "function")
    return stated.duringCall
      ? sure({ as: "callback", lifetime: "call" }, `Callbacks for the call alone: ${stated.source}`)
      : undefined;
  if (stated.transferred && to.kind !== "pointer") return undefined;
  if (to.kind === "pointer") {
    const inner = to.to.kind === "pointer" ? to.to.to : to.to;
    const isList = to.to.kind === "pointer" || !isChar(inner);
    if (to.const || !(isChar(inner) || (isNumber(inner) && !isBytes(inner)))) return undefined;
    const hasCount = site.decl.params
      .slice(0, site.index)
      .some(({ type }) => type.kind === "pointer" && type.to.kind === "int" && !isBytes(type.to));
    if (isList && !hasCount) return undefined;
    const free = isList && listFreer(site);
    if (free)
      return sure(
        { as: "allocated", length: "<", free },
        `Lists that C allocates: a count comes just before, and ${free} takes the same two`,
      );
    return stated.direction === "output" && stated.transferred === false && !isList && !stated.many
      ? sure(
          { as: "allocated", free: false, nullable: true },
          `Text that C keeps: ${stated.source}`,
        )
      : doubtful(
          { as: "allocated", ...(isList && { length: "<" }), free: inner.const ? false : "free" },
          "C may allocate these; check that, and what frees them",
        );
  }
  const special = type.typedefs?.find(
    (alias) => site.survey.handsOut(alias) && !/char|str|text|void|byte|ptr|pointer/i.test(alias),
  );
  if (special && isBytes(to))
    return doubtful({ as: "pointer" }, `C may need a ${special} of its own making`);
  if (counted) return array(site, counted);
  if (isChar(to) && to.const) return text(site);
  if ((stated.fixed ?? type.length) !== undefined && to.kind !== "void")
    return fixedArray(site, stated.fixed);
  if (isBytes(to)) return undefined;
  return to.kind === "record" ? record(site) : isNumber(to) ? number(site) : undefined;
}

/** The meaning of each pointer of a function, by index. One that counts an array goes with that. */
export function meaningsOf(
  decl: FunctionDecl,
  survey: Survey,
  isHandle: (type: CType) => boolean,
): Map<number, Meaning> {
  const counts = countsOf(decl, survey);
  const sites = sitesOf(decl)
    .filter(({ type }) => !isHandle(type))
    .map((site) => ({ ...site, stated: statedOf(decl, site.index, survey.notes) }));
  for (const { index, stated } of sites)
    if (stated.counter !== undefined)
      counts.set(index, { counter: stated.counter, why: stated.source! });
  const counters = [...counts.values()].map(({ counter }) => counter);
  const spareCounts = possibleCounts(decl).filter((i) => !counters.includes(i));
  const meanings = new Map<number, Meaning>();
  for (const site of sites.filter(({ index }) => !counters.includes(index))) {
    const meaning = meaningOf({ ...site, counted: counts.get(site.index), spareCounts, survey });
    if (meaning) meanings.set(site.index, meaning);
  }
  return meanings;
}
