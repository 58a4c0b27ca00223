import { cName } from "./constants.js";
import { docComment } from "./text.js";
import type { Wrapper } from "./wrapper.js";

export function functionDoc({ call, module, options, names }: Wrapper): string[] {
  const passed = call.params.flatMap(({ role }, i) =>
    role.kind === "pointer" ? [`\`${names[i]}\``] : [],
  );
  const lifetimes = call.params.flatMap(({ role }, i) =>
    role.kind !== "callback"
      ? []
      : `C may call \`${names[i]}\` ${role.lifetime === "call" ? "only until this returns" : "until the process ends or, if it is a `Callback`, until that is disposed"}.`,
  );
  return docComment([
    module.prose("function", call.decl.name),
    passed.length > 0 &&
      `Passed to C as given, with no check of length or lifetime: ${passed.join(", ")}.`,
    ...lifetimes,
    options.some(({ key }) => key !== "zeroCopy") && "`options` can supply the output arrays.",
    cName(call.decl.name),
  ]);
}
