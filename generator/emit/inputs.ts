import type { Guard } from "../config/types.js";
import { isInput } from "../plan/parameters.js";
import { asIdentifier, keywords } from "../text/spelling.js";
import type { Role, Value } from "../plan/types.js";
import { NameScope } from "../plan/name-scope.js";
import { innermost } from "../plan/values.js";
import type { Module } from "./module.js";
import { signatureCode } from "./natives.js";
import { list, literal, properties } from "./text.js";
import { arrayOf, codecOf, isBig, isSafe, orNull, typedArrayOf, typeOf } from "./value-code.js";
import type { Wrapper } from "./wrapper.js";

type RoleOf<Kind> = Role & { kind: Kind };

/** An input's type, and its check. `unchanged` says that the check gives back what it was given. */
interface Check {
  readonly type: string;
  readonly open: string;
  readonly before?: string;
  readonly after?: string;
  readonly unchanged?: boolean;
}

/** An array's element, if a typed array holds it as JavaScript sees it. */
export function typedElement({
  element,
}: RoleOf<"array">): (Value & { kind: "number" }) | undefined {
  return typeof element === "object" && element.kind === "number" && !isSafe(element.codec)
    ? element
    : undefined;
}

/** The runtime object for a callback parameter's C type. */
export function callbackType(
  role: RoleOf<"callback">,
  index: number,
  { call, module, names }: Wrapper,
): string {
  return module.declare(`callback_${asIdentifier(call.decl.name)}_${index + 1}`, (name) => {
    const open = `const ${name} = new rt.CallbackType(${literal(`${names[index]} of ${call.decl.name}`)}, `;
    const params = role.params.map(({ value }) => codecOf(value, module));
    return signatureCode(
      open,
      codecOf(role.result, module),
      params,
      `${role.onThrow ? `, ${literal(role.onThrow)}` : ""});`,
    );
  });
}

function callbackSignature({ params, result }: RoleOf<"callback">, module: Module): string {
  const wanted = params.map(({ name }, i) => module.names.parameter("", name, i));
  const names = new NameScope((name) => keywords.has(name)).assign(
    wanted.map((name) => ({ cName: name, wanted: name })),
  );
  const list = params.map(({ value }, i) => `${names[i]}: ${typeOf(value, "out", module)}`);
  return `(${list.join(", ")}) => ${typeOf(result, "in", module)}`;
}

function arrayCheck(role: RoleOf<"array">, module: Module): Check {
  const { element } = role;
  if (typeof element === "string")
    return {
      type: role.direction === "input" ? "ArrayBufferView | string" : "ArrayBufferView",
      open: "rt.inputBytes(",
    };
  const plain = arrayOf(typeOf(element, "in", module), true);
  const typed = typedElement(role);
  const before = codecOf(element, module);
  return typed
    ? { type: `${typedArrayOf(typed.codec)} | ${plain}`, open: "rt.inputArray(", before }
    : { type: plain, open: "rt.inputList(", before };
}

function pointerCheck({ to, size, codec, text }: RoleOf<"pointer">): Check {
  const array = codec && typedArrayOf(codec);
  const memory = `${array ?? "ArrayBufferView"}${text ? " | string" : ""}`;
  const target = to === "void" ? "string" : literal(to);
  if (size === undefined) return { type: `rt.Pointer<${target}> | null`, open: "rt.passPointer(" };
  const after = `{ ${properties({ size: String(size), array, text: text && "true" }).join(", ")} }`;
  return { type: `rt.PointerArgument<${target}, ${memory}>`, open: "rt.passPointer(", after };
}

function checkOf(role: Role, index: number, wrapper: Wrapper): Check {
  const { module } = wrapper;
  switch (role.kind) {
    case "value":
    case "slot": {
      const { value } = role;
      const unchanged =
        value.kind === "number"
          ? !isBig(value.codec) && value.codec !== "float32"
          : ["bool", "string", "text"].includes(value.kind);
      return {
        type: typeOf(value, "in", module),
        open: `${codecOf(value, module)}.check(`,
        unchanged,
      };
    }
    case "handle":
      return {
        type: module.value("handle", role.handle),
        open: `${module.value("handle", role.handle)}.kind.check(`,
        unchanged: true,
      };
    case "array":
      return arrayCheck(role, module);
    case "callback":
      return {
        type: `rt.CallbackArgument<${callbackSignature(role, module)}>`,
        open: `${callbackType(role, index, wrapper)}.check(`,
        unchanged: true,
      };
    default:
      return pointerCheck(role as RoleOf<"pointer">);
  }
}

