import type { Release, Role, Value } from "../plan/types.js";
import { code, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { orNull } from "./code/types.js";
import { keptFor } from "./lifetimes.js";
import { adoptHandle, handleCheck, noHandle, ownedOutput, wrapHandle } from "./ownership.js";
import {
  asOutput,
  codecOf,
  holdsLinks,
  isBigValue,
  lends,
  readOf,
  typeOf,
  view,
} from "./value-code.js";
import { scope, type Wrapper } from "./wrapper.js";

type Slot = Role & { kind: "slot" };

/** A value on its way to C. One that lends its memory is kept until the call ends. */
export function kept(name: string, value: Value, wrapper: Wrapper): Printable {
  // The scope keeps the text and lists that writing it allocates.
  if (holdsLinks(value, wrapper.module)) wrapper.catches = true;
  return lends(value, wrapper.module) ? code`${scope}.keep(${name})` : name;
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
  const opened = { name, handle, origin: role.origin!, nullable };
  if (role.freeOnFailure && opened.origin.kind === "owned")
    wrapper.onFailure.push(code`${wrapHandle({ ...opened, nullable: true }, wrapper)}?.dispose();`);
  adoptHandle(opened, wrapper);
  if (!nullable) wrapper.handleChecks.push(...handleCheck(name, handle, wrapper));
  wrapper.output(index, {
    type: orNull(type, nullable),
    value: wrapHandle(opened, wrapper),
  });
}

/** A value that C keeps cannot be in the frame. The second element ends text of the full size. */
function addKept(role: Slot, index: number, wrapper: Wrapper): void {
  const checked = wrapper.checked[index];
  const packed = code`${rt.pack}(${codecOf(role.value, wrapper.module)}, 2, [${checked}])`;
  if (lends(role.value, wrapper.module))
    wrapper.fill.push(code`${keptFor(role, checked, wrapper)};`);
  const unlessNull = role.nullable ? `${checked} === null ? null : ` : "";
  wrapper.args[index] = keptFor(role, code`${unlessNull}${packed}`, wrapper);
}

function addOwned(
  role: Slot,
  release: Release & { kind: "function" },
  index: number,
  wrapper: Wrapper,
): void {
  const name = wrapper.names[index];
  wrapper.args[index] = `${name}.address`;
  wrapper.output(index, ownedOutput(name, { ...role, release }, wrapper));
}

/** A pointer to one value, which is written into the frame before the call, or read from it after. */
export function addSlot(role: Slot, index: number, wrapper: Wrapper): void {
  if (role.release?.kind === "function") return addOwned(role, role.release, index, wrapper);
  if (role.direction === "input" && role.owner !== undefined) return addKept(role, index, wrapper);
  const { module } = wrapper;
  const { value, direction } = role;
  const checked = wrapper.checked[index];
  // One byte more keeps text of the full size terminated.
  const offset = wrapper.reserve(
    index,
    role.size + (value.kind === "text" ? (value.unit ?? 1) : 0),
    role.align,
  );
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

/** The status that C left in a slot. One that no number holds is neither rounded nor refused. */
export function statusIn(index: number, wrapper: Wrapper): Code {
  const { value } = wrapper.call.params[index].role as Slot;
  if (value.kind !== "number" || !/int64/.test(value.codec)) return countIn(index, wrapper);
  const codec = value.codec === "int64" ? "int64" : "uint64";
  return code`${rt.exactStatus}(${readOf({ ...value, codec }, wrapper.offsets[index], wrapper.module)})`;
}
