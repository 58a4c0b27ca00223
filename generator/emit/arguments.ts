import type { Role } from "../plan/types.js";
import { addAllocated } from "./allocated.js";
import { callbackType } from "./callbacks.js";
import { code, join, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { closesAlone, handOver, keeperOf, keptFor } from "./lifetimes.js";
import { addArray } from "./lists.js";
import { fixedCode } from "./natives.js";
import { addStruct, noHandle } from "./ownership.js";
import { addSlot, kept } from "./slots.js";
import { codecOf } from "./value-code.js";
import { scope, type Wrapper } from "./wrapper.js";

/** An argument that goes by value, as koffi takes it. */
function valueArgument(
  role: Role & { kind: "value" },
  checked: string,
  wrapper: Wrapper,
): Printable {
  const { module } = wrapper;
  const { value, owner } = role;
  if (value.kind === "wideString" || (value.kind === "string" && owner !== undefined))
    return code`${rt.wideString}(${value.kind === "string" ? 1 : value.unit}).toNative(${checked})`;
  if (value.kind === "string") return code`${module.runtime("cString")}(${checked})`;
  if (value.kind !== "record") return checked;
  return code`${codecOf(value, module)}.toNative(${kept(checked, value, wrapper)})`;
}

/** Writes what C gets for a parameter, and the output that comes of it. */
export function addArgument(
  role: Exclude<Role, { kind: "functionTable" }>,
  index: number,
  wrapper: Wrapper,
): unknown {
  const { module } = wrapper;
  const checked = wrapper.checked[index];
  const pass = (argument: Printable): Printable => (wrapper.args[index] = argument);
  switch (role.kind) {
    case "value":
      return pass(keptFor(role, valueArgument(role, checked, wrapper), wrapper));
    case "handle": {
      const isTaken = closesAlone(role, wrapper);
      if (!isTaken) handOver(role, index, wrapper);
      const value = isTaken
        ? code`${module.value("handle", role.handle)}.kind.take(${checked})`
        : `${checked}.value`;
      return pass(
        role.nullable ? code`${checked} ? ${value} : ${noHandle(role.handle, module)!}` : value,
      );
    }
    case "fixed":
      return pass(fixedCode(role));
    case "pointer":
      return pass(keptFor(role, checked, wrapper));
    case "callback": {
      // Even a lasting callback needs the scope, which holds its error until C has returned.
      wrapper.catches = true;
      const type = callbackType(role, index, wrapper);
      if (role.owner !== undefined)
        return pass(code`${type}.addressFor(${checked}, ${keeperOf(role.owner, wrapper)})`);
      const args = role.lifetime === "call" ? [checked, scope] : [checked];
      return pass(code`${type}.address(${join(args)})`);
    }
    case "struct":
      return addStruct(role, index, wrapper);
    case "slot":
      return addSlot(role, index, wrapper);
    case "array":
      return addArray(role, index, wrapper);
    case "allocated":
      return addAllocated(role, index, wrapper);
  }
}

export function addVariadic(wrapper: Wrapper): void {
  const { restOwner, guardsHandles } = wrapper.call;
  const passed =
    restOwner === undefined
      ? code`${rt.variadic}(args)`
      : code`${rt.keptVariadic}(args, ${keeperOf(restOwner, wrapper)})`;
  // Inside the scope, handles among them are marked as in use.
  wrapper[guardsHandles ? "prepare" : "checks"].push(code`const extra = ${passed};`);
}
