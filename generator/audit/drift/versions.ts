import type { Enumerator, Parameter } from "../../model/types.js";
import type { ModelIndex } from "./model-index.js";
import { commonStem, startsWith, wordsOf } from "./names.js";
import type { Pairing } from "./pair-types.js";
import type { Policy } from "./policy.js";
import { usersOf } from "./reach.js";

const NUMBERED = "MAJOR|MINOR|MICRO|PATCH|PATCHLEVEL|TWEAK|REVISION";
const PART =
  `${NUMBERED}|RELEASE|PRERELEASE|PRE|IS|SUB(MINOR|RELEASE|REVISION)|REV|POINT|MAINTENANCE|` +
  "BUGFIX|LEVEL|BUILD|NOTE|EXTRA|SUFFIX|METADATA|STABILITY|STRING|STR|TEXT|NUMBER|NUM|NO|ID|INT|" +
  "CODE|HEX|FULL|LONG|SHORT|DOTTED|DATE|YEAR|MONTH|DAY|COMMIT|HASH|SHA|GIT|TAG";
const VERSION = `(LIB|MAJOR|MINOR)?(VERSION|VERS|VER)(NUM|STR)?|V(MAJOR|MINOR|PATCH)`;
const BUILD = "(RELEASE|BUILD)_(DATE|TIME|NUMBER|NUM|ID|STRING|(BASE_)?TYPE)";
/** Its first group is the stem: the words that say whose version it is. */
const RELEASE = new RegExp(
  `^(.*?)(^|_)((${PART})_)*((${VERSION})(_(${PART}))*|REVISION|PATCH_?LEVEL|SOURCE_ID|${BUILD})$`,
);
const BARE_PART = new RegExp(`^(.*)_(${NUMBERED}|RELEASE|PRERELEASE|BUILD|DATE)$`);
const RELEASE_TEXT = /_(COPYRIGHT|TIMESTAMP|RELEASE|COMMIT|GIT_(HASH|SHA))$/;
const ABI =
  /(^|_)(ABI(VER|VERSION)?|SO(NAME|NUM|VER|VERSION)|SO_(NAME|NUM|NUMBER|VER|VERSION|MAJOR)|(VER|VERSION)_SO|DLL(NUM|_VERSION)|SHLIB|SHAREDLIB)(_|$)/;
/** `ERR_BAD_VERSION` and `OPT_GET_VERSION` are codes, and `FORMAT_VERSION` is an agreement. */
const CODE =
  /(^|_)(E|ERR|ERROR|STATUS|BAD|WRONG|INVALID|UNKNOWN|UNSUPPORTED|GET|SET|OPT|OPTION|CMD|IOC|IOCTL|CTL|CTRL|INFO|QUERY|FLAG|ATTR|TAG|KEY|PARAM|PROP|FIELD|OFFSET|SIZEOF|LEN|MAX|MIN|STRUCT|LAYOUT|FORMAT|PROTOCOL|INTERFACE)_/;
const DOTTED = /\d+(\.\d+)+[\w-]*/g;

const joined = (name: string): string => wordsOf(name).join("_");

function textIn(model: ModelIndex, name: string): string | undefined {
  const constant = model.constants.get(name);
  return constant?.kind === "string" ? constant.value : undefined;
}

/** Whether callers give a library this `API_VERSION`, for it to compare with its own. */
function isHandshake(name: string, { functions }: ModelIndex): boolean {
  if (!/(^|_)API_VER(SION)?$/.test(joined(name))) return false;
  const takesIt = ({ name = "", type }: Parameter): boolean =>
    type.kind === "int" && /^(API|(API_)?VER(SION)?)$/.test(joined(name));
  return [...functions.values()].some(({ params }) => params.some(takesIt));
}

/** What the names in one model say about versions. */
class VersionNames {
  readonly #names: ReadonlySet<string>;

  constructor(readonly model: ModelIndex) {
    this.#names = new Set([...model.constants.keys(), ...model.enumerators.keys()].map(joined));
  }

  /** Whose version a name holds, if it reads as one. */
  stemOf(name: string): string | undefined {
    const words = joined(name);
    if (CODE.test(words)) return undefined;
    const stem = RELEASE.exec(words)?.[1];
    if (stem !== undefined) return stem;
    // `ROW_MAJOR` is no version, so a bare part counts only as one of a full set.
    const bare = BARE_PART.exec(words)?.[1];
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
    const follows = (i: number): boolean => {
      if (i < 1 || i >= items.length) return false;
      const [a, b] = [BigInt(items[i - 1].value), BigInt(items[i].value)];
      return b === a + 1n || (a > 0n && b === 2n * a);
    };
    let first = items.findIndex((item) => item.name === name);
    let last = first;
    while (follows(first)) first--;
    while (follows(last + 1)) last++;
    return items.slice(first, last + 1).some((item) => this.stemOf(item.name) === undefined);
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
    return company.some((other) => startsWith(wordsOf(other), words) && !kin.includes(other));
  }
}

/** What a constant or an enumerator holds, if it is a version of some kind. */
export type VersionKind = "release" | "abi" | undefined;

/**
 * Tells which names hold a version: those that the config lists, those whose names say so and whose
 * neighbours do not say otherwise, and text such as `"Buoy 1.2"` in which only a release has changed.
 */
export function versionTest({ old, next }: Pairing, policy: Policy): (name: string) => VersionKind {
  let sides: VersionNames[] | undefined;
  let used: ReadonlyMap<string, unknown> | undefined;
  let steps: Map<string, string> | undefined;

  function readsAsRelease(name: string): boolean {
    sides ??= [new VersionNames(old), new VersionNames(next)];
    const [names] = sides;
    const stem = names.stemOf(name);
    const text = textIn(old, name);
    if (text !== undefined) {
      const digits = /\d/.test(text + textIn(next, name));
      if (stem === undefined) return digits && RELEASE_TEXT.test(joined(name));
      // With no digit it is a key, as in `#define FONT_VERSION "version"`.
      return digits || !/(VERSION|VER|REVISION)$/.test(joined(name));
    }
    // A number that is named as text selects that text.
    if (stem === undefined || /_(STRING|STR|TEXT)$/.test(joined(name))) return false;
    const decl = old.enums.get(old.enumerators.get(name)?.of ?? "");
    if (decl) {
      const mixed = decl.enumerators.some((item) => names.stemOf(item.name) === undefined);
      if ((used ??= usersOf(old)).has(`enum:${decl.name}`) || (mixed && decl.spelling !== null))
        return false;
    }
    return !names.isSubgroup(name, stem) && !sides.every((side) => side.isInSeries(name));
  }

  function byName(name: string): VersionKind {
    const said = policy.isRelease(name);
    if (said) return "release";
    if (ABI.test(joined(name)) || isHandshake(name, old)) return "abi";
    return said === undefined && readsAsRelease(name) ? "release" : undefined;
  }

  function releaseSteps(): Map<string, string> {
    const found = new Map<string, string>();
    for (const name of old.constants.keys()) {
      const [from, to] = [old, next].map((model) => textIn(model, name)?.match(DOTTED)?.[0]);
      if (from && to && byName(name) === "release") found.set(from, to);
    }
    return found;
  }

  return (name) => {
    const kind = byName(name);
    const was = textIn(old, name);
    if (kind || was === undefined || policy.isRelease(name) === false) return kind;
    const known = (steps ??= releaseSteps());
    const stepped = was.replace(DOTTED, (version) => known.get(version) ?? version);
    return stepped !== was && stepped === textIn(next, name) ? "release" : undefined;
  };
}
