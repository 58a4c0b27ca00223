import type { HandlePlan } from "../plan/types.js";
import { code, type Printable } from "./code/code.js";
import { contextOf } from "./lifetimes.js";
import type { Module } from "./module.js";
import { fixedCode, nativeOf } from "./natives.js";
import { noHandle } from "./ownership.js";
import { callStatements } from "./statements.js";
import { docComment } from "./text.js";
import { isBig } from "./value-code.js";
import { Wrapper } from "./wrapper.js";

/** The statements that close the handle whose value is in `value`. */
function closing({ call, own }: NonNullable<HandlePlan["close"]>, module: Module): Printable[] {
  const result = {
    ...call.result,
    kind: call.result.kind === "status" ? "status" : "ignored",
  } as const;
  const errno = call.errno === "error" ? call.errno : undefined;
  const wrapper = new Wrapper({ ...call, result, errno, partial: [] }, module, { closing: true });
  call.params.forEach(({ role }, i) => {
    if (i === own) wrapper.args[i] = "value";
    else if (role.kind === "fixed") wrapper.args[i] = fixedCode(role);
    else if (role.kind === "handle") wrapper.args[i] = contextOf(role.handle, wrapper);
  });
  return [callStatements(nativeOf(call, module), wrapper)];
}

export function addHandle(handle: HandlePlan, module: Module): void {
  const { name: key, value, close, finalize, record } = handle;
  module.add("handle", {
    doc: docComment([
      module.prose("handle", key),
      close
        ? `\`dispose()\`, or \`using\`, closes it with \`${close.call.decl.name}\`.`
        : "It is only ever borrowed.",
    ]),
    name: module.names.symbol("handle", key).name,
    value: value.kind === "number" && !isBig(value.codec) ? "number" : "bigint",
    record: record !== undefined && code`${module.value("record", record)}`,
    invalid: value.kind === "number" && (noHandle(key, module) ?? false),
    finalize,
    close: close ? closing(close, module) : ["void value;"],
  });
}
