import type {
  AbiModel,
  ConstantDecl,
  CType,
  EnumDecl,
  FunctionDecl,
  RecordDecl,
  Signature,
  VariableDecl,
} from "../../model/types.js";

/** A model's declarations by name. */
export interface ModelIndex {
  readonly model: AbiModel;
  readonly records: ReadonlyMap<string, RecordDecl>;
  readonly enums: ReadonlyMap<string, EnumDecl>;
  readonly constants: ReadonlyMap<string, ConstantDecl>;
  readonly functions: ReadonlyMap<string, FunctionDecl>;
  readonly variables: ReadonlyMap<string, VariableDecl>;
  /** Each enumerator's value and enum. */
  readonly enumerators: ReadonlyMap<string, { readonly value: string; readonly of: string }>;
  /** Why a name is declared but not bound. */
  readonly skipped: ReadonlyMap<string, string>;
}

export function byName<T extends { readonly name: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.name, item]));
}

export function indexModel(model: AbiModel): ModelIndex {
  return {
    model,
    records: byName(model.records),
    enums: byName(model.enums),
    constants: byName(model.constants),
    functions: byName([...model.functions, ...(model.borrowed ?? [])]),
    // A borrowed typedef is a name with a type, and drifts as a variable does.
    variables: byName([...model.variables, ...(model.functionTypes ?? [])]),
    enumerators: new Map(
      model.enums.flatMap((decl) =>
        decl.enumerators.map(({ name, value }) => [name, { value, of: decl.name }] as const),
      ),
    ),
    skipped: new Map(model.skipped.map(({ name, reason }) => [name, reason])),
  };
}

/** The type that an array holds, however many dimensions it has; any other type is itself. */
export function elementOf(type: CType): CType {
  return type.kind === "array" ? elementOf(type.of) : type;
}

export function typesOf(signature: Signature): CType[] {
  return [signature.returns, ...signature.params.map(({ type }) => type)];
}

/** A type and all that it is built from, without entering records. */
export function* partsOf(type: CType): Generator<CType> {
  yield type;
  if (type.kind === "pointer") yield* partsOf(type.to);
  if (type.kind === "array") yield* partsOf(type.of);
  if (type.kind === "function") for (const part of typesOf(type)) yield* partsOf(part);
}

/** Says that a name is gone, and why if it is still declared. */
export function goneFrom(model: ModelIndex, name: string): string {
  const reason = model.skipped.get(name);
  return reason === undefined ? "no longer declared" : `no longer bound (${reason})`;
}
