import { SHIM_PREFIX } from "../../../runtime/loading/shim-prefix.js";
import { InputError } from "../../errors.js";
import type { Macro } from "../../parse/scan.js";
import { reasonOf, type SourceFile, type Token } from "../../parse/tokens.js";
import { macroOf } from "../../preprocess/prototypes.js";
import { has } from "../declare/attributes.js";
import { unqualified } from "../declare/c-type.js";
import type { Scope } from "../declare/scope.js";
import { evaluate } from "../evaluate/evaluate.js";
import { decayed } from "../evaluate/operand.js";
import type { Candidate } from "./constants.js";
import { callIn, unbracketed } from "./renames.js";
import { canForward, type Bound } from "./symbols.js";

/** Whether a discarded operand only starts the library: its own function, with constant arguments. */
function onlyStarts(tokens: readonly Token[], own: ReadonlySet<SourceFile>, scope: Scope): boolean {
  const whole = unbracketed(tokens);
  const isCast =
    whole
      .slice(0, 3)
      .map(({ text }) => text)
      .join("") === "(void)";
  const call = callIn(isCast ? whole.slice(3) : whole, scope);
  try {
    return (
      call !== undefined &&
      call.callee.spans.some(({ file }) => own.has(file)) &&
      !has(call.callee.modifiers, "noreturn") &&
      call.args.every((arg) => evaluate(arg, scope).value !== undefined)
    );
  } catch (error) {
    return !reasonOf(error);
  }
}

/**
 * A macro whose value needs code. It is a constant, read once, if it is an address or has the form
 * `(start(), value)`. Any other could differ at each use, so it is a function.
 */
export function computedMacro(
  { name, span, code }: Candidate,
  own: ReadonlySet<SourceFile>,
  scope: Scope,
): Bound | undefined {
  if (!code) return undefined;
  const { live, reads, discarded } = code.effects;
  const type = unqualified(decayed(code.operand).type);
  const isScalar =
    /^(int|float|bool|enum|pointer)$/.test(type.kind) && !("size" in type && type.size > 8);
  const isFixed =
    !live &&
    (discarded.length > 0 ? discarded.every((tokens) => onlyStarts(tokens, own, scope)) : !reads);
  // A function gives text as a string, where a constant would give its address.
  const isText =
    type.kind === "pointer" &&
    type.to.kind === "int" &&
    type.to.name === "char" &&
    code.operand.value === undefined;
  if (isScalar && isFixed && !isText) return { name, span, type, shim: "constant" };
  if (type.kind === "record" && !type.def.layout) return undefined;
  return { name, span, type: { kind: "function", returns: type, params: [] }, shim: "value" };
}

/** The function-like macros whose signatures the config gives. */
export function declaredMacros(
  prototypes: readonly string[],
  macros: ReadonlyMap<string, Macro>,
  scope: Scope,
): Bound[] {
  const names = prototypes.map(macroOf);
  return names.map((name, index) => {
    const refuse = (cause: string): InputError => new InputError(`shim.macros[${index}]: ${cause}`);
    if (names.indexOf(name) < index) throw refuse(`${name} is listed twice`);
    const macro = macros.get(name);
    if (!macro) throw refuse(`the headers define no macro "${name}"`);
    const type = scope.entity(SHIM_PREFIX + name)?.type;
    if (!type || !canForward(type)) throw refuse(`the prototype of ${name} is not understood`);
    const span = { file: macro.file, line: macro.line, lastLine: macro.line };
    return { name, span, type: { ...type, unprototyped: undefined }, shim: "macro" };
  });
}
