// How many elements a pointer has, as code.
import type { Length } from "../plan/types.js";
import { call, code, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { calleeOf, passedValue } from "./natives.js";
import { countIn } from "./slots.js";
import { literal } from "./text.js";
import type { Wrapper } from "./wrapper.js";

/** How many elements the variable `name` is to have. It is known before the call. */
export function lengthBefore(length: Length, name: string, wrapper: Wrapper): Printable {
  const label = literal(`the length of ${name}`);
  switch (length.kind) {
    case "null":
      throw new Error("a list that ends at a NULL has no length until it is read");
    case "fixed":
      return length.count;
    case "helper": {
      const local = wrapper.fresh(`lengthOf${name[0].toUpperCase()}${name.slice(1)}`);
      wrapper.prepare.push(
        code`const ${local} = ${call(rt.count, wrapper.helper(length.helper), label)};`,
      );
      return local;
    }
    case "function": {
      const leading = wrapper.call.params.slice(0, length.callee.params.length);
      const callee = { ...length.callee, params: leading.map(({ role }) => passedValue(role)) };
      const args = wrapper.args.slice(0, leading.length);
      return call(rt.count, call(code`${calleeOf(callee, wrapper.module)}.call`, ...args), label);
    }
    case "ask":
      return countIn(length.index, wrapper);
    case "parameter": {
      const { role } = wrapper.call.params[length.index];
      const count = wrapper.checked[length.index];
      const isNumber =
        "counts" in role && role.value.kind === "number" && !role.value.codec.endsWith("int64");
      return isNumber
        ? count
        : code`${rt.count}(${count}, ${literal(wrapper.names[length.index])})`;
    }
  }
}

/** The count that C gives back, where it gives one. */
export function lengthAfter(length: Length, wrapper: Wrapper): Code | undefined {
  if (!("index" in length)) return undefined;
  const { role } = wrapper.call.params[length.index];
  return role.kind === "slot" && role.direction !== "input"
    ? countIn(length.index, wrapper)
    : undefined;
}
