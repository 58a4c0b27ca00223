import type { HandlePlan } from "../plan/types.js";
import type { Module } from "./module.js";
import { nativeOf } from "./natives.js";
import { noHandle } from "./ownership.js";
import { ifBlock, isNone } from "./statements.js";
import { docComment, linesOf, literal } from "./text.js";
import { isBig } from "./value-code.js";

export function addHandle({ name: key, value, close, finalize }: HandlePlan, module: Module): void {
  const native = nativeOf(close, module);
  const failure = (): string =>
    `throw ${module.shared("failure")}(status, ${literal(close.decl.name)});`;
  module.add("handle", {
    doc: docComment([
      module.prose("handle", key),
      `\`dispose()\`, or \`using\`, closes it with \`${close.decl.name}\`.`,
    ]),
    name: module.names.symbol("handle", key).name,
    value: value.kind === "number" && !isBig(value.codec) ? "number" : "bigint",
    invalid: value.kind === "number" && (noHandle(key, module) ?? false),
    finalize,
    close: linesOf(
      close.result.kind === "status"
        ? [`const status = ${native}.call(value);`, ifBlock(isNone(close.ok), [failure()])]
        : [`${native}.call(value);`],
    ),
  });
}
