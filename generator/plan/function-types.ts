// Every type of function pointer that a model has, and what the config may call each.
import type { AbiModel, CType, FunctionType, Signature } from "../model/types.js";
import { whyUncallable } from "./by-value.js";

/** A type of function pointer that koffi can call, and be called through. */
export interface FoundFunctionType {
  /** Its typedef, else its place: `record.field`, `function.parameter` or `function.return`. */
  readonly name: string;
  /** The names by which rules describe it. */
  readonly aliases: readonly string[];
  readonly isTypedef: boolean;
  /** The header of the first declaration that uses it. */
  readonly header?: string;
  readonly signature: FunctionType;
}

/** The type that each pointer to a function has. Uses of one typedef share it. */
export function findFunctionTypes(model: AbiModel): Map<CType, FoundFunctionType> {
  const found = new Map<CType, FoundFunctionType>();
  const named = new Map<string, FoundFunctionType>();

  function visit(type: CType, place: string, header?: string): void {
    if (type.kind === "array") return visit(type.of, place, header);
    if (type.kind !== "pointer") return;
    const { to } = type;
    if (to.kind !== "function") return visit(to, place, header);
    if (to.variadic || to.unprototyped || whyUncallable(to, model)) return;
    const typedefs = [...(type.typedefs ?? []), ...(to.typedefs ?? [])];
    const aliases = typedefs.length > 0 ? typedefs : [place];
    const [name] = aliases;
    if (!named.has(name))
      named.set(name, { name, aliases, isTypedef: typedefs.length > 0, header, signature: to });
    found.set(type, named.get(name)!);
    visitAll(to, name, header);
  }

  function visitAll({ returns, params }: Signature, owner: string, header?: string): void {
    params.forEach(({ name, type }, i) => visit(type, `${owner}.${name ?? `#${i + 1}`}`, header));
    visit(returns, `${owner}.return`, header);
  }

  for (const { name, header, fields } of model.records)
    for (const field of fields) visit(field.type, `${name}.${field.name}`, header);
  for (const decl of [...model.functions, ...(model.borrowed ?? [])])
    visitAll(decl, decl.name, decl.header);
  for (const { name, type, header } of model.variables) visit(type, name, header);
  for (const { name, type } of model.functionTypes ?? [])
    visit(type.kind === "function" ? { kind: "pointer", to: type } : type, name);
  return found;
}
