import { isInput } from "../plan/parameters.js";
import type { Length, Release, Role, Value } from "../plan/types.js";
import { call, code, property, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { arrayOf, orNull } from "./code/types.js";
import { typedElement } from "./inputs.js";
import { releaseCode } from "./natives.js";
import { countIn, kept } from "./slots.js";
import { literal } from "./text.js";
import { codecOf, typedArrayOf, typeOf, view } from "./value-code.js";
import { scope, type Typed, type Wrapper } from "./wrapper.js";

type ArrayRole = Role & { kind: "array" };
type AllocatedRole = Role & { kind: "allocated" };

/** How many elements there are to be, before the call. */
function lengthBefore(length: Length, index: number, wrapper: Wrapper): Printable {
  if (length.kind === "fixed") return length.count;
  if (length.kind === "helper") {
    const name = wrapper.local("lengthOf", index);
    const label = literal(`the length of ${wrapper.names[index]}`);
    wrapper.prepare.push(
      code`const ${name} = ${call(rt.count, wrapper.helper(length.helper), label)};`,
    );
    return name;
  }
  if (length.kind === "ask") return countIn(length.index, wrapper);
  const { role } = wrapper.call.params[length.index];
  const count = wrapper.checked[length.index];
  const isNumber =
    "counts" in role && role.value.kind === "number" && !role.value.codec.endsWith("int64");
  return isNumber ? count : code`${rt.count}(${count}, ${literal(wrapper.names[length.index])})`;
}

/** The count that C gives back, where it gives one. */
function lengthAfter(length: Length, wrapper: Wrapper): Code | undefined {
  if (!("index" in length)) return undefined;
  const { role } = wrapper.call.params[length.index];
  return role.kind === "slot" && role.direction !== "input"
    ? countIn(length.index, wrapper)
    : undefined;
}

/** An output array, cut to the count that C gives back. */
function filled(array: Printable, length: Length, wrapper: Wrapper): Printable {
  const used = lengthAfter(length, wrapper);
  return used ? code`${rt.filled}(${array}, ${used})` : array;
}

/** A list as an output. A null among strings is empty text, unless the rule says that it may be null. */
function listOutput(
  element: Value,
  value: Printable,
  nullable: boolean | undefined,
  wrapper: Wrapper,
): Typed {
  if (element.kind === "string")
    return nullable
      ? { type: "(string | null)[]", value }
      : { type: "string[]", value: code`${value}.map((text) => text ?? "")` };
  const type = arrayOf(typeOf(element, "out", wrapper.module));
  return { type, value: "enum" in element && element.enum ? code`${value} as ${type}` : value };
}

function defer(role: { readonly freeOnFailure?: boolean }, cleanup: Code, wrapper: Wrapper): void {
  wrapper[role.freeOnFailure ? "always" : "onSuccess"].push(
    code`${call(code`${scope}.defer`, code`() => ${cleanup}`)};`,
  );
}

const freeEach = (pointers: Code, release: Release, wrapper: Wrapper): Code =>
  code`${pointers}.forEach((text) => text && ${releaseCode(release, { pointer: "text" }, wrapper.module)})`;

function addInputArray(role: ArrayRole, index: number, wrapper: Wrapper): void {
  const { element, length } = role;
  const checked = wrapper.checked[index];
  if (length.kind !== "parameter") {
    const expected = lengthBefore(length, index, wrapper);
    wrapper.prepare.push(
      code`${rt.expectLength}(${checked}, ${expected}, ${literal(wrapper.names[index])});`,
    );
  }
  const typed = typedElement(role);
  const output = ({ type, value }: Typed): unknown =>
    role.direction === "inout" &&
    wrapper.output(index, { type: orNull(type, role.nullable), value });
  if (typeof element === "string" || typed) {
    wrapper.args[index] = checked;
    output({ type: typed ? typedArrayOf(typed.codec) : "Uint8Array", value: checked });
    return;
  }
  const packed = (wrapper.args[index] = wrapper.local("packed", index));
  const codec = codecOf(element, wrapper.module);
  const unlessNull = (name: string): string => (role.nullable ? `${name} && ` : "");
  const packing =
    element.kind === "string"
      ? code`${rt.packStrings}(${checked})`
      : code`${rt.pack}(${codec}, ${checked}.length, ${kept(checked, element, wrapper)})`;
  wrapper.prepare.push(code`const ${packed} = ${unlessNull(checked)}${packing};`);
  output(
    listOutput(
      element,
      code`${unlessNull(packed)}${rt.unpack}(${codec}, ${packed})`,
      false,
      wrapper,
    ),
  );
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
  const length = lengthBefore(role.length, index, wrapper);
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
    stage.push(code`const ${name} = new Uint8Array(${length} + 1);`);
    return { type: "string", value: code`${rt.decodeText}(${filled(name, role.length, wrapper)})` };
  }
  const codec = element.kind === "string" ? rt.pointer : codecOf(element, wrapper.module);
  stage.push(code`const ${name} = ${rt.pack}(${codec}, ${length});`);
  const unpacked = code`${rt.unpack}(${codec}, ${name})`;
  if (release) {
    const whole = release.kind === "function" && release.args.includes("count");
    const count = `${name}.byteLength / 8`;
    defer(
      role,
      whole
        ? releaseCode(release, { pointer: name, count }, wrapper.module)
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

/** Text or a list that C allocates, which is copied and then freed. */
export function addAllocated(role: AllocatedRole, index: number, wrapper: Wrapper): void {
  const { element, length, release } = role;
  const name = wrapper.names[index];
  const address = (wrapper.args[index] = `frame.at(${wrapper.reserve(index, 8)})`);
  const count = length && (lengthAfter(length, wrapper) ?? lengthBefore(length, index, wrapper));
  const listOf = (codec: Code): Code => code`${rt.listAt}(${codec}, ${name}, ${count!})`;
  wrapper[role.freeOnFailure ? "always" : "onSuccess"].push(
    code`const ${name} = ${wrapper.module.runtime("pointer")}.read(${view}, ${wrapper.offsets[index]});`,
  );
  if (release) {
    const free = releaseCode(release, { pointer: name, address, count }, wrapper.module);
    defer(role, release.kind === "libc" ? free : code`${name} && ${free}`, wrapper);
    // Clean-ups run last first, so the strings go before their list.
    if (release.kind === "libc" && element?.kind === "string")
      defer(role, freeEach(listOf(rt.pointer), release, wrapper), wrapper);
  }
  if (element) {
    const all =
      element.kind === "string"
        ? code`${rt.stringsAt}(${name}, ${count!})`
        : listOf(codecOf(element, wrapper.module));
    return wrapper.output(index, listOutput(element, all, role.nullable, wrapper));
  }
  const text = code`${rt.stringAt}(${name})`;
  if (role.freeOnFailure) wrapper.explanations.push(property(wrapper.keys[index], text));
  wrapper.output(index, {
    type: orNull("string", role.nullable),
    value: role.nullable ? text : code`${rt.required}(${text})`,
  });
}
