import type { HandlePlan } from "../plan/types.js";
import { code, when } from "./code/code.js";
import type { Module } from "./module.js";
import { nativeOf } from "./natives.js";
import { noHandle } from "./ownership.js";
import { isNone } from "./statements.js";
import { docComment, literal } from "./text.js";
import { isBig } from "./value-code.js";

export function addHandle({ name: key, value, close, finalize }: HandlePlan, module: Module): void {
  const closing = code`${nativeOf(close, module)}.call(value);`;
  const failure = code`throw ${module.shared("failure")}(status, ${literal(close.decl.name)});`;
  module.add("handle", {
    doc: docComment([
      module.prose("handle", key),
      `\`dispose()\`, or \`using\`, closes it with \`${close.decl.name}\`.`,
    ]),
    name: module.names.symbol("handle", key).name,
    value: value.kind === "number" && !isBig(value.codec) ? "number" : "bigint",
    invalid: value.kind === "number" && (noHandle(key, module) ?? false),
    finalize,
    close:
      close.result.kind === "status"
        ? [code`const status = ${closing}`, when(isNone(close.ok), [failure])]
        : [closing],
  });
}
