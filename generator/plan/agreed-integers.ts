import type { BindingConfig } from "../config/types.js";
import { mapIntegers } from "../model/differences.js";
import type { AbiModel, IntType } from "../model/types.js";
import { isBigInt } from "./values.js";

function integersIn(value: unknown, found: IntType[] = []): IntType[] {
  if (typeof value !== "object" || value === null) return found;
  if ("kind" in value && value.kind === "int" && "signed" in value) found.push(value as IntType);
  else for (const key in value) integersIn(value[key as keyof object], found);
  return found;
}

/**
 * The models, with each typedef of one width spelt as the first target spells it. `int64_t` and
 * `time_t` are `long` here and `long long` there, which must change neither a type nor a rule.
 */
export function withAgreedSpelling(models: readonly AbiModel[]): readonly AbiModel[] {
  if (models.length === 1) return models;
  const keyOf = ({ typedefs = [], size, signed }: IntType): string =>
    `${typedefs[0]} ${size} ${signed}`;
  const names = new Map<string, string>();
  return models.map((model) => {
    const respell = (type: IntType): IntType => {
      if (!type.typedefs || type.size !== 8) return type;
      if (!names.has(keyOf(type))) names.set(keyOf(type), type.name);
      const name = names.get(keyOf(type))!;
      return name === type.name ? type : { ...type, name };
    };
    return mapIntegers(model, respell) as AbiModel;
  });
}

/**
 * A config under which an integer whose width differs has one JavaScript type on every target.
 * That is a number, which throws rather than rounds.
 */
export function withAgreedIntegers(
  config: BindingConfig,
  models: readonly AbiModel[],
): BindingConfig {
  if (models.length === 1) return config;
  const seen = new Map<string, Set<boolean>>();
  const note = (name: string, isBig: boolean): unknown =>
    seen.set(name, (seen.get(name) ?? new Set<boolean>()).add(isBig));
  for (const model of models) {
    for (const type of integersIn(model))
      if (type.typedefs?.length) note(type.typedefs[0], isBigInt(type, config.integers));
    for (const decl of model.constants)
      if (decl.kind === "int") note(decl.name, isBigInt(decl.type, config.integers, decl.name));
  }
  const mixed = [...seen].filter(([, kinds]) => kinds.size > 1).map(([name]) => [name, "number"]);
  if (mixed.length === 0) return config;
  return { ...config, integers: { ...config.integers, ...Object.fromEntries(mixed) } };
}
