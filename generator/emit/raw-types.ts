// The TypeScript types of the raw layer: what koffi takes and gives for each C type.
import type { CType, FunctionDecl } from "../model/types.js";
import { isChar } from "../plan/match.js";
import { NameScope } from "../plan/name-scope.js";
import type { NumberCodec, Role } from "../plan/types.js";
import { asIdentifier, keywords } from "../text/spelling.js";
import { Final, type Printable } from "./code/code.js";
import { typedArrayOf } from "./value-code.js";

export function rawResult(type: CType, isText: boolean): string {
  if (isText) return "string | null";
  if (type.kind === "int" || type.kind === "enum")
    return type.size === 8 ? "number | bigint" : "number";
  const types: Partial<Record<CType["kind"], string>> = {
    void: "void",
    bool: "boolean",
    float: "number",
    pointer: "bigint | null",
  };
  return types[type.kind] ?? "Record<string, unknown>";
}

/** What can stand for the memory that a pointer points to. */
function memoryOf(to: CType): string {
  if (to.kind === "function") return "((...args: never[]) => unknown)";
  if (to.kind === "record") return "object";
  if (to.kind === "pointer") return "unknown[]";
  const isNumber = (to.kind === "int" || to.kind === "enum" || to.kind === "float") && to.size <= 8;
  if (!isNumber || isChar(to) || (to.kind === "float" && to.size < 4)) return "ArrayBufferView";
  const kind = to.kind === "float" ? "float" : to.signed ? "int" : "uint";
  return `${typedArrayOf(`${kind}${to.size * 8}` as NumberCodec)} | number[]`;
}

function parameterType(type: CType, role: Role | undefined): string {
  if (type.kind === "record") return "object";
  if (type.kind !== "pointer") return rawResult(type, false);
  const isText = isChar(type.to) && (type.to.const || role?.kind === "value");
  return isText ? "string | null" : `${memoryOf(type.to)} | bigint | null`;
}

/** A function's parameters, under their C names. */
export function rawParameters(
  decl: FunctionDecl,
  roleOf: (index: number) => Role | undefined,
): Printable[] {
  const names = new NameScope((name) => keywords.has(name));
  return [
    ...decl.params.map(
      ({ name, type }, i) =>
        `${names.fresh(asIdentifier(name ?? `arg${i + 1}`))}: ${parameterType(type, roleOf(i))}`,
    ),
    ...(decl.variadic ? [new Final([`...${names.fresh("typesAndValues")}: unknown[]`])] : []),
  ];
}
