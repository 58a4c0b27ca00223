import type { Role } from "../plan/types.js";
import { releaserOf } from "./natives.js";
import { indented, literal } from "./text.js";
import { asOutput, codecOf, lends, orNull, readOf, typeOf } from "./value-code.js";
import type { Wrapper } from "./wrapper.js";

type Slot = Role & { kind: "slot" };

/** The statement that throws when C gave no handle. */
export function handleCheck(value: string, handle: string, wrapper: Wrapper): string[] {
  const { value: type, invalid } = wrapper.module.plan.handles.get(handle)!;
  const [failed, status] = type.kind === "pointer" ? ["null", "0"] : [literal(invalid), value];
  if (type.kind !== "pointer" && invalid === undefined) return [];
  const error = wrapper.throwing(`${wrapper.module.shared("failure")}.noHandle`, status);
  return [`if (${value} === ${failed}) {\n${indented(error)}\n}`];
}

function addHandle(role: Slot, handle: string, index: number, wrapper: Wrapper): void {
  const name = wrapper.names[index];
  const type = wrapper.module.value("handle", handle);
  const nullable = role.nullable && role.value.kind === "pointer";
  wrapper.always.push(
    `const ${name} = ${readOf(role.value, wrapper.offsets[index], wrapper.module)};`,
  );
  if (role.freeOnFailure)
    wrapper.onFailure.push(`${type}.kind.wrapNullable(${name}, true)?.dispose();`);
  if (!nullable) wrapper.onSuccess.push(...handleCheck(name, handle, wrapper));
  wrapper.outputs.push({
    key: wrapper.keys[index],
    type: orNull(type, nullable),
    code: `${type}.kind.${nullable ? "wrapNullable" : "wrap"}(${name}, true)`,
  });
}

/** A record that owns memory has a place of its own, since a zero-copy buffer outlives the frame. */
function addOwned(role: Slot, free: string, index: number, wrapper: Wrapper): void {
  const { module } = wrapper;
  const name = wrapper.names[index];
  const hasBuffers = lends(role.value, module);
  wrapper.prepare.push(
    `const ${name} = new rt.Owned(${codecOf(role.value, module)}, ${releaserOf(free, module)});`,
  );
  wrapper.args[index] = `${name}.address`;
  wrapper[role.freeOnFailure ? "always" : "onSuccess"].push(
    `${wrapper.scope}.defer(() => ${name}.release());`,
  );
  if (hasBuffers && !wrapper.options.some(({ key }) => key === "zeroCopy"))
    wrapper.options.push({ key: "zeroCopy", type: "boolean" });
  wrapper.outputs.push({
    key: wrapper.keys[index],
    type: typeOf(role.value, "out", module),
    code: `${name}.read(${hasBuffers ? "options" : ""})`,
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