/** A float is rounded before its guards see it, so their limits must be too. */
function inPrecision(guard: Guard, role: Role): Guard {
  const whole = role.kind === "array" ? role.element : "value" in role ? role.value : undefined;
  const value = typeof whole === "object" ? innermost(whole) : undefined;
  if (value?.kind !== "number" || value.codec !== "float32") return guard;
  const round = <T>(limit: T): T | number =>
    typeof limit === "number" ? Math.fround(limit) : limit;
  return { ...guard, min: round(guard.min), max: round(guard.max), oneOf: guard.oneOf?.map(round) };
}

function guardStatements(guard: Guard, value: string, name: string, nullable: boolean): string[] {
  const call = (fn: string, ...args: string[]): string =>
    list(`rt.${fn}(`, [value, ...args, name, literal(guard.why)], ");", 2);
  const bounded = guard.min !== undefined || guard.max !== undefined;
  const widest = guard.finite ? "Number.MAX_VALUE" : "Infinity";
  const [min, max] = [
    guard.min === undefined ? `-${widest}` : literal(guard.min),
    guard.max === undefined ? widest : literal(guard.max),
  ];
  const statements = [
    bounded ? call("within", min, max) : guard.finite && call("finite"),
    guard.oneOf && call("oneOf", literal(guard.oneOf)),
    guard.maxBytes !== undefined && call("maxBytes", literal(guard.maxBytes)),
    guard.file && `rt.localFile(${value}, ${literal(guard.file)}, ${name});`,
    guard.check &&
      `${nullable ? `if (${value} !== null) ` : ""}helpers.${guard.check}(${value}, ${name});`,
  ];
  return statements.filter((statement) => typeof statement === "string");
}

/** Adds an input to the wrapper's signature, with its check and its guards. */
function addInput(index: number, wrapper: Wrapper): void {
  const { role, guards } = wrapper.call.params[index];
  const name = wrapper.names[index];
  const label = literal(name);
  const nullable = role.nullable === true;
  const { type, open, before, after, unchanged } = checkOf(role, index, wrapper);
  const converter = guards.findLast((guard) => guard.convert);
  wrapper.inputs.push({
    name,
    type: orNull(converter?.accepts?.join(" | ") ?? type, nullable),
    nullable,
  });

  const given = converter ? `helpers.${converter.convert}(${name}, ${label})` : name;
  const args = [before, given, label, after].filter((arg) => arg !== undefined);
  if (unchanged && !converter && !nullable) {
    wrapper.checks.push(list(open, args, ");", 2));
  } else {
    const checked = (wrapper.checked[index] = wrapper.local("checked", index));
    wrapper.checks.push(
      list(
        `const ${checked} = ${nullable ? `${name} == null ? null : ` : ""}${open}`,
        args,
        ");",
        2,
      ),
    );
  }
  wrapper.guards.push(
    ...guards.flatMap((guard) =>
      guardStatements(inPrecision(guard, role), wrapper.checked[index], label, nullable),
    ),
  );
  if (role.kind === "value" && role.value.kind !== "record")
    wrapper.reported.push({ key: name, code: converter ? wrapper.checked[index] : name });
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
  wrapper.checks.push(
    list(
      `const ${count} = ${codecOf(value, wrapper.module)}.check(`,
      [lengthOf(arrays), literal(`${wrapper.names[counted]}.length`)],
      ");",
      2,
    ),
  );
  const expected = value.kind === "number" && isBig(value.codec) ? `Number(${count})` : count;
  for (const other of arrays.slice(1)) {
    wrapper.checks.push(
      `rt.expectLength(${wrapper.checked[other]}, ${expected}, ${literal(wrapper.names[other])});`,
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
    const why = '"C would write outside its table of functions"';
    wrapper.checks.push(
      list(
        "rt.within(",
        [
          wrapper.checked[role.index],
          "0",
          String(role.length - 1),
          literal(wrapper.names[role.index]),
          why,
        ],
        ");",
        2,
      ),
    );
  });
}
