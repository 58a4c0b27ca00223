import { isInput } from "../plan/parameters.js";
import type { CallPlan, Role, Value } from "../plan/types.js";
import { callbackType } from "./callbacks.js";
import { call, code, join, properties, type Code, type Printable } from "./code/code.js";
import { helper, rt } from "./code/runtime.js";
import { arrayOf, orNull, union } from "./code/types.js";
import { callbackSignature } from "./function-types.js";
import { guardStatements, scalarChecker } from "./guards.js";
import type { Module } from "./module.js";
import { literal } from "./text.js";
import {
  codecOf,
  isBig,
  isBigValue,
  isSafe,
  isStruct,
  typedArrayOf,
  typeOf,
} from "./value-code.js";
import type { Wrapper } from "./wrapper.js";

type RoleOf<Kind> = Role & { kind: Kind };

/** An input's type, and the function that checks it: `checker(before, value, name, after)`. */
interface Check {
  readonly type: Printable;
  /** The type of what the check gives, if that is another. */
  readonly gives?: Printable;
  readonly checker: Code;
  readonly before?: Printable;
  readonly after?: Printable;
  /** The check gives back what it was given. */
  readonly unchanged?: boolean;
}

/** An array's element, if a typed array holds it as JavaScript sees it. */
export function typedElement({
  element,
  length,
  handle,
}: RoleOf<"array">): (Value & { kind: "number" }) | undefined {
  if (length.kind === "null" || handle) return undefined;
  return typeof element === "object" && element.kind === "number" && !isSafe(element.codec)
    ? element
    : undefined;
}

function arrayCheck(role: RoleOf<"array">, module: Module): Check {
  const { element, unit } = role;
  if (unit)
    return { type: "string", gives: `Uint${8 * unit}Array`, checker: rt.inputWide, after: unit };
  if (role.handle) {
    const type = module.value("handle", role.handle);
    return { type: arrayOf(type, true), checker: rt.inputList, before: code`${type}.kind` };
  }
  if (typeof element === "string")
    return {
      type: role.direction === "input" ? union("ArrayBufferView", "string") : "ArrayBufferView",
      gives: "Uint8Array",
      checker: rt.inputBytes,
    };
  const plain = arrayOf(typeOf(element, "in", module), true);
  const typed = typedElement(role);
  const before = codecOf(element, module);
  return typed
    ? {
        type: union(typedArrayOf(typed.codec), plain),
        gives: typedArrayOf(typed.codec),
        checker: module.runtime("inputArray"),
        before,
      }
    : {
        type: plain,
        gives: arrayOf(typeOf(element, "checked", module), true),
        checker: rt.inputList,
        before,
      };
}

/** Whether the header forbids null for a pointer that is passed through, and no rule allows it. */
export function refusesNull({ decl, params }: CallPlan, index: number): boolean {
  return decl.params[index].nonnull === true && !params[index].role.nullable;
}

/** The type keeps null in any case, since every pointer that C returns may be null to TypeScript. */
function pointerCheck({ to, size, codec, text }: RoleOf<"pointer">, nonnull: boolean): Check {
  const array = codec && typedArrayOf(codec);
  const memory = `${array ?? "ArrayBufferView"}${text ? " | string" : ""}`;
  const target = to === "void" ? "string" : literal(to);
  const known = properties({ size, array, text: text && "true", nonnull: nonnull && "true" });
  const after = known.length > 0 ? code`{ ${join(known)} }` : undefined;
  const check = { gives: "unknown", checker: rt.passPointer, after };
  if (size === undefined) return { type: orNull(code`${rt.Pointer}<${target}>`, true), ...check };
  return { type: code`${rt.PointerArgument}<${target}, ${memory}>`, ...check };
}

function checkOf(role: Role, index: number, wrapper: Wrapper): Check {
  const { module } = wrapper;
  switch (role.kind) {
    case "value":
    case "slot": {
      const { value } = role;
      const unchanged =
        value.kind === "number"
          ? !isBig(value.codec) &&
            !(value.wide && role.kind === "slot") &&
            value.codec !== "float32"
          : ["bool", "string", "wideString", "text"].includes(value.kind);
      // A helper may keep its argument, and a user's template may give the constructor more to do.
      const servesOneCall =
        isStruct(value, module) && !wrapper.call.wrap && !module.plan.config.templates;
      return {
        type: typeOf(value, "in", module),
        gives: typeOf(value, unchanged && "wide" in value && value.wide ? "in" : "checked", module),
        checker: code`${codecOf(value, module)}.${servesOneCall ? "argument" : "check"}`,
        unchanged,
      };
    }
    case "handle": {
      const type = module.value("handle", role.handle);
      return { type, checker: code`${type}.kind.check`, unchanged: true };
    }
    case "array":
      return arrayCheck(role, module);
    case "struct":
      return {
        type: code`${rt.FieldChanges}<${module.type("record", role.record)}>`,
        checker: code`${rt.NewStruct}.check`,
        unchanged: true,
      };
    case "callback":
      return {
        type: code`${rt.CallbackArgument}<${role.type ? module.type("functionType", role.type) : callbackSignature(role, module)}>`,
        checker: code`${callbackType(role, index, wrapper)}.check`,
        unchanged: true,
      };
    default:
      return pointerCheck(role as RoleOf<"pointer">, refusesNull(wrapper.call, index));
  }
}

