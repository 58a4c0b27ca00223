import type { FunctionDecl } from "../model/types.js";
import { asIdentifier } from "../text/spelling.js";
import type { CallPlan, Release, Value } from "../plan/types.js";
import type { Module } from "./module.js";
import { indented, list, literal } from "./text.js";
import { codecOf, isBig } from "./value-code.js";

/** What a signature is to the runtime: `() => [result, [parameters]]`, between `open` and `close`. */
export function signatureCode(
  open: string,
  result: string,
  params: readonly string[],
  close: string,
  variadic = false,
): string {
  const rest = variadic ? ['"..."'] : [];
  const line = `${open}() => [${[result, `[${params.join(", ")}]`, ...rest].join(", ")}]${close}`;
  if (line.length <= 100) return line;
  const rows = [result, list("[", params, "]", 3), ...rest].map((row) => indented(`${row},`));
  return [`${open}() => [`, ...rows, `]${close}`].join("\n");
}

/** What koffi gives for a result, as a type argument. Any integer that fits is a number. */
export function nativeResultType({ result: { kind, value } }: CallPlan): string {
  if (value.kind === "number")
    return isBig(value.codec) && kind !== "status" ? "unknown" : "number";
  const types: Partial<Record<Value["kind"], string>> = {
    void: "void",
    bool: "boolean",
    string: "string | null",
    pointer: "bigint | null",
  };
  return types[value.kind] ?? "unknown";
}

/** The signature of a wrapped function, in which every pointer is just an address. */
export function callSignature(open: string, call: CallPlan, close: string, module: Module): string {
  const params = call.params.map(({ role }) =>
    role.kind === "value" || role.kind === "handle" || role.kind === "fixed"
      ? codecOf(role.value, module)
      : "rt.pointer",
  );
  return signatureCode(open, codecOf(call.result.value, module), params, close, call.decl.variadic);
}

const symbolOf = (decl: FunctionDecl): string => literal(decl.linkName ?? decl.name);

/** The C function behind a wrapper. */
export function nativeOf(call: CallPlan, module: Module): string {
  const type = nativeResultType(call);
  return module.declare(`c_${asIdentifier(call.decl.name)}`, (name) => {
    const open = `const ${name} = ${module.shared("library")}.function${type === "number" ? "" : `<${type}>`}(${symbolOf(call.decl)}, `;
    return callSignature(open, call, ");", module);
  });
}

/** A C function that frees memory. */
export function releaserOf(cName: string, module: Module): string {
  const { functions, borrowed = [] } = module.plan.model;
  return module.declare(`free_${asIdentifier(cName)}`, (name) => {
    const decl = [...functions, ...borrowed].find((candidate) => candidate.name === cName)!;
    const params = decl.params.map(({ type }) =>
      type.kind === "int" ? `rt.${type.signed ? "int" : "uint"}${type.size * 8}` : "rt.pointer",
    );
    return signatureCode(
      `const ${name} = ${module.shared("library")}.function(${symbolOf(decl)}, `,
      "rt.none",
      params,
      ");",
    );
  });
}

/** The expression that frees one pointer. */
export function releaseCode(
  release: Release,
  args: { pointer: string; address?: string; count?: string },
  module: Module,
): string {
  if (release.kind === "libc") return `rt.free(${args.pointer})`;
  return `${releaserOf(release.name, module)}.call(${release.args.map((arg) => args[arg]).join(", ")})`;
}
