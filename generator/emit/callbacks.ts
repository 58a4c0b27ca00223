import { NameScope } from "../plan/name-scope.js";
import type { Role } from "../plan/types.js";
import { asIdentifier, keywords } from "../text/spelling.js";
import { code, join, PURE, type Code } from "./code/code.js";
import { rt } from "./code/runtime.js";
import type { Module } from "./module.js";
import { signatureCode } from "./natives.js";
import { literal } from "./text.js";
import { codecOf, typeOf } from "./value-code.js";
import type { Wrapper } from "./wrapper.js";

type CallbackRole = Role & { kind: "callback" };

/** The runtime object for a callback parameter's C type. */
export function callbackType(
  role: CallbackRole,
  index: number,
  { call, module, names }: Wrapper,
): Code {
  return module.declare(`callback_${asIdentifier(call.decl.name)}_${index + 1}`, (name) => {
    const params = role.params.map(({ value }) => codecOf(value, module));
    const args = [
      literal(`${names[index]} of ${call.decl.name}`),
      signatureCode(codecOf(role.result, module), params),
      ...(role.onThrow ? [literal(role.onThrow)] : []),
    ];
    return code`const ${name} = ${PURE}new ${rt.CallbackType}(${join(args)});`;
  });
}

/** The TypeScript type of the function that C calls. */
export function callbackSignature({ params, result }: CallbackRole, module: Module): Code {
  const wanted = params.map(({ name }, i) => module.names.parameter("", name, i));
  const names = new NameScope((name) => keywords.has(name)).assign(
    wanted.map((name) => ({ cName: name, wanted: name })),
  );
  const typed = params.map(({ value }, i) => code`${names[i]}: ${typeOf(value, "out", module)}`);
  return code`(${join(typed)}) => ${typeOf(result, "in", module)}`;
}