/** Checks an input, after converting it if a guard says how. */
function addCheck(
  index: number,
  check: Check,
  convert: string | undefined,
  wrapper: Wrapper,
): void {
  const { checker, before, after, unchanged } = check;
  const { nullable } = wrapper.call.params[index].role;
  const name = wrapper.names[index];
  const label = literal(name);
  const given = convert ? code`${helper(convert)}(${name}, ${label})` : name;
  const checking = call(
    checker,
    ...[before, given, label, after].filter((arg) => arg !== undefined),
  );
  if (unchanged && !convert && !nullable) {
    wrapper.checks.push(code`${checking};`);
    return;
  }
  const checked = (wrapper.checked[index] = wrapper.local("checked", index));
  wrapper.checks.push(
    code`const ${checked} = ${nullable ? `${name} == null ? null : ` : ""}${checking};`,
  );
}

/** Adds an input to the wrapper's signature, with its check and its guards. */
function addInput(index: number, wrapper: Wrapper): void {
  const { role, guards } = wrapper.call.params[index];
  const name = wrapper.names[index];
  const nullable = role.nullable === true;
  const check = checkOf(role, index, wrapper);
  const converter = guards.findLast((guard) => guard.convert);
  const given = converter?.accepts ? union(...converter.accepts) : check.type;
  const type = orNull(wrapper.trusting ? (check.gives ?? given) : given, nullable);
  wrapper.inputs.push({ name, type, nullable: nullable && !wrapper.trusting });
  const { checker = check.checker, rest } = scalarChecker(guards, role, wrapper.module);
  if (!wrapper.trusting) addCheck(index, { ...check, checker }, converter?.convert, wrapper);
  for (const guard of rest) wrapper.guards.push(...guardStatements(guard, index, wrapper));
  if (role.kind === "value" && role.value.kind !== "record")
    wrapper.reported.push({ key: name, value: converter ? wrapper.checked[index] : name });
  if (role.kind === "array" && (typeof role.element === "string" || typedElement(role)))
    wrapper.arrays.push(wrapper.checked[index]);
}

/** A count that the caller does not give is the length of its first array that is not null. */
function addCount(index: number, value: Value, counted: number, wrapper: Wrapper): void {
  const { params } = wrapper.call;
  const arrays = [...params.keys()].filter((i) => {
    const { role } = params[i];
    const length = role.kind === "array" && isInput(role) ? role.length : undefined;
    return length?.kind === "parameter" && length.index === index;
  });
  const lengthOf = ([first, ...rest]: readonly number[]): string => {
    if (first === undefined) return "0";
    const array = wrapper.checked[first];
    return params[first].role.nullable
      ? `${array}?.length ?? ${lengthOf(rest)}`
      : `${array}.length`;
  };
  const count = wrapper.names[index];
  const check = code`${codecOf(value, wrapper.module)}.check`;
  const label = literal(`${wrapper.names[counted]}.length`);
  wrapper.checks.push(code`const ${count} = ${call(check, lengthOf(arrays), label)};`);
  const expected = isBigValue(value) ? `Number(${count})` : count;
  for (const other of arrays.slice(1)) {
    wrapper.checks.push(
      code`${rt.expectLength}(${wrapper.checked[other]}, ${expected}, ${literal(wrapper.names[other])});`,
    );
  }
}

/** Writes the signature's inputs, and everything that is checked before C is called. */
export function addInputs(wrapper: Wrapper): void {
  const { params } = wrapper.call;
  params.forEach(({ role }, index) => isInput(role) && addInput(index, wrapper));
  params.forEach(({ role }, index) => {
    if ("counts" in role && role.counts !== undefined)
      addCount(index, role.value, role.counts, wrapper);
    if (role.kind !== "functionTable") return;
    const limits = {
      min: 0,
      max: role.length - 1,
      why: "C would write outside its table of functions",
    };
    wrapper.checks.push(...guardStatements(limits, role.index, wrapper));
  });
}
