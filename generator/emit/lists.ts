import { isInput } from "../plan/parameters.js";
import type { Length, Release, Role, Value } from "../plan/types.js";
import { defer } from "./allocated.js";
import { call, code, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { arrayOf, orNull } from "./code/types.js";
import { typedElement } from "./inputs.js";
import { lengthAfter, lengthBefore } from "./lengths.js";
import { handOver, keptFor } from "./lifetimes.js";
import { releaseCode } from "./ownership.js";
import { kept } from "./slots.js";
import { literal } from "./text.js";
import { codecOf, lends, typedArrayOf, typeOf } from "./value-code.js";
import type { Typed, Wrapper } from "./wrapper.js";

type ArrayRole = Role & { kind: "array" };

/** An output array, cut to the count that C gives back. */
function filled(array: Printable, length: Length, wrapper: Wrapper): Printable {
  const used = lengthAfter(length, wrapper);
  return used ? code`${rt.filled}(${array}, ${used})` : array;
}

/** A list as an output. A null among strings is empty text, unless the rule says that it may be null. */
export function listOutput(
  element: Value,
  value: Printable,
  nullable: boolean | undefined,
  wrapper: Wrapper,
): Typed {
  if (element.kind === "string" || element.kind === "storedText")
    return nullable
      ? { type: "(string | null)[]", value }
      : { type: "string[]", value: code`${value}.map((text) => text ?? "")` };
  const type = arrayOf(typeOf(element, "out", wrapper.module));
  return { type, value: "enum" in element && element.enum ? code`${value} as ${type}` : value };
}

export const freeEach = (pointers: Code, release: Release, wrapper: Wrapper): Code =>
  code`${pointers}.forEach((text) => text && ${releaseCode(release, { pointer: "text" }, wrapper)})`;

/** Memory that holds a checked list. */
function packing(role: ArrayRole, element: Value, index: number, wrapper: Wrapper): Code {
  const checked = wrapper.checked[index];
  if (element.kind === "string") return code`${rt.packStrings}(${checked})`;
  const codec = codecOf(element, wrapper.module);
  const values = role.handle
    ? `${checked}.map(({ value }) => value)`
    : kept(checked, element, wrapper);
  return role.length.kind === "null"
    ? call(rt.packToNull, codec, values, literal(wrapper.names[index]))
    : code`${rt.pack}(${codec}, ${checked}.length, ${values})`;
}

function addInputArray(role: ArrayRole, index: number, wrapper: Wrapper): void {
  const { element, length } = role;
  const [name, checked] = [wrapper.names[index], wrapper.checked[index]];
  if (length.kind !== "parameter" && length.kind !== "null") {
    const expected = lengthBefore(length, name, wrapper);
    wrapper.prepare.push(code`${rt.expectLength}(${checked}, ${expected}, ${literal(name)});`);
  }
  const typed = typedElement(role);
  const output = ({ type, value }: Typed): unknown =>
    role.direction === "inout" &&
    wrapper.output(index, { type: orNull(type, role.nullable), value });
  if (typeof element === "string" || typed) {
    wrapper.args[index] = keptFor(role, checked, wrapper);
    output({ type: typed ? typedArrayOf(typed.codec) : "Uint8Array", value: checked });
    return;
  }
  if (role.handle) handOver(role, index, wrapper);
  const packed = (wrapper.args[index] = wrapper.local("packed", index));
  const unlessNull = (list: string): string => (role.nullable ? `${list} && ` : "");
  const memory = code`${unlessNull(checked)}${packing(role, element, index, wrapper)}`;
  // The owner of a list of handles takes those, and not the list.
  const lasting = role.handle ? memory : keptFor(role, memory, wrapper);
  wrapper.prepare.push(code`const ${packed} = ${lasting};`);
  if (role.owner !== undefined && lends(element, wrapper.module))
    wrapper.fill.push(code`${keptFor(role, checked, wrapper)};`);
  const unpacked = code`${unlessNull(packed)}${rt.unpack}(${codecOf(element, wrapper.module)}, ${packed})`;
  output(listOutput(element, unpacked, false, wrapper));
}

function addTypedOutput(
  type: string,
  length: Printable,
  role: ArrayRole,
  index: number,
  wrapper: Wrapper,
): Typed {
  const [name, key] = [wrapper.names[index], wrapper.keys[index]];
  const asked = role.length.kind === "ask";
  const others = wrapper.arrays.length > 0 ? [`[${wrapper.arrays.join(", ")}]`] : [];
  const reuse = asked ? [] : [`options?.${key}`, literal(`options.${key}`), ...others];
  wrapper[asked ? "afterAsking" : "prepare"].push(
    code`const ${name} = ${call(wrapper.module.runtime("outputArray"), type, length, ...reuse)};`,
  );
  if (!asked) {
    wrapper.options.push({ key, type });
    wrapper.arrays.push(name);
  }
  return { type, value: filled(name, role.length, wrapper) };
}

function outputArray(role: ArrayRole, index: number, wrapper: Wrapper): Typed {
  const { element, release } = role;
  const name = wrapper.names[index];
  const length = lengthBefore(role.length, name, wrapper);
  const stage = wrapper[role.length.kind === "ask" ? "afterAsking" : "prepare"];
  const typed = typedElement(role);
  if (element === "bytes" || typed)
    return addTypedOutput(
      typed ? typedArrayOf(typed.codec) : "Uint8Array",
      length,
      role,
      index,
      wrapper,
    );
  if (element === "text") {
    stage.push(code`const ${name} = new Uint${8 * (role.unit ?? 1)}Array(${length} + 1);`);
    const decode = role.unit ? rt.decodeWide : rt.decodeText;
    return { type: "string", value: code`${decode}(${filled(name, role.length, wrapper)})` };
  }
  const codec = element.kind === "string" ? rt.pointer : codecOf(element, wrapper.module);
  stage.push(code`const ${name} = ${rt.pack}(${codec}, ${length});`);
  const unpacked = code`${rt.unpack}(${codec}, ${name})`;
  if (release) {
    const whole = release.kind === "function" && release.args.includes("count");
    const count = `${name}.byteLength / 8`;
    defer(
      role.freeOnFailure ? "always" : "onSuccess",
      whole
        ? releaseCode(release, { pointer: name, count }, wrapper)
        : freeEach(code`${rt.unpack}(${rt.pointer}, ${name})`, release, wrapper),
      wrapper,
    );
  }
  const all = element.kind === "string" ? code`${rt.unpackStrings}(${name})` : unpacked;
  return listOutput(element, filled(all, role.length, wrapper), role.nullable, wrapper);
}

/** A pointer to a run of values in JavaScript's memory. */
export function addArray(role: ArrayRole, index: number, wrapper: Wrapper): void {
  if (isInput(role)) return addInputArray(role, index, wrapper);
  wrapper.args[index] = wrapper.names[index];
  wrapper.output(index, outputArray(role, index, wrapper));
}
