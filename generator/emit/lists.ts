import { isInput } from "../plan/parameters.js";
import type { Length, Release, Role, Value } from "../plan/types.js";
import { typedElement } from "./inputs.js";
import { releaseCode } from "./natives.js";
import { countIn } from "./slots.js";
import { list, literal, property } from "./text.js";
import { arrayOf, codecOf, lends, orNull, typedArrayOf, typeOf } from "./value-code.js";
import { INDENT, type Wrapper } from "./wrapper.js";

type ArrayRole = Role & { kind: "array" };
type AllocatedRole = Role & { kind: "allocated" };

/** How many elements there are to be, before the call. */
function lengthBefore(length: Length, index: number, wrapper: Wrapper): string {
  if (length.kind === "fixed") return String(length.count);
  if (length.kind === "helper") {
    const name = wrapper.local("lengthOf", index);
    const label = literal(`the length of ${wrapper.names[index]}`);
    wrapper.prepare.push(
      list(`const ${name} = rt.count(`, [wrapper.helper(length.helper), label], ");", INDENT),
    );
    return name;
  }
  if (length.kind === "ask") return countIn(length.index, wrapper);
  const { role } = wrapper.call.params[length.index];
  const count = wrapper.checked[length.index];
  const isNumber =
    "counts" in role && role.value.kind === "number" && !role.value.codec.endsWith("int64");
  return isNumber ? count : `rt.count(${count}, ${literal(wrapper.names[length.index])})`;
}

/** The count that C gives back, where it gives one. */
function lengthAfter(length: Length, wrapper: Wrapper): string | undefined {
  if (!("index" in length)) return undefined;
  const { role } = wrapper.call.params[length.index];
  return role.kind === "slot" && role.direction !== "input"
    ? countIn(length.index, wrapper)
    : undefined;
}

/** An output array, cut to the count that C gives back. */
function filled(array: string, length: Length, wrapper: Wrapper): string {
  const used = lengthAfter(length, wrapper);
  return used ? `rt.filled(${array}, ${used})` : array;
}

/** A list's type and code. A null among strings is empty text, unless the rule says that it may be null. */
function listOutput(
  element: Value,
  code: string,
  nullable: boolean | undefined,
  wrapper: Wrapper,
): { type: string; code: string } {
  if (element.kind === "string")
    return nullable
      ? { type: "(string | null)[]", code }
      : { type: "string[]", code: `${code}.map((text) => text ?? "")` };
  const type = arrayOf(typeOf(element, "out", wrapper.module));
  return { type, code: "enum" in element && element.enum ? `${code} as ${type}` : code };
}

function defer(role: { readonly freeOnFailure?: boolean }, code: string, wrapper: Wrapper): void {
  wrapper[role.freeOnFailure ? "always" : "onSuccess"].push(
    list(`${wrapper.scope}.defer(`, [`() => ${code}`], ");", INDENT),
  );
}

const freeEach = (pointers: string, release: Release, wrapper: Wrapper): string =>
  `${pointers}.forEach((text) => text && ${releaseCode(release, { pointer: "text" }, wrapper.module)})`;

function addInputArray(role: ArrayRole, index: number, wrapper: Wrapper): void {
  const { element, length } = role;
  const checked = wrapper.checked[index];
  if (length.kind !== "parameter") {
    const expected = lengthBefore(length, index, wrapper);
    wrapper.prepare.push(
      `rt.expectLength(${checked}, ${expected}, ${literal(wrapper.names[index])});`,
    );
  }
  const typed = typedElement(role);
  const output = (result: { type: string; code: string }): unknown =>
    role.direction === "inout" &&
    wrapper.outputs.push({
      key: wrapper.keys[index],
      code: result.code,
      type: orNull(result.type, role.nullable),
    });
  if (typeof element === "string" || typed) {
    wrapper.args[index] = checked;
    output({ type: typed ? typedArrayOf(typed.codec) : "Uint8Array", code: checked });
    return;
  }
  const packed = (wrapper.args[index] = wrapper.local("packed", index));
  const codec = codecOf(element, wrapper.module);
  const values = lends(element, wrapper.module) ? `${wrapper.scope}.keep(${checked})` : checked;
  const unlessNull = (name: string): string => (role.nullable ? `${name} && ` : "");
  const code =
    element.kind === "string"
      ? `rt.packStrings(${checked})`
      : `rt.pack(${codec}, ${checked}.length, ${values})`;
  wrapper.prepare.push(`const ${packed} = ${unlessNull(checked)}${code};`);
  output(
    listOutput(element, `${unlessNull(packed)}rt.unpack(${codec}, ${packed})`, false, wrapper),
  );
}

