import type { Role } from "../plan/types.js";
import { asIdentifier } from "../text/spelling.js";
import { code, join, list, PURE, type Code } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { functionPointerArguments } from "./function-types.js";
import { signatureCode } from "./natives.js";
import { literal } from "./text.js";
import { codecOf } from "./value-code.js";
import type { Wrapper } from "./wrapper.js";

type CallbackRole = Role & { kind: "callback" };

/** The runtime object for a callback parameter's C type. */
export function callbackType(
  role: CallbackRole,
  index: number,
  { call, module, names }: Wrapper,
): Code {
  const { type, onThrow } = role;
  if (type !== undefined && onThrow === undefined) return module.value("functionType", type);
  return module.declare(`callback_${asIdentifier(call.decl.name)}_${index + 1}`, (name) => {
    if (type !== undefined) {
      const own = { ...module.plan.functionTypes.get(type)!, onThrow };
      return code`const ${name} = ${PURE}new ${rt.FunctionPointer}(${list(functionPointerArguments(own, module))});`;
    }
    const params = role.params.map(({ value }) => codecOf(value, module));
    const args = [
      literal(`${names[index]} of ${call.decl.name}`),
      signatureCode(codecOf(role.result, module), params),
      ...(role.onThrow ? [literal(role.onThrow)] : []),
    ];
    return code`const ${name} = ${PURE}new ${rt.CallbackType}(${join(args)});`;
  });
}
