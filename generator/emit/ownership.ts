// Outputs that the caller must dispose of, or that we must free: handles and owned records.
import type { Value } from "../plan/types.js";
import { code, rows, type Code } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { integerLiteral } from "./constants.js";
import type { Module } from "./module.js";
import { releaserOf } from "./natives.js";
import { codecOf, isBig, isBigValue, lends, typeOf } from "./value-code.js";
import { scope, type Typed, type Wrapper } from "./wrapper.js";

/** The value that stands for no handle, if one does. */
export function noHandle(handle: string, module: Module): string | undefined {
  const { value, invalid } = module.plan.handles.get(handle)!;
  return value.kind === "number" ? invalid && integerLiteral(invalid, isBig(value.codec)) : "null";
}

/** The statement that throws when C gave no handle. */
export function handleCheck(name: string, handle: string, wrapper: Wrapper): Code[] {
  const { module } = wrapper;
  const absent = noHandle(handle, module);
  if (absent === undefined) return [];
  const { value } = module.plan.handles.get(handle)!;
  const status = value.kind !== "number" ? "0" : isBigValue(value) ? `Number(${name})` : name;
  const error = wrapper.throwing(code`${module.shared("failure")}.noHandle`, status);
  return [code`if (${name} === ${absent}) {${rows([error])}}`];
}

/** Sees that a handle which C has opened is closed, if the call may yet fail. */
export function adoptHandle(name: string, handle: string, wrapper: Wrapper): void {
  if (!wrapper.mayFailLate) return;
  wrapper.holds = true;
  wrapper.onSuccess.push(
    code`${wrapper.module.value("handle", handle)}.kind.adopt(${name}, ${scope});`,
  );
}

/** A record that owns memory has a place of its own, since a zero-copy buffer outlives the frame. */
export function ownedOutput(
  name: string,
  { value, free, freeOnFailure }: { value: Value; free: string; freeOnFailure?: boolean },
  wrapper: Wrapper,
): Typed {
  const { module } = wrapper;
  const type = typeOf(value, "out", module);
  wrapper.prepare.push(
    code`const ${name} = new ${rt.Owned}(${codecOf(value, module)}, ${releaserOf(free, module)});`,
  );
  wrapper[freeOnFailure ? "always" : "onSuccess"].push(
    code`${scope}.defer(() => ${name}.release());`,
  );
  if (!lends(value, module)) return { type, value: `${name}.read()` };
  if (!wrapper.options.some(({ key }) => key === "zeroCopy"))
    wrapper.options.push({ key: "zeroCopy", type: "boolean" });
  const read = `${name}.read(options)`;
  if (!wrapper.mayFailLate) return { type, value: read };
  wrapper.holds = true;
  return { type, value: code`${scope}.hold(${read})` };
}