function addTypedOutput(
  type: string,
  length: string,
  role: ArrayRole,
  index: number,
  wrapper: Wrapper,
): { type: string; code: string } {
  const [name, key] = [wrapper.names[index], wrapper.keys[index]];
  const asked = role.length.kind === "ask";
  const others = wrapper.arrays.length > 0 ? [`[${wrapper.arrays.join(", ")}]`] : [];
  const reuse = asked ? [] : [`options?.${key}`, literal(`options.${key}`), ...others];
  wrapper[asked ? "afterAsking" : "prepare"].push(
    list(`const ${name} = rt.outputArray(`, [type, length, ...reuse], ");", INDENT),
  );
  if (!asked) {
    wrapper.options.push({ key, type });
    wrapper.arrays.push(name);
  }
  return { type, code: filled(name, role.length, wrapper) };
}

function outputArray(
  role: ArrayRole,
  index: number,
  wrapper: Wrapper,
): { type: string; code: string } {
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
    stage.push(`const ${name} = new Uint8Array(${length} + 1);`);
    return { type: "string", code: `rt.decodeText(${filled(name, role.length, wrapper)})` };
  }
  const codec = element.kind === "string" ? "rt.pointer" : codecOf(element, wrapper.module);
  stage.push(`const ${name} = rt.pack(${codec}, ${length});`);
  if (release) {
    const whole = release.kind === "function" && release.args.includes("count");
    const count = `${name}.byteLength / 8`;
    defer(
      role,
      whole
        ? releaseCode(release, { pointer: name, count }, wrapper.module)
        : freeEach(`rt.unpack(rt.pointer, ${name})`, release, wrapper),
      wrapper,
    );
  }
  const all =
    element.kind === "string" ? `rt.unpackStrings(${name})` : `rt.unpack(${codec}, ${name})`;
  return listOutput(element, filled(all, role.length, wrapper), role.nullable, wrapper);
}

/** A pointer to a run of values in JavaScript's memory. */
export function addArray(role: ArrayRole, index: number, wrapper: Wrapper): void {
  if (isInput(role)) return addInputArray(role, index, wrapper);
  wrapper.args[index] = wrapper.names[index];
  wrapper.outputs.push({ key: wrapper.keys[index], ...outputArray(role, index, wrapper) });
}

/** Text or a list that C allocates, which is copied and then freed. */
export function addAllocated(role: AllocatedRole, index: number, wrapper: Wrapper): void {
  const { element, length, release } = role;
  const [name, key] = [wrapper.names[index], wrapper.keys[index]];
  const address = (wrapper.args[index] = `frame.at(${wrapper.reserve(index, 8)})`);
  const count = length && (lengthAfter(length, wrapper) ?? lengthBefore(length, index, wrapper));
  wrapper[role.freeOnFailure ? "always" : "onSuccess"].push(
    `const ${name} = rt.pointer.read(view, ${wrapper.offsets[index]});`,
  );
  if (release) {
    const free = releaseCode(release, { pointer: name, address, count }, wrapper.module);
    defer(role, release.kind === "libc" ? free : `${name} && ${free}`, wrapper);
    // Clean-ups run last first, so the strings go before their list.
    if (release.kind === "libc" && element?.kind === "string")
      defer(role, freeEach(`rt.listAt(rt.pointer, ${name}, ${count})`, release, wrapper), wrapper);
  }
  if (element) {
    const code =
      element.kind === "string"
        ? `rt.stringsAt(${name}, ${count})`
        : `rt.listAt(${codecOf(element, wrapper.module)}, ${name}, ${count})`;
    wrapper.outputs.push({ key, ...listOutput(element, code, role.nullable, wrapper) });
    return;
  }
  const text = `rt.stringAt(${name})`;
  if (role.freeOnFailure) wrapper.explanations.push(property(key, text));
  wrapper.outputs.push({
    key,
    type: orNull("string", role.nullable),
    code: role.nullable ? text : `rt.required(${text})`,
  });
}
