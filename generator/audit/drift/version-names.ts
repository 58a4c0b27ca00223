import type { Enumerator } from "../../model/types.js";
import type { ModelIndex } from "./model-index.js";
import { commonStem, startsWith, wordsOf } from "./names.js";

const NUMBERED = "MAJOR|MINOR|MICRO|PATCH|PATCHLEVEL|TWEAK|REVISION";
const PART =
  `${NUMBERED}|RELEASE|PRERELEASE|PRE|IS|SUB(MINOR|RELEASE|REVISION)|REV|POINT|MAINTENANCE|` +
  "BUGFIX|LEVEL|BUILD|NOTE|EXTRA|SUFFIX|METADATA|STABILITY|STRING|STR|TEXT|NUMBER|NUM|NO|ID|INT|" +
  "CODE|HEX|FULL|LONG|SHORT|DOTTED|DATE|YEAR|MONTH|DAY|COMMIT|HASH|SHA|GIT|TAG";
const VERSION = `(LIB|MAJOR|MINOR)?(VERSION|VERS|VER)(NUM|STR)?|V(MAJOR|MINOR|PATCH)`;
const BUILD = "(RELEASE|BUILD)_(DATE|TIME|NUMBER|NUM|ID|STRING|(BASE_)?TYPE)";
/** Its first group is the stem: the words that say whose version it is. */
const RELEASE = new RegExp(
  `^(.*?)(^|_)((${NUMBERED}|FULL|DOTTED|RELEASE)_)*((${VERSION})(_(${PART}))*|REVISION|PATCH_?LEVEL|SOURCE_ID|${BUILD})$`,
);
const BARE_PART = new RegExp(`^(.*)_(${NUMBERED}|RELEASE|PRERELEASE|BUILD|DATE)$`);
/** `ERR_BAD_VERSION` and `OPT_GET_VERSION` are codes. */
const CODE =
  /(^|_)(E|ERR|ERROR|STATUS|BAD|WRONG|INVALID|UNKNOWN|UNSUPPORTED|GET|SET|OPT|OPTION|CMD|IOC|IOCTL|CTL|CTRL|INFO|QUERY|FLAG|ATTR|TAG|KEY|PARAM|PROP|FIELD)_/;
/** `MIN_VERSION` is a limit, and `FORMAT_VERSION` an agreement. */
const TERMS = /(^|_)(OFFSET|SIZEOF|LEN|MAX|MIN|STRUCT|LAYOUT|FORMAT|PROTOCOL|INTERFACE)_/;
const WHOLE_LIBRARY = /^(LIB.*|PACKAGE|PROJECT|HEADERS?|C?API|SDK|CURRENT)$/;
export const DOTTED = /\d+(\.\d+)+[\w-]*/g;

/** How codes, and flags, follow each other. */
const STEPS = [
  (a: bigint, b: bigint): boolean => b === a + 1n,
  (a: bigint, b: bigint): boolean => a > 0n && b === 2n * a,
];

export const joined = (name: string): string => wordsOf(name).join("_");

export function textIn(model: ModelIndex, name: string): string | undefined {
  const constant = model.constants.get(name);
  return constant?.kind === "string" ? constant.value : undefined;
}

/** What the names in one model say about versions. */
export class VersionNames {
  readonly #names: ReadonlySet<string>;
  readonly #dotted: ReadonlySet<string>;

  constructor(readonly model: ModelIndex) {
    this.#names = new Set([...model.constants.keys(), ...model.enumerators.keys()].map(joined));
    const dotted = [...model.constants.keys()].filter((name) => textIn(model, name)?.match(DOTTED));
    this.#dotted = new Set(dotted.map(joined));
  }

  /** Whose version a name holds, if it reads as one. */
  stemOf(name: string): string | undefined {
    const words = joined(name);
    if (TERMS.test(words)) return undefined;
    const stem = RELEASE.exec(words)?.[1];
    const bare = BARE_PART.exec(words)?.[1];
    // Text such as "1.46" shows that a stem is a library's, even if that is `GPG_ERROR`.
    if (this.#dotted.has(`${stem ?? bare}_VERSION`)) return stem ?? bare;
    if (CODE.test(words)) return undefined;
    if (stem !== undefined) return stem;
    // `ROW_MAJOR` is no version, so a bare part counts only as one of a full set.
    const has = (part: string): boolean => this.#names.has(`${bare}_${part}`);
    const third = ["PATCH", "MICRO", "REVISION", "RELEASE", "VERSION", "DATE"];
    return bare !== undefined && has("MAJOR") && has("MINOR") && third.some(has) ? bare : undefined;
  }

  /** The whole numbers that are declared along with a name: its enum, or all the macros. */
  #company(name: string): readonly Enumerator[] {
    const { enums, enumerators, model } = this.model;
    const decl = enums.get(enumerators.get(name)?.of ?? "");
    return decl?.enumerators ?? model.constants.filter((constant) => constant.kind === "int");
  }

  /** Whether a name is numbered in step with others that are no versions, as codes and flags are. */
  isInSeries(name: string): boolean {
    const items = this.#company(name);
    const at = items.findIndex((item) => item.name === name);
    return STEPS.some((step) => {
      const follows = (i: number): boolean =>
        i > 0 && i < items.length && step(BigInt(items[i - 1].value), BigInt(items[i].value));
      let [first, last] = [at, at];
      while (follows(first)) first--;
      while (follows(last + 1)) last++;
      return items.slice(first, last + 1).some((item) => this.stemOf(item.name) === undefined);
    });
  }

  /** Whether a stem is that of a group of codes or of a record, and not the library's own. */
  isSubgroup(name: string, stem: string): boolean {
    const { constants, functions, records } = this.model;
    const words = stem.split("_");
    if (words.length < 2) return false;
    if ([...records.keys()].some((record) => joined(record).replace(/_T$/, "") === stem))
      return true;
    const company = this.#company(name).map((item) => item.name);
    const kin = [...new Set([...constants.keys(), ...company])].filter(
      (other) => this.stemOf(other) === stem,
    );
    const isRelease =
      kin.some((other) => textIn(this.model, other)?.match(DOTTED)) ||
      ["MAJOR", "MINOR"].every((part) => kin.some((other) => joined(other).includes(part)));
    if (isRelease || (functions.size > 1 && startsWith(commonStem([...functions.keys()]), words)))
      return false;
    // Among `buoy_` functions, `BUOY_FILE_VERSION` is the version of something else.
    const calls = [...functions.keys()].map(wordsOf);
    const isNarrower =
      /_VER(SION)?$/.test(joined(name)) &&
      !WHOLE_LIBRARY.test(words.at(-1)!) &&
      calls.some(([first]) => first === words[0]) &&
      !calls.some((call) => startsWith(call, words));
    return (
      isNarrower ||
      company.some((other) => startsWith(wordsOf(other), words) && !kin.includes(other))
    );
  }
}
