import type { Role, Value } from "../plan/types.js";
import { code, type Code, type Printable } from "./code/code.js";
import { orNull } from "./code/types.js";
import { adoptHandle, handleCheck, noHandle, ownedOutput } from "./ownership.js";
import { asOutput, codecOf, isBigValue, lends, readOf, typeOf, view } from "./value-code.js";
import { scope, type Wrapper } from "./wrapper.js";

type Slot = Role & { kind: "slot" };

/** A value on its way to C. One that lends its memory is kept until the call ends. */
export function kept(name: string, value: Value, { module }: Wrapper): Printable {
  return lends(value, module) ? code`${scope}.keep(${name})` : name;
}

function addHandle(role: Slot, handle: string, index: number, wrapper: Wrapper): void {
  const { module } = wrapper;
  const { value, nullable } = role;
  const [name, offset] = [wrapper.names[index], wrapper.offsets[index]];
  const type = module.value("handle", handle);
  // Zero may be a handle, so it cannot show that C stored none.
  if (value.kind === "number" && (nullable || role.freeOnFailure))
    wrapper.fill.push(
      code`${codecOf(value, module)}.write(${view}, ${offset}, ${noHandle(handle, module)!});`,
    );
  wrapper.always.push(code`const ${name} = ${readOf(value, offset, module)};`);
  if (role.freeOnFailure)
    wrapper.onFailure.push(code`${type}.kind.wrapNullable(${name}, true)?.dispose();`);
  adoptHandle(name, handle, wrapper);
  if (!nullable) wrapper.handleChecks.push(...handleCheck(name, handle, wrapper));
  wrapper.output(index, {
    type: orNull(type, nullable),
    value: code`${type}.kind.${nullable ? "wrapNullable" : "wrap"}(${name}, true)`,
  });
}

function addOwned(role: Slot, free: string, index: number, wrapper: Wrapper): void {
  const name = wrapper.names[index];
  wrapper.args[index] = `${name}.address`;
  wrapper.output(index, ownedOutput(name, { ...role, free }, wrapper));
}

/** A pointer to one value, which is written into the frame before the call, or read from it after. */
export function addSlot(role: Slot, index: number, wrapper: Wrapper): void {
  if (role.release?.kind === "function") return addOwned(role, role.release.name, index, wrapper);
  const { module } = wrapper;
  const { value, direction } = role;
  const checked = wrapper.checked[index];
  // One byte more keeps text of the full size terminated.
  const offset = wrapper.reserve(index, role.size + Number(value.kind === "text"), role.align);
  const nullable = role.nullable && direction !== "output";
  const unlessNull = nullable ? `${checked} === null ? null : ` : "";
  wrapper.args[index] = `${unlessNull}frame.at(${offset})`;

  if (direction !== "output") {
    const write = code`${codecOf(value, module)}.write(${view}, ${offset}, ${kept(checked, value, wrapper)});`;
    wrapper.fill.push(nullable ? code`if (${checked} !== null) ${write}` : write);
  }
  if (role.handle !== undefined) return addHandle(role, role.handle, index, wrapper);
  if (direction === "input" || role.hidden) return;
  wrapper.output(index, {
    type: orNull(typeOf(value, "own", module), nullable),
    value: code`${unlessNull}${asOutput(readOf(value, offset, module), value, module, "own")}`,
  });
}

/** The value that C left in a count's slot, as a number. */
export function countIn(index: number, wrapper: Wrapper): Code {
  const { value } = wrapper.call.params[index].role as Slot;
  const count = readOf(value, wrapper.offsets[index], wrapper.module);
  return isBigValue(value) ? code`Number(${count})` : count;
}
