import type { Role } from "../plan/types.js";
import { adoptHandle, handleCheck, noHandle, ownedOutput } from "./ownership.js";
import { asOutput, codecOf, lends, orNull, readOf, typeOf } from "./value-code.js";
import type { Wrapper } from "./wrapper.js";

type Slot = Role & { kind: "slot" };

function addHandle(role: Slot, handle: string, index: number, wrapper: Wrapper): void {
  const { module } = wrapper;
  const { value, nullable } = role;
  const [name, offset] = [wrapper.names[index], wrapper.offsets[index]];
  const type = module.value("handle", handle);
  // Zero may be a handle, so it cannot show that C stored none.
  if (value.kind === "number" && (nullable || role.freeOnFailure))
    wrapper.fill.push(
      `${codecOf(value, module)}.write(view, ${offset}, ${noHandle(handle, module)});`,
    );
  wrapper.always.push(`const ${name} = ${readOf(value, offset, module)};`);
  if (role.freeOnFailure)
    wrapper.onFailure.push(`${type}.kind.wrapNullable(${name}, true)?.dispose();`);
  adoptHandle(name, handle, wrapper);
  if (!nullable) wrapper.handleChecks.push(...handleCheck(name, handle, wrapper));
  wrapper.outputs.push({
    key: wrapper.keys[index],
    type: orNull(type, nullable),
    code: `${type}.kind.${nullable ? "wrapNullable" : "wrap"}(${name}, true)`,
  });
}

function addOwned(role: Slot, free: string, index: number, wrapper: Wrapper): void {
  const name = wrapper.names[index];
  wrapper.args[index] = `${name}.address`;
  wrapper.outputs.push({
    key: wrapper.keys[index],
    ...ownedOutput(name, { ...role, free }, wrapper),
  });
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
  wrapper.args[index] = `${nullable ? `${checked} === null ? null : ` : ""}frame.at(${offset})`;

  if (direction !== "output") {
    const written = lends(value, module) ? `${wrapper.scope}.keep(${checked})` : checked;
    wrapper.fill.push(
      `${nullable ? `if (${checked} !== null) ` : ""}${codecOf(value, module)}.write(view, ${offset}, ${written});`,
    );
  }
  if (role.handle !== undefined) return addHandle(role, role.handle, index, wrapper);
  if (direction === "input" || role.hidden) return;
  const code = asOutput(readOf(value, offset, module), value, module);
  const type = typeOf(value, "out", module);
  wrapper.outputs.push({
    key: wrapper.keys[index],
    // An array that C has just filled is the caller's own.
    type: orNull(type.replace(/^readonly /, ""), nullable),
    code: `${nullable ? `${checked} === null ? null : ` : ""}${code.replace(" as readonly ", " as ")}`,
  });
}

/** The value that C left in a count's slot, as a number. */
export function countIn(index: number, wrapper: Wrapper): string {
  const { value } = wrapper.call.params[index].role as Slot;
  const code = readOf(value, wrapper.offsets[index], wrapper.module);
  return code.includes("Big") ? `Number(${code})` : code;
}
