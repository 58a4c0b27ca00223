import type { FunctionDecl } from "../model/types.js";
import type { CallPlan, NumberCodec, Release, Value } from "../plan/types.js";
import { asIdentifier } from "../text/spelling.js";
import { code, join, list, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import type { Module } from "./module.js";
import { literal } from "./text.js";
import { codecOf, isBig } from "./value-code.js";

/** What a signature is to the runtime: `() => [result, [parameters]]`. */
export function signatureCode(
  result: Printable,
  params: readonly Printable[],
  variadic = false,
): Code {
  return code`() => [${list([result, code`[${list(params)}]`, ...(variadic ? ['"..."'] : [])])}]`;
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
export function callSignature(call: CallPlan, module: Module): Code {
  const params = call.params.map(({ role }) =>
    role.kind === "value" || role.kind === "handle" || role.kind === "fixed"
      ? codecOf(role.value, module)
      : module.runtime("pointer"),
  );
  return signatureCode(codecOf(call.result.value, module), params, call.decl.variadic);
}

function native(
  name: string,
  symbol: string,
  result: string,
  signature: Code,
  module: Module,
): Code {
  return module.render("native", {
    name,
    library: module.shared("library"),
    // A number is the default.
    result: result !== "number" && result,
    symbol,
    signature,
  });
}

export const symbolOf = (decl: FunctionDecl): string => literal(decl.linkName ?? decl.name);

/** The statement that declares a C function. `symbol` is an expression. */
export function nativeNamed(name: string, symbol: string, call: CallPlan, module: Module): Code {
  return native(name, symbol, nativeResultType(call), callSignature(call, module), module);
}

/** The C function behind a wrapper. */
export function nativeOf(call: CallPlan, module: Module): Code {
  return module.declare(`c_${asIdentifier(call.decl.name)}`, (name) =>
    nativeNamed(name, symbolOf(call.decl), call, module),
  );
}

/** A C function that frees memory. */
export function releaserOf(cName: string, module: Module): Code {
  const { functions, borrowed = [] } = module.plan.model;
  return module.declare(`free_${asIdentifier(cName)}`, (name) => {
    const decl = [...functions, ...borrowed].find((candidate) => candidate.name === cName)!;
    const params = decl.params.map(({ type }) =>
      type.kind === "int"
        ? module.runtime(`${type.signed ? "int" : "uint"}${type.size * 8}` as NumberCodec)
        : module.runtime("pointer"),
    );
    return native(
      name,
      symbolOf(decl),
      "number",
      signatureCode(module.runtime("none"), params),
      module,
    );
  });
}

/** The expression that frees one pointer. */
export function releaseCode(
  release: Release,
  args: { pointer: Printable; address?: Printable; count?: Printable },
  module: Module,
): Code {
  if (release.kind === "libc") return code`${rt.free}(${args.pointer})`;
  return code`${releaserOf(release.name, module)}.call(${join(release.args.map((arg) => args[arg] ?? "undefined"))})`;
}
