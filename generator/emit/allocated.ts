// Text, lists and records in C's memory, which are copied and then freed.
import type { Length, Release, Role, Unit, Value } from "../plan/types.js";
import { call, code, property, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { orNull } from "./code/types.js";
import { lengthAfter, lengthBefore } from "./lengths.js";
import { freeEach, listOutput } from "./lists.js";
import { releaseCode } from "./ownership.js";
import { codecOf, typeOf, view } from "./value-code.js";
import { scope, type Typed, type Wrapper } from "./wrapper.js";

type Stage = "always" | "onSuccess";

export function defer(stage: Stage, cleanup: Code, wrapper: Wrapper): void {
  wrapper[stage].push(code`${call(code`${scope}.defer`, code`() => ${cleanup}`)};`);
}

const textAt = (name: string, unit: Unit): Code =>
  unit === 1 ? code`${rt.stringAt}(${name})` : code`${rt.textAt}(${name}, ${unit})`;

/** The text at the address in the variable `name`. */
export function textOutput(name: string, unit: Unit, nullable: boolean | undefined): Typed {
  const text = textAt(name, unit);
  return {
    type: orNull("string", nullable),
    value: nullable ? text : code`${rt.required}(${text})`,
  };
}

/** Something at the address in the variable `name`, which is itself at `address`. */
interface Copied {
  readonly name: string;
  readonly address?: string;
  readonly stage: Stage;
  readonly release?: Release;
}

interface CopiedList extends Copied {
  readonly element: Value;
  readonly length: Length;
  readonly isBytes?: boolean;
  /** For a result, the list may be null. For a parameter, its strings may. */
  readonly nullable?: boolean;
}

function free(
  { name, address, stage, release }: Copied,
  count: Printable | undefined,
  wrapper: Wrapper,
): void {
  if (!release) return;
  const freeing = releaseCode(release, { pointer: name, address, count }, wrapper);
  defer(stage, release.kind === "libc" ? freeing : code`${name} && ${freeing}`, wrapper);
}

function countOf({ name, stage, length, element }: CopiedList, wrapper: Wrapper): Printable {
  const codec = element.kind === "string" ? rt.pointer : codecOf(element, wrapper.module);
  const count =
    length.kind === "null"
      ? code`${rt.lengthToNull}(${codec}, ${name})`
      : (lengthAfter(length, wrapper) ?? lengthBefore(length, name, wrapper));
  if (length.kind !== "null" && length.kind !== "function") return count;
  const counted = wrapper.fresh("length");
  wrapper[stage].push(code`const ${counted} = ${count};`);
  return counted;
}

/** A list in C's memory. */
export function addCopiedList(list: CopiedList, wrapper: Wrapper): Typed {
  const { name, address, stage, element, release, nullable } = list;
  const count = countOf(list, wrapper);
  const listOf = (codec: Code): Code => code`${rt.listAt}(${codec}, ${name}, ${count})`;
  free(list, count, wrapper);
  const isText = element.kind === "string" || element.kind === "storedText";
  const isNullable = address === undefined && nullable;
  // Clean-ups run last first, so the strings go before their list.
  if (release?.kind === "libc" && isText) {
    const each = freeEach(listOf(rt.pointer), release, wrapper);
    defer(stage, isNullable ? code`${name} && ${each}` : each, wrapper);
  }
  const all =
    element.kind === "string"
      ? code`${rt.stringsAt}(${name}, ${count})`
      : listOf(codecOf(element, wrapper.module));
  const { type, value } = list.isBytes
    ? { type: "Uint8Array", value: code`${rt.bytesFrom}(${name}, ${count})` }
    : listOutput(element, all, nullable && !isNullable, wrapper);
  return isNullable
    ? { type: orNull(type, true), value: code`${name} === null ? null : (${value})` }
    : { type, value };
}

/** Text, a record or a list whose address C stores in a parameter. */
export function addAllocated(
  role: Role & { kind: "allocated" },
  index: number,
  wrapper: Wrapper,
): void {
  const { element, length, unit = 1, nullable } = role;
  const { module } = wrapper;
  const name = wrapper.names[index];
  const address = (wrapper.args[index] = `frame.at(${wrapper.reserve(index, 8)})`);
  const stage = role.freeOnFailure ? "always" : "onSuccess";
  const copied = { ...role, name, address, stage } as const;
  wrapper[stage].push(
    code`const ${name} = ${module.runtime("pointer")}.read(${view}, ${wrapper.offsets[index]});`,
  );
  if (element && length)
    return wrapper.output(index, addCopiedList({ ...copied, element, length }, wrapper));
  free(copied, undefined, wrapper);
  if (element) {
    const read = code`${rt.valueAt}(${codecOf(element, module)}, ${name})`;
    const type = orNull(typeOf(element, "out", module), nullable);
    return wrapper.output(index, {
      type,
      value: nullable ? code`${name} === null ? null : ${read}` : read,
    });
  }
  if (role.freeOnFailure)
    wrapper.explanations.push(property(wrapper.keys[index], textAt(name, unit)));
  wrapper.output(index, textOutput(name, unit, nullable));
}
