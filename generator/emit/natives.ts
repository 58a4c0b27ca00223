import type { FunctionDecl } from "../model/types.js";
import type { Callee, CallPlan, Release, Role, Value } from "../plan/types.js";
import { narrowed } from "../plan/values.js";
import { asIdentifier } from "../text/spelling.js";
import { code, list, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { integerLiteral } from "./constants.js";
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

/** How a parameter travels. Every pointer but text is just an address. */
export function passedValue(role: Role): Value {
  const isOwn = role.kind === "value" || role.kind === "handle" || role.kind === "fixed";
  return isOwn ? narrowed(role.value) : { kind: "pointer", to: "void" };
}

/** The signature of a wrapped function. */
export function callSignature(call: CallPlan, module: Module): Code {
  const params = call.params.map(({ role }) => codecOf(passedValue(role), module));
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
export function releaserOf(release: Release & { kind: "function" }, module: Module): Code {
  const { functions, borrowed = [] } = module.plan.model;
  return module.declare(`free_${asIdentifier(release.name)}`, (name) => {
    const decl = [...functions, ...borrowed].find((candidate) => candidate.name === release.name)!;
    const params = release.params.map((value) => codecOf(value, module));
    return native(
      name,
      symbolOf(decl),
      "number",
      signatureCode(module.runtime("none"), params),
      module,
    );
  });
}

/** Another function of the library, which a wrapper asks for a length, a verdict or words. */
export function calleeOf({ decl, params, result }: Callee, module: Module): Code {
  const codecs = params.map((value) => codecOf(value, module));
  const signature = signatureCode(codecOf(result, module), codecs);
  const wanted = `ask_${asIdentifier(decl.name)}`;
  const write = (name: string): Code => native(name, symbolOf(decl), "unknown", signature, module);
  return module.declare(wanted, write, `${wanted} ${signature.key}`);
}

/** What C gets for a parameter that is `fixed`. */
export function fixedCode({ value, constant }: Role & { kind: "fixed" }): Printable {
  if (constant === null) return "null";
  if (value.kind === "bool") return String(constant === "1");
  if (value.kind === "string") return code`${rt.cString}(${literal(constant)})`;
  if (value.kind === "wideString")
    return code`${rt.wideString}(${value.unit}).toNative(${literal(constant)})`;
  return value.kind === "number" && value.codec.startsWith("float")
    ? literal(Number(constant))
    : integerLiteral(constant, value.kind === "pointer");
}
