import type { Names, ParameterMatch } from "../config/types.js";
import { spellType } from "../model/spell.js";
import type { CType, FunctionDecl } from "../model/types.js";

export function listOf(names: Names | undefined): readonly string[] {
  return typeof names === "string" ? [names] : (names ?? []);
}

const globs = new Map<string, RegExp>();

function matchesGlob(glob: string, name: string): boolean {
  if (!glob.includes("*")) return glob === name;
  const literals = (): string[] => glob.split("*").map((part) => part.replace(/[^\w]/g, "\\$&"));
  const pattern = globs.get(glob) ?? new RegExp(`^${literals().join(".*")}$`);
  globs.set(glob, pattern);
  return pattern.test(name);
}

interface Index {
  readonly exact: ReadonlySet<string>;
  readonly patterns: readonly string[];
}

/** Every rule is tried on every function, and most list exact names. */
const listed = new WeakMap<readonly string[], Index>();

function indexed(names: readonly string[]): Index {
  const index = { exact: new Set(names), patterns: names.filter((name) => name.includes("*")) };
  listed.set(names, index);
  return index;
}

export function matchesName(names: Names | undefined, name: string | undefined): boolean {
  if (name === undefined || names === undefined) return false;
  if (typeof names === "string") return matchesGlob(names, name);
  const { exact, patterns } = listed.get(names) ?? indexed(names);
  return exact.has(name) || patterns.some((glob) => matchesGlob(glob, name));
}

export function isChar(type: CType): boolean {
  return type.kind === "int" && type.name === "char";
}

function baseNames(type: CType): string[] {
  const own = spellType({ ...type, const: undefined, volatile: undefined, atomic: undefined });
  if (type.kind === "record") return [own, `struct ${own}`, `union ${own}`, "{record}", "{any}"];
  const isNumber = ["int", "float", "enum", "bool"].includes(type.kind) && !isChar(type);
  return [
    own,
    ...(type.kind === "enum" ? [`enum ${own}`] : []),
    ...(isNumber ? ["{number}"] : []),
    "{any}",
  ];
}

/** Every way in which a rule may write a type. */
function spellings(type: CType, outermost: boolean): string[] {
  const qualifier = type.const && !outermost ? "const " : "";
  const aliases = (type.typedefs ?? []).map((name) => qualifier + name);
  if (type.kind === "function") return [...aliases, "{function}"];
  if (type.kind !== "pointer" && type.kind !== "array")
    return [...aliases, ...baseNames(type).map((name) => qualifier + name)];

  const inner = spellings(type.kind === "pointer" ? type.to : type.of, false);
  const suffixes = [
    ...(type.kind === "pointer" ? ["*", ...(qualifier && ["* const"])] : []),
    ...(type.length === undefined ? [] : [`[${type.length}]`, "[N]"]),
  ];
  const whole = type.kind === "pointer" && type.to.kind === "function" ? [spellType(type)] : [];
  return [
    ...aliases,
    ...whole,
    ...inner.flatMap((text) => suffixes.map((suffix) => text + suffix)),
  ];
}

function squeeze(text: string): string {
  if (!squeezed.has(text)) squeezed.set(text, text.replace(/\s+/g, ""));
  return squeezed.get(text)!;
}

const spelled = new WeakMap<CType, ReadonlySet<string>>();
const squeezed = new Map<string, string>();

export function matchesType(patterns: Names | undefined, type: CType): boolean {
  if (!spelled.has(type)) spelled.set(type, new Set(spellings(type, true).map(squeeze)));
  const known = spelled.get(type)!;
  return listOf(patterns).some((pattern) => known.has(squeeze(pattern)));
}

export function matchesFunction(
  match: Pick<ParameterMatch, "function" | "except">,
  name: string,
): boolean {
  return (
    (match.function === undefined || matchesName(match.function, name)) &&
    !matchesName(match.except, name)
  );
}

/** The index of the parameter that a config calls `name`, or −1. */
export function parameterIndex(decl: FunctionDecl, name: string): number {
  return decl.params.findIndex(
    (param, i) => matchesGlob(name, param.name ?? "") || name === `#${i + 1}`,
  );
}

/** For a rule whose `function` and `except` already match. */
export function matchesParameter(
  match: ParameterMatch,
  decl: FunctionDecl,
  index: number,
): boolean {
  const { name, type } = decl.params[index];
  return (
    (match.name === undefined ||
      matchesName(match.name, name) ||
      listOf(match.name).includes(`#${index + 1}`)) &&
    (match.beside === undefined ||
      decl.params.some((other, i) => i !== index && matchesName(match.beside, other.name))) &&
    (match.type === undefined || matchesType(match.type, type))
  );
}
