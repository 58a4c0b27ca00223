// Outputs that the caller must dispose of, or that we must free: handles and owned records.
import type { Value } from "../plan/types.js";
import { integerLiteral } from "./constants.js";
import type { Module } from "./module.js";
import { releaserOf } from "./natives.js";
import { indented } from "./text.js";
import { codecOf, isBig, lends, typeOf } from "./value-code.js";
import type { Wrapper } from "./wrapper.js";

/** The value that stands for no handle, if one does. */
export function noHandle(handle: string, module: Module): string | undefined {
  const { value, invalid } = module.plan.handles.get(handle)!;
  return value.kind === "number" ? invalid && integerLiteral(invalid, isBig(value.codec)) : "null";
}

/** The statement that throws when C gave no handle. */
export function handleCheck(value: string, handle: string, wrapper: Wrapper): string[] {
  const { module } = wrapper;
  const absent = noHandle(handle, module);
  if (absent === undefined) return [];
  const status = absent === "null" ? "0" : absent.endsWith("n") ? `Number(${value})` : value;
  const error = wrapper.throwing(`${module.shared("failure")}.noHandle`, status);
  return [`if (${value} === ${absent}) {\n${indented(error)}\n}`];
}

/** Sees that a handle which C has opened is closed, if the call may yet fail. */
export function adoptHandle(value: string, handle: string, wrapper: Wrapper): void {
  if (!wrapper.mayFailLate) return;
  wrapper.holds = true;
  wrapper.onSuccess.push(
    `${wrapper.module.value("handle", handle)}.kind.adopt(${value}, ${wrapper.scope});`,
  );
}

/** A record that owns memory has a place of its own, since a zero-copy buffer outlives the frame. */
export function ownedOutput(
  name: string,
  { value, free, freeOnFailure }: { value: Value; free: string; freeOnFailure?: boolean },
  wrapper: Wrapper,
): { type: string; code: string } {
  const { module } = wrapper;
  const type = typeOf(value, "out", module);
  wrapper.prepare.push(
    `const ${name} = new rt.Owned(${codecOf(value, module)}, ${releaserOf(free, module)});`,
  );
  wrapper[freeOnFailure ? "always" : "onSuccess"].push(
    `${wrapper.scope}.defer(() => ${name}.release());`,
  );
  if (!lends(value, module)) return { type, code: `${name}.read()` };
  if (!wrapper.options.some(({ key }) => key === "zeroCopy"))
    wrapper.options.push({ key: "zeroCopy", type: "boolean" });
  const code = `${name}.read(options)`;
  if (!wrapper.mayFailLate) return { type, code };
  wrapper.holds = true;
  return { type, code: `${wrapper.scope}.hold(${code})` };
}
