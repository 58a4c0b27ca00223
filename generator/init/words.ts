// What C programmers mean by a name. Each list is of words that libraries at large use.

/** `pnByteCount` → pn, byte, count. */
export function wordsOf(name: string): string[] {
  return (
    name.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g)?.map((word) => word.toLowerCase()) ?? []
  );
}

const set = (words: string): ReadonlySet<string> => new Set(words.split(" "));

const COUNT = set(
  "len length size sz count cnt num n bytes nbyte nbytes nelem nelems nelement nelements nmemb nitems capacity",
);
const COUNT_ENDING = /^(.{2,}?)(len|length|size|cnt)$/;
const NOT_COUNTS = set(
  "names nodes norms normals numbers nums notes neighbors neighbours nets nonces needles",
);
const STRIDE =
  /^(inc[a-z]?|ld[a-z]|stride\w*|step|pitch|rows|cols|columns|width|height|channels|rank|dims?|ndims?|has)$/;
const MANY = set(
  "buf buff buffer data array arr ary vec vector list table tab matrix mat coeff coef param parm out output dest dst src source in input block blob mem ptr",
);
const ONE = set(
  "id type kind mode flag flags status code errcode error err format version major minor patch width height depth index idx level class rank enabled equal found ok year month day hour minute second",
);
const CHANGED = set(
  "pos position offset off state seed iter cursor remaining left avail used consumed written max",
);
const TEXT = set(
  "name path file filename pathname dir url uri mode format fmt sql msg message label title pattern prefix suffix host encoding locale",
);
const NOT_PLURAL = /(ss|us|is|^pos|^res|flags|^[a-z]{1,2}s)$/;

export const CLOSING = set(
  "close free destroy finalize finish delete release unref cleanup dispose",
);
export const OPENING = set("open new create alloc init dup copy clone prepare");
export const ATTACHING = set(
  "set ref attach register bind init open new create alloc static begin start submit fill queue async src dest source",
);
export const BULK = set("array arrays ary buffer buffers list all vector matrix many");
export const GETTING = set("get inq query version");
export const SETTING = set("set put update add write push insert append");

export const hasWord = (name: string, words: ReadonlySet<string>): boolean =>
  wordsOf(name).some((word) => words.has(word.replace(/\d+$/, "")));

/** A pointer's name, and what it may be without the marks of a pointer: `pnSize`, `sizep`, `size_ptr`. */
export function readingsOf(name: string): string[][] {
  const all = wordsOf(name);
  const words = all
    .filter(
      (word, i) =>
        all.length === 1 ||
        !(i === 0 ? /^(pp?[biz]?|z|out)$/ : /^(p|ptr|out|ret|return)$/).test(word),
    )
    .map((word) => (word === "pn" ? "n" : word));
  const last = words.at(-1) ?? "";
  return [
    words,
    ...(last.length > 2 && last.endsWith("p") ? [[...words.slice(0, -1), last.slice(0, -1)]] : []),
  ];
}

/** What a name counts, as one word: empty if it does not say, and undefined if it is no count. */
export function countedBy(name: string): string | undefined {
  for (const words of readingsOf(name)) {
    const [first = "", last = ""] = [words[0], words.at(-1)];
    const bare = last.replace(/\d+$/, "");
    if (COUNT.has(bare))
      return (
        words
          .slice(0, -1)
          .filter((word) => !COUNT.has(word))
          .join("") + last.slice(bare.length)
      );
    if (["n", "num", "nb"].includes(first))
      return words
        .slice(1)
        .filter((word) => word !== "byte")
        .join("");
    const stem =
      words.length === 1 && (COUNT_ENDING.exec(last) ?? /^n(?:um)?([a-z]{2,}s)$/.exec(last));
    if (stem && !NOT_COUNTS.has(last)) return stem[1];
  }
  return undefined;
}

const lastWords = (name: string): string[] => readingsOf(name).map((words) => words.at(-1) ?? "");

export const isPlural = (name: string): boolean =>
  lastWords(name).some((word) => word.endsWith("s") && !NOT_PLURAL.test(word));
export const soundsLikeMany = (name: string): boolean =>
  isPlural(name) ||
  lastWords(name).some((word) => MANY.has(word) || /(buf|buffer|list|array|data)$/.test(word));
export const soundsLikeOne = (name: string): boolean =>
  lastWords(name).some(
    (word) =>
      ONE.has(word) || (/^.{2,}(id|type)$/.test(word) && !/(gr|cent|flu)[a-z]*id$/.test(word)),
  );
export const soundsChanged = (name: string): boolean => hasWord(name, CHANGED);
export const soundsLikeText = (name: string): boolean =>
  lastWords(name).some((word) => TEXT.has(word) || /(name|path)$/.test(word));
export const isStride = (name: string): boolean => wordsOf(name).some((word) => STRIDE.test(word));
