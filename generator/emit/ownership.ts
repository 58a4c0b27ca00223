// Outputs that the caller must dispose of, or that we must free: handles and owned records.
import type { Origin, Release, Role, Value } from "../plan/types.js";
import { call, code, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { integerLiteral } from "./constants.js";
import { noHandleCheck } from "./failures.js";
import { contextOf, parentsOf } from "./lifetimes.js";
import type { Module } from "./module.js";
import { releaserOf } from "./natives.js";
import { codecOf, isBig, isBigValue, lends, typeOf } from "./value-code.js";
import { scope, type Typed, type Wrapper } from "./wrapper.js";

/** The value that stands for no handle, if one does. */
export function noHandle(handle: string, module: Module): string | undefined {
  const { value, invalid } = module.plan.handles.get(handle)!;
  return value.kind === "number" ? invalid && integerLiteral(invalid, isBig(value.codec)) : "null";
}

/** The statement that throws when C gave no handle. */
export function handleCheck(name: string, handle: string, wrapper: Wrapper): Code[] {
  const absent = noHandle(handle, wrapper.module);
  if (absent === undefined) return [];
  const { value } = wrapper.module.plan.handles.get(handle)!;
  const status = value.kind !== "number" ? "0" : isBigValue(value) ? `Number(${name})` : name;
  return [noHandleCheck(name, absent, status, wrapper)];
}

/** A handle that C gives, whose value is in the variable `name`. */
export interface Opened {
  readonly name: string;
  readonly handle: string;
  readonly origin: Origin;
  readonly nullable?: boolean;
}

/** The object for a handle that C gave. */
export function wrapHandle({ name, handle, origin, nullable }: Opened, wrapper: Wrapper): Code {
  const kind = code`${wrapper.module.value("handle", handle)}.kind`;
  const owned = String(origin.kind === "owned");
  const parents = parentsOf(origin, wrapper);
  if (!parents) return code`${kind}.${nullable ? "wrapNullable" : "wrap"}(${name}, ${owned})`;
  const made =
    origin.kind === "borrowed"
      ? call(code`${kind}.borrow`, name, parents)
      : call(code`${kind}.wrapWithin`, name, owned, parents);
  return nullable ? made : code`${made}!`;
}

/** Sees that a handle which C has opened is closed, if the call may yet fail. */
export function adoptHandle({ name, handle, origin }: Opened, wrapper: Wrapper): void {
  if (origin.kind !== "owned" || !wrapper.mayFailLate) return;
  wrapper.holds = true;
  const kind = code`${wrapper.module.value("handle", handle)}.kind`;
  const parents = parentsOf(origin, wrapper);
  wrapper.onSuccess.push(
    parents
      ? code`${call(code`${kind}.adoptWithin`, name, scope, parents)};`
      : code`${kind}.adopt(${name}, ${scope});`,
  );
}

/** A struct of ours that C sets up, and that is then a handle. */
export function addStruct(role: Role & { kind: "struct" }, index: number, wrapper: Wrapper): void {
  const { module } = wrapper;
  const [memory, opened] = [wrapper.local("new", index), wrapper.local("opened", index)];
  const fields = role.direction === "inout" ? [`${wrapper.checked[index]} ?? undefined`] : [];
  const layout = codecOf({ kind: "record", name: role.record }, module);
  wrapper.prepare.push(
    code`const ${memory} = new ${call(rt.NewStruct, layout, code`${rt.keeper}(${scope})`, ...fields)};`,
  );
  const name = (wrapper.args[index] = `${memory}.address`);
  const made = code`${memory}.giveTo(${wrapHandle({ name, handle: role.handle, origin: role.origin! }, wrapper)})`;
  if (role.freeOnFailure) wrapper.onFailure.push(code`${made}.dispose();`);
  wrapper.holds = true;
  wrapper.onSuccess.push(code`const ${opened} = ${scope}.hold(${made});`);
  wrapper.output(index, { type: module.value("handle", role.handle), value: opened });
}

/** The expression that frees one pointer. */
export function releaseCode(
  release: Release,
  args: { pointer: Printable; address?: Printable; count?: Printable },
  wrapper: Wrapper,
): Code {
  if (release.kind === "libc")
    return code`${rt.freeIn}(${wrapper.module.shared("library")}, ${args.pointer})`;
  const given = release.args.map((arg) =>
    typeof arg === "object" ? contextOf(arg.handle, wrapper) : (args[arg] ?? "undefined"),
  );
  return call(code`${releaserOf(release, wrapper.module)}.call`, ...given);
}

interface OwnedRecord {
  readonly value: Value;
  readonly release: Release & { kind: "function" };
  readonly freeOnFailure?: boolean;
}

/** A record that owns memory has a place of its own, since a zero-copy buffer outlives the frame. */
export function ownedOutput(
  name: string,
  { value, release, freeOnFailure }: OwnedRecord,
  wrapper: Wrapper,
): Typed {
  const { module } = wrapper;
  const type = typeOf(value, "out", module);
  const free =
    release.args.length === 1
      ? releaserOf(release, module)
      : code`new ${rt.NativeFunction}(() => (at) => ${releaseCode(release, { pointer: "at", address: "at" }, wrapper)})`;
  wrapper.prepare.push(code`const ${name} = new ${rt.Owned}(${codecOf(value, module)}, ${free});`);
  wrapper[freeOnFailure ? "always" : "onSuccess"].push(
    code`${scope}.defer(() => ${name}.release());`,
  );
  if (!lends(value, module)) return { type, value: `${name}.read()` };
  if (!wrapper.options.some(({ key }) => key === "zeroCopy"))
    wrapper.options.push({ key: "zeroCopy", type: "boolean" });
  const read = `${name}.read(options)`;
  if (!wrapper.mayFailLate) return { type, value: read };
  wrapper.holds = true;
  return { type, value: code`${scope}.hold(${read})` };
}
