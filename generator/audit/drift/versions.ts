import type { Parameter } from "../../model/types.js";
import type { ModelIndex } from "./model-index.js";
import type { Pairing } from "./pair-types.js";
import type { Policy } from "./policy.js";
import { usersOf } from "./reach.js";
import { DOTTED, joined, textIn, VersionNames } from "./version-names.js";

const RELEASE_TEXT = /_(COPYRIGHT|TIMESTAMP|RELEASE|COMMIT|GIT_(HASH|SHA))$/;
const ABI =
  /(^|_)(ABI(VER|VERSION)?|SO(NAME|NUM|VER|VERSION)|SO_(NAME|NUM|NUMBER|VER|VERSION|MAJOR)|(VER|VERSION)_SO|DLL(NUM|_VERSION)|SHLIB|SHAREDLIB)(_|$)/;

/** Whether callers give a library this `API_VERSION`, for it to compare with its own. */
function isHandshake(name: string, { functions }: ModelIndex): boolean {
  if (!/(^|_)API_VER(SION)?$/.test(joined(name))) return false;
  const takesIt = ({ name = "", type }: Parameter): boolean =>
    type.kind === "int" && /^(API|(API_)?VER(SION)?)$/.test(joined(name));
  return [...functions.values()].some(({ params }) => params.some(takesIt));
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
      return digits || !/(VERSION|VER)$/.test(joined(name));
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
