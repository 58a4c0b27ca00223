import { memo } from "../memo.js";

/** Words that JavaScript or TypeScript will not take as the name of a variable. */
const KEYWORDS = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`;

/** Globals and built-in types that a declaration of ours would hide, and names that modules treat specially. */
const GLOBALS = `Array ArrayBuffer ArrayBufferView ArrayLike BigInt BigInt64Array BigUint64Array Boolean DataView Date
  Error Float32Array Float64Array Function Infinity Int16Array Int32Array Int8Array JSON Map Math NaN Number Object
  Omit Parameters Partial Promise Readonly Record ReturnType Set String Symbol Uint16Array Uint32Array Uint8Array
  __proto__ globalThis then`;

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

export const keywords = words(KEYWORDS);
export const globals = words(GLOBALS);

/** Tried first, since a pattern with Unicode's classes takes milliseconds to compile. */
const PLAIN = /^[A-Za-z_$][\w$]*$/;

export function isIdentifier(name: string): boolean {
  return PLAIN.test(name) || /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

/** The nearest thing to `name` that is an identifier. */
export function asIdentifier(name: string): string {
  if (PLAIN.test(name)) return name;
  const kept = name.replace(/[^\p{ID_Continue}$]/gu, "_");
  return isIdentifier(kept) ? kept : `_${kept}`;
}

function wordsOf(name: string): string[] {
  return name.split(PLAIN.test(name) ? "_" : /[^\p{ID_Continue}$]+|_+/u).filter(Boolean);
}

const isShouted = (word: string): boolean => word === word.toUpperCase();
const capitalise = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** `som_x` → `somX`, `LSToSomXY` → `lsToSomXY`, `ORIGIN_UL` → `originUl`. */
export const camelCase = memo((name: string): string => {
  const [first = "", ...rest] = wordsOf(isShouted(name) ? name.toLowerCase() : name);
  // A leading acronym is lowered whole, but for the capital that starts the next word.
  const lowered = first.replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (capitals) =>
    capitals.toLowerCase(),
  );
  return asIdentifier(lowered + rest.map(capitalise).join(""));
});

/** `sail_plan` → `SailPlan`, `GCTPProjInfo` → `GCTPProjInfo`. */
export function pascalCase(name: string): string {
  const parts = wordsOf(name);
  return asIdentifier(
    parts
      .map((word) => capitalise(parts.length > 1 && isShouted(name) ? word.toLowerCase() : word))
      .join(""),
  );
}

/** `MisrMapQuery` → `misr-map-query`. */
export function kebabCase(name: string): string {
  const spaced = name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/([a-z0-9])([A-Z])/g, "$1-$2");
  return spaced
    .toLowerCase()
    .split(/[^a-z0-9]+/)
    .filter(Boolean)
    .join("-");
}

/** Drops the longest prefix that leaves something that starts with a letter. */
export function withoutPrefix(name: string, prefixes: readonly string[] = []): string {
  const fitting = prefixes.filter(
    (prefix) => name.startsWith(prefix) && /^_*\p{L}/u.test(name.slice(prefix.length)),
  );
  return name.slice(Math.max(0, ...fitting.map((prefix) => prefix.length)));
}

export function withoutSuffix(name: string, suffixes: readonly string[] = []): string {
  let longest = 0;
  for (const suffix of suffixes)
    if (name.endsWith(suffix) && name.length > suffix.length)
      longest = Math.max(longest, suffix.length);
  return name.slice(0, name.length - longest);
}
