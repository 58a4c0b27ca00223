import type { BindingConfig } from "../config/types.js";
import type { AbiModel, ConstantDecl, CType, EnumDecl, FunctionDecl } from "../model/types.js";
import { findFunctionTypes, type FoundFunctionType } from "./function-types.js";
import { matchesName, ruleFinder } from "./match.js";
import type { ConfigFault, Describer, RecordPlan } from "./types.js";

const byName = <T extends { readonly name: string }>(list: readonly T[]): ReadonlyMap<string, T> =>
  new Map(list.map((item) => [item.name, item]));

/** The model indexed by name, and a record of how the config has fared against it. */
export class Context {
  readonly functions: ReadonlyMap<string, FunctionDecl>;
  readonly enums: ReadonlyMap<string, EnumDecl>;
  readonly constants: ReadonlyMap<string, ConstantDecl>;
  readonly #enumerators: ReadonlyMap<string, { readonly value: string }>;
  /** The type of each pointer to a function, and those that the binding has a use for. */
  readonly functionTypes: ReadonlyMap<CType, FoundFunctionType>;
  readonly usedFunctionTypes = new Set<FoundFunctionType>();
  /** Whether `long` and `size_t` take bigints. Helpers are written for numbers, so not by default with them. */
  readonly takesBigints: boolean;
  /** These two are planned first, since calls depend on them. */
  readonly records = new Map<string, RecordPlan>();
  describers: { general?: FunctionDecl; others: Describer[] } = { others: [] };
  /** For each of the config's lists, where the rules about a function are. */
  readonly rulesAbout: Record<"parameters" | "guards" | "functions", (name: string) => number[]>;
  /** The rules and guards that have applied to something. */
  readonly used = new Set<object>();
  readonly #faults = new Map<string, ConfigFault>();

  constructor(
    readonly config: BindingConfig,
    readonly model: AbiModel,
  ) {
    this.functions = byName([...model.functions, ...(model.borrowed ?? [])]);
    this.enums = byName(model.enums);
    this.constants = byName(model.constants);
    this.#enumerators = byName(model.enums.flatMap((decl) => decl.enumerators));
    this.functionTypes = findFunctionTypes(model);
    this.rulesAbout = {
      parameters: ruleFinder(config.parameters),
      guards: ruleFinder(config.guards),
      functions: ruleFinder(config.functions),
    };
    this.takesBigints =
      config.helpers === undefined ||
      model.constants.some(
        (constant) =>
          constant.kind === "int" &&
          constant.type.name === "unsigned long" &&
          BigInt(constant.value) >= 2n ** 64n - 256n,
      );
  }

  get faults(): ConfigFault[] {
    return [...this.#faults.values()];
  }

  fault(where: string, message: string, missing?: string): undefined {
    this.#faults.set(`${where} ${message}`, { where, message, ...(missing && { missing }) });
  }

  isOptional(name: string): boolean {
    return matchesName(this.config.optional, name);
  }

  /** Notes that the config names something that the headers lack, unless it allows for that. */
  unknown(where: string, what: string, name: string): undefined {
    if (!this.isOptional(name)) this.fault(where, `the headers declare no ${what} "${name}"`, name);
  }

  /** The value of an integer constant or an enumerator, in decimal. */
  integer(name: string): string | undefined {
    const constant = this.constants.get(name);
    return constant?.kind === "int" ? constant.value : this.#enumerators.get(name)?.value;
  }
}
