import type { ModelIndex } from "./model-index.js";
import type { Pairing } from "./pair-types.js";

const PART =
  "MAJOR|MINOR|MICRO|PATCH|PATCHLEVEL|TWEAK|RELEASE|REVISION|SUBREVISION|BUILD|NOTE|EXTRA|" +
  "STRING|STR|TEXT|NUMBER|NUM|HEX|FULL|DATE";
const VERSION = new RegExp(
  `(^|_)((VERSION|VERNUM|VER)(_(${PART}))*|PATCHLEVEL|SOURCE_ID|(RELEASE|BUILD)_DATE)$`,
);
/** `ERR_BAD_VERSION` and `OPT_GET_VERSION` are codes, which must keep their values. */
const CODE =
  /(^|_)(E|ERR|ERROR|STATUS|BAD|WRONG|INVALID|UNKNOWN|UNSUPPORTED|GET|SET|OPT|OPTION|CMD|IOC|IOCTL|FLAG|ATTR|TAG|KEY|PARAM|PROP|FIELD|OFFSET|SIZEOF|LEN|MAX|MIN)_/;
const NUMBERED = /^(.*_)(MAJOR|MINOR|PATCH|MICRO)$/;

/** Whether a constant's name says that it holds the library's version. */
function namesAVersion(name: string, model: ModelIndex): boolean {
  const words = name.replace(/([a-z])([A-Z])/g, "$1_$2").toUpperCase();
  if (CODE.test(words)) return false;
  if (VERSION.test(words)) return true;
  // `ROW_MAJOR` is no version, so a bare part counts only as one of a full set.
  const stem = NUMBERED.exec(name)?.[1];
  const has = (part: string): boolean => model.constants.has(`${stem}${part}`);
  return stem !== undefined && has("MAJOR") && has("MINOR") && (has("PATCH") || has("MICRO"));
}

const DOTTED = /\d+(\.\d+)+[\w-]*/g;

/**
 * Tells which constants hold a version: those listed, those whose names say so, and text such as
 * `"Buoy 1.2"` in which only the version of one of those has changed.
 */
export function versionTest(
  { old, next }: Pairing,
  listed: readonly string[],
): (name: string) => boolean {
  const named = new Set(listed);
  const isNamed = (name: string): boolean => named.has(name) || namesAVersion(name, old);
  const textIn = (model: ModelIndex, name: string): string => {
    const constant = model.constants.get(name);
    return constant?.kind === "string" ? constant.value : "";
  };
  const steps = new Map<string, string>();
  for (const name of old.constants.keys()) {
    const [from, to] = [old, next].map((model) => textIn(model, name).match(DOTTED)?.[0]);
    if (from && to && isNamed(name)) steps.set(from, to);
  }
  return (name) => {
    const was = textIn(old, name);
    const stepped = was.replace(DOTTED, (version) => steps.get(version) ?? version);
    return isNamed(name) || (stepped !== was && stepped === textIn(next, name));
  };
}
