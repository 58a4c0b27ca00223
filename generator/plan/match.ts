import type { Names, ParameterMatch } from "../config/types.js";
import { memo } from "../memo.js";
import { spellType } from "../model/spell.js";
import type { CType, FunctionDecl } from "../model/types.js";

export function listOf(names: Names | undefined): readonly string[] {
  return typeof names === "string" ? [names] : (names ?? []);
}

const quoted = (text: string): string => text.replace(/[^\w]/g, "\\$&");

const patternOf = (globs: readonly string[]): RegExp =>
  new RegExp(`^(?:${globs.map((glob) => glob.split("*").map(quoted).join(".*")).join("|")})$`);

type Test = (name: string) => boolean;

function testOf(names: readonly string[]): Test {
  const exact = new Set(names);
  const globs = names.filter((name) => name.includes("*"));
  const pattern = globs.length > 0 && patternOf(globs);
  return (name) => exact.has(name) || (pattern && pattern.test(name));
}

// Every rule is tried on every function, and most list exact names.
const testOfOne = memo((glob: string) => testOf([glob]));
const testOfList = memo(testOf, new WeakMap());

export function matchesName(names: Names | undefined, name: string | undefined): boolean {
  if (name === undefined || names === undefined) return false;
  return (typeof names === "string" ? testOfOne(names) : testOfList(names))(name);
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

const squeeze = memo((text: string) => text.replace(/\s+/g, ""));

/** Types with one key have the same spellings. */
function keyOf(type: CType): string {
  const own = `${type.kind} ${type.const} ${type.typedefs}`;
  if (type.kind === "array") return `${own} ${type.length} ${keyOf(type.of)}`;
  if (type.kind === "pointer" && type.to.kind !== "function")
    return `${own} ${type.length} ${keyOf(type.to)}`;
  return `${own} ${"name" in type ? type.name : spellType(type)}`;
}

/** A header has thousands of parameters, but few types. */
const spelled = new Map<string, ReadonlySet<string>>();

const spellingsOf = memo((type: CType) => {
  const key = keyOf(type);
  if (!spelled.has(key)) spelled.set(key, new Set(spellings(type, true).map(squeeze)));
  return spelled.get(key)!;
}, new WeakMap());

export function matchesType(patterns: Names | undefined, type: CType): boolean {
  const known = spellingsOf(type);
  if (typeof patterns === "string") return known.has(squeeze(patterns));
  return listOf(patterns).some((pattern) => known.has(squeeze(pattern)));
}

type FunctionMatch = Pick<ParameterMatch, "function" | "except">;

export function matchesFunction(match: FunctionMatch, name: string): boolean {
  return (
    (match.function === undefined || matchesName(match.function, name)) &&
    !matchesName(match.except, name)
  );
}

/** Finds the positions, in order, of the rules whose `function` and `except` match a name. */
export function ruleFinder(rules: readonly FunctionMatch[] = []): (name: string) => number[] {
  const naming = new Map<string, number[]>();
  const general: number[] = [];
  rules.forEach((rule, position) => {
    const names = listOf(rule.function);
    if (rule.function === undefined || names.some((name) => name.includes("*")))
      general.push(position);
    else
      for (const name of new Set(names))
        if (!naming.get(name)?.push(position)) naming.set(name, [position]);
  });
  return (name) => {
    const named = naming.get(name);
    const found = general.concat(named ?? []).filter((at) => matchesFunction(rules[at], name));
    return named ? found.sort((a, b) => a - b) : found;
  };
}

/** The index of the parameter that a config calls `name`, or −1. */
export function parameterIndex(decl: FunctionDecl, name: string): number {
  return decl.params.findIndex(
    (param, i) => matchesName(name, param.name ?? "") || name === `#${i + 1}`,
  );
}

const positionOf = memo((index: number) => `#${index + 1}`);

const isAt = (names: Names, index: number): boolean =>
  typeof names === "string" ? names === positionOf(index) : names.includes(positionOf(index));

const hasBeside = (names: Names, { params }: FunctionDecl, index: number): boolean =>
  params.some((other, i) => i !== index && matchesName(names, other.name));

/** For a rule whose `function` and `except` already match. */
export function matchesParameter(
  match: ParameterMatch,
  decl: FunctionDecl,
  index: number,
): boolean {
  const { name, beside, type } = match;
  const param = decl.params[index];
  return (
    (type === undefined || matchesType(type, param.type)) &&
    (name === undefined || matchesName(name, param.name) || isAt(name, index)) &&
    (beside === undefined || hasBeside(beside, decl, index))
  );
}
