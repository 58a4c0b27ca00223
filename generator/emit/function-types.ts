// Types of function pointer, each a TypeScript type and the runtime object of the same name.
import { NameScope } from "../plan/name-scope.js";
import type { ArgumentPlan, FunctionTypePlan, Length, Value } from "../plan/types.js";
import { keywords } from "../text/spelling.js";
import { braces, code, join, list, properties, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { arrayOf, orNull } from "./code/types.js";
import { cName } from "./constants.js";
import type { Module } from "./module.js";
import { fixedCode, signatureCode } from "./natives.js";
import { docComment, literal } from "./text.js";
import { codecOf, isSafe, typedArrayOf, typeOf } from "./value-code.js";

type Shape = Pick<FunctionTypePlan, "params" | "result">;

/** The typed array that holds a run of these as JavaScript sees them, if one does. */
const typedArrayFor = (value: Value): string | false =>
  value.kind === "number" && !isSafe(value.codec) && typedArrayOf(value.codec);

/** What a callback gets for a parameter that a rule describes. Undefined if it is hidden. */
function argumentType(argument: ArgumentPlan, module: Module): Printable | undefined {
  switch (argument.as) {
    case "handle":
      return orNull(module.type("handle", argument.handle), argument.nullable);
    case "handles":
      return arrayOf(module.type("handle", argument.handle));
    case "text":
      return orNull("string", true);
    case "value":
      return orNull(typeOf(argument.of, "out", module), argument.nullable);
    case "box":
      return orNull(code`${rt.Box}<${typeOf(argument.of, "out", module)}>`, argument.nullable);
    case "run":
      return typedArrayFor(argument.of) || arrayOf(typeOf(argument.of, "out", module));
    default:
      return undefined;
  }
}

/** The TypeScript type of the function that C calls. */
export function callbackSignature({ params, result }: Shape, module: Module): Code {
  const wanted = module.names.parametersOf({ name: "", params });
  const names = new NameScope((name) => keywords.has(name)).assign(
    wanted.map((name) => ({ cName: name, wanted: name })),
  );
  const typed = params.flatMap(({ value, argument }, i) => {
    const type = argument ? argumentType(argument, module) : typeOf(value, "out", module);
    return type === undefined ? [] : code`${names[i]}: ${type}`;
  });
  return code`(${join(typed)}) => ${typeOf(result, "in", module)}`;
}

const lengthCode = (length: Length): Printable =>
  length.kind === "fixed" ? length.count : "index" in length ? `{ at: ${length.index} }` : '"NULL"';

function ruleCode(argument: ArgumentPlan | undefined, module: Module): Printable {
  if (!argument) return "null";
  const as = argument.as === "run" ? (typedArrayFor(argument.of) ? "array" : "list") : argument.as;
  return braces(
    properties({
      as: literal(as),
      value: argument.as === "fixed" && fixedCode(argument.role),
      kind: "handle" in argument && code`${module.value("handle", argument.handle)}.kind`,
      unit: argument.as === "text" && argument.unit,
      of: "of" in argument && codecOf(argument.of, module),
      length: "length" in argument && argument.length && lengthCode(argument.length),
      written: argument.as === "run" && argument.written && "true",
    }),
  );
}

/** What a `FunctionPointer` is made from. */
export function functionPointerArguments(type: FunctionTypePlan, module: Module): Printable[] {
  const { name, params, result, onThrow, locked } = type;
  const rules = params.map(({ argument }) => ruleCode(argument, module));
  const options = properties({
    onThrow: onThrow !== undefined && literal(onThrow),
    pure: !locked && "true",
    parameters: params.some(({ argument }) => argument) && code`() => [${list(rules)}]`,
  });
  const codecs = params.map(({ value }) => codecOf(value, module));
  return [
    literal(name),
    signatureCode(codecOf(result, module), codecs),
    ...(options.length > 0 ? [braces(options)] : []),
  ];
}

export function addFunctionType(type: FunctionTypePlan, module: Module): void {
  module.add("function-type", {
    doc: docComment([module.prose("typedef", type.name), cName(type.name)]),
    name: module.names.symbol("functionType", type.name).name,
    type: callbackSignature(type, module),
    args: functionPointerArguments(type, module),
  });
}
